// What a pair of chains measures in each round: one row of numbers, with columns for each instance.
import type { Random } from "../../base/random.ts";
import { type Observables, observe } from "../../chains/observables.ts";
import type { Values } from "../../models/values.ts";
import { mean } from "../../stats/autocorrelation.ts";
import type { Replicas } from "../tempering/replicas.ts";
import { OverlapBins } from "./histogram.ts";
import { askedTemperatures, type Settings } from "./settings.ts";

/**
 * The columns of one instance at one temperature, as means over the two copies. `shifted2` is (E −
 * reference)², for the reference energy of `references`. Each `Gap` is half the difference between
 * the two copies, from which the product of their means follows.
 */
export const COLUMN = {
  energy: 0,
  shifted2: 1,
  m: 2,
  absM: 3,
  m2: 4,
  m4: 5,
  q2: 6,
  q4: 7,
  structureFactor: 8,
  energyGap: 9,
  mGap: 10,
  absMGap: 11,
};
export const COLUMNS: number = Object.keys(COLUMN).length;
/** Keeps a weight finite in a chain that is far from equilibrium. */
const LARGEST_EXPONENT = 300;

/**
 * An instance has the columns of each temperature that was asked for. For the free energy, two more
 * follow for each temperature of the ladder: the Boltzmann weights that take its states half way to
 * the next hotter one, and half way to the next colder. Last come the caller's observables, by
 * temperature. This gives where those two parts begin, and the number of all columns.
 */
export function rowLayout(
  { betas, ladder, freeEnergy, observables }: Settings,
): Record<"weights" | "observables" | "width", number> {
  const weights = COLUMNS * betas.length, own = weights + (freeEnergy ? 2 * ladder.length : 0);
  return { weights, observables: own, width: own + observables.length * betas.length };
}

function halfWeight(exponent: number): number {
  return Math.exp(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, exponent))) / 2;
}

interface Measuring {
  settings: Settings;
  instances: number;
  observables?: Observables;
  /** The variables' values, if the observables are to be averaged over their symmetry. */
  symmetry?: Values;
}

/** Sweeps replicas, and adds the row of each round to a sum of rows. */
export class RoundMeasurer {
  /** The number of vectors to sweep in a round, and of columns in its row. */
  readonly vectors: number;
  readonly columns: number;
  readonly #replicas: Replicas;
  readonly #measuring: Measuring;
  readonly #bins: OverlapBins;
  readonly #asked: number[];
  /** For each vector, whether it has a temperature that was asked for. */
  readonly #isMeasured: boolean[];

  constructor(replicas: Replicas, measuring: Measuring) {
    const { settings, instances } = measuring, { temperaturesPerVector } = replicas;
    this.vectors = Math.ceil(settings.ladder.length / temperaturesPerVector);
    this.columns = instances * rowLayout(settings).width;
    this.#replicas = replicas;
    this.#measuring = measuring;
    this.#bins = new OverlapBins(settings.size);
    this.#asked = askedTemperatures(settings);
    this.#isMeasured = new Array(this.vectors).fill(false);
    for (const t of this.#asked) this.#isMeasured[Math.floor(t / temperaturesPerVector)] = true;
  }

  /** Sweeps one vector, and measures it while its spins are still in the cache. */
  sweep(vector: number): void {
    this.#replicas.sweep(vector);
    if (this.#isMeasured[vector]) this.#replicas.measure(vector);
  }

  /**
   * The present energies, by temperature and instance. Squares and weights that are taken about
   * them keep their digits.
   */
  references(): number[] {
    const { energies } = this.#replicas.readings;
    return Array.from({ length: energies.length / 2 }, (_, place) => energies[2 * place]);
  }

  /** Adds the round's row to `sums`, all but the observables, once all vectors are swept. */
  addRow(sums: number[], progress: { references: number[]; histogram: number[] }): void {
    this.#addMoments(sums, progress);
    if (this.#measuring.settings.freeEnergy) this.#addWeights(sums, progress.references);
  }

  #addMoments(
    sums: number[],
    { references, histogram }: { references: number[]; histogram: number[] },
  ): void {
    const { energies, magnetizations, structureFactors, overlaps } = this.#replicas.readings;
    const { settings, instances } = this.#measuring, { width } = rowLayout(settings);
    const asked = this.#asked, bins = this.#bins, { size } = settings;
    for (let instance = 0; instance < instances; instance++) {
      for (let k = 0; k < asked.length; k++) {
        const place = asked[k] * instances + instance, at = instance * width + COLUMNS * k;
        const a = energies[2 * place] - references[place];
        const b = energies[2 * place + 1] - references[place];
        sums[at + COLUMN.energy] += (energies[2 * place] + energies[2 * place + 1]) / 2;
        sums[at + COLUMN.energyGap] += (a - b) / 2;
        sums[at + COLUMN.shifted2] += (a * a + b * b) / 2;
        const m = magnetizations[2 * place], n = magnetizations[2 * place + 1];
        sums[at + COLUMN.m] += (m + n) / 2;
        sums[at + COLUMN.mGap] += (m - n) / 2;
        sums[at + COLUMN.absM] += (Math.abs(m) + Math.abs(n)) / 2;
        sums[at + COLUMN.absMGap] += (Math.abs(m) - Math.abs(n)) / 2;
        sums[at + COLUMN.m2] += (m * m + n * n) / 2;
        sums[at + COLUMN.m4] += (m * m * m * m + n * n * n * n) / 2;
        const q = overlaps[place];
        sums[at + COLUMN.q2] += q * q;
        sums[at + COLUMN.q4] += q * q * q * q;
        sums[at + COLUMN.structureFactor] += structureFactors[place];
        histogram[k * bins.count + bins.of(size * (1 - q) / 2 + 0.5 | 0)]++;
      }
    }
  }

  #addWeights(sums: number[], references: number[]): void {
    const { settings, instances } = this.#measuring, { weights, width } = rowLayout(settings);
    const { ladder } = settings, { energies } = this.#replicas.readings;
    for (let t = 0; t < ladder.length; t++) {
      const toHotter = (ladder[t] - ladder[Math.max(0, t - 1)]) / 2;
      const toColder = (ladder[t] - ladder[Math.min(ladder.length - 1, t + 1)]) / 2;
      for (let instance = 0; instance < instances; instance++) {
        const place = t * instances + instance, at = instance * width + weights + 2 * t;
        const a = energies[2 * place] - references[place];
        const b = energies[2 * place + 1] - references[place];
        sums[at] += halfWeight(toHotter * a) + halfWeight(toHotter * b);
        sums[at + 1] += halfWeight(toColder * a) + halfWeight(toColder * b);
      }
    }
  }

  /** Adds the rest of the row. `random` picks the images of each state under the symmetry. */
  addObservables(sums: number[], random: Random): void {
    const { settings, instances, symmetry, observables } = this.#measuring;
    const layout = rowLayout(settings), all = Object.entries(observables!);
    for (let instance = 0; instance < instances; instance++) {
      this.#asked.forEach((t, k) => {
        const at = instance * layout.width + layout.observables + k * all.length;
        for (let copy = 0; copy < 2; copy++) {
          const spins = this.#replicas.stateOf(t, copy, instance);
          all.forEach((named, column) => {
            const images = symmetry?.images(spins, () => random.uniform()) ?? [spins.slice()];
            sums[at + column] += mean(images.map((image) => observe("scan", named, image))) / 2;
          });
        }
      });
    }
  }
}
