// What is measured in each round: a row of numbers, with a stretch for each instance.
import { OverlapBins } from "./histogram.ts";
import { BOTH, type Rungs } from "../tempering/replicas.ts";
import { rungsAsked, type Settings } from "./settings.ts";

/**
 * The columns of a temperature, as means over the two copies. `shifted2` is the square of the energy
 * less its reference, and `wave` the power of the lattice's longest waves, where m² or q² is that of
 * the constant. Each `Gap` is half the first copy's value less half the second's.
 */
export const RAW = {
  energy: 0,
  shifted2: 1,
  m: 2,
  absM: 3,
  m2: 4,
  m4: 5,
  q2: 6,
  q4: 7,
  wave: 8,
  energyGap: 9,
  mGap: 10,
  absMGap: 11,
};
export const RAW_COLUMNS: number = Object.keys(RAW).length;
/** Keeps a weight finite in a chain that is far from equilibrium. */
const LARGEST_EXPONENT = 300;

/**
 * An instance's stretch has the columns of each temperature. For the free energy two more follow for
 * each rung: the weights that take its states half way to the hotter rung, and to the colder.
 */
export function stretchOf({ betas, ladder, freeEnergy }: Settings): number {
  return RAW_COLUMNS * betas.length + (freeEnergy ? 2 * ladder.length : 0);
}

export class Observer {
  readonly row: number[];
  /** By rung, instance and copy. */
  readonly energies: Float64Array;
  readonly #rungs: Rungs;
  readonly #settings: Settings;
  readonly #width: number;
  readonly #bins: OverlapBins;
  /** For each rung, its place among the temperatures that were asked for, or −1. */
  readonly #places: number[];
  /** For each slot of the present row, where its columns begin, or −1. */
  readonly #columns: Int32Array;
  readonly #wave: [cosine: Float64Array, sine: Float64Array];
  readonly #phases: [cosine: number, sine: number][];

  constructor(rungs: Rungs, { settings, width }: { settings: Settings; width: number }) {
    const { ladder, size, lattice } = settings, asked = rungsAsked(settings);
    this.row = new Array(width * stretchOf(settings)).fill(0);
    this.energies = new Float64Array(2 * ladder.length * width);
    this.#rungs = rungs;
    this.#settings = settings;
    this.#width = width;
    this.#bins = new OverlapBins(size);
    this.#places = ladder.map((_, rung) => asked.indexOf(rung));
    this.#columns = new Int32Array(rungs.slotsPerRow);
    this.#wave = [new Float64Array(rungs.slotsPerRow), new Float64Array(rungs.slotsPerRow)];
    this.#phases = Array.from({ length: lattice?.length ?? 0 }, (_, layer) => {
      const angle = 2 * Math.PI * layer / lattice!.length;
      return [Math.cos(angle), Math.sin(angle)];
    });
  }

  /** Sweeps a row, and measures all in it that needs no reference. */
  sweep(row: number, histogram: number[]): void {
    const { stride, slotsPerRow } = this.#rungs, width = this.#width, columns = this.#columns;
    const energies = this.#rungs.sweep(row), stretch = stretchOf(this.#settings);
    let isAsked = false;
    for (let k = 0; k < slotsPerRow; k++) {
      const slot = row * slotsPerRow + k,
        rung = Math.floor(slot / stride),
        instance = slot % stride;
      columns[k] = -1;
      if (instance >= width || rung >= this.#places.length) continue;
      this.energies[2 * (rung * width + instance)] = energies[k];
      this.energies[2 * (rung * width + instance) + 1] = energies[slotsPerRow + k];
      if (this.#places[rung] < 0) continue;
      const at = columns[k] = instance * stretch + RAW_COLUMNS * this.#places[rung];
      for (let column = 0; column < RAW_COLUMNS; column++) this.row[at + column] = 0;
      isAsked = true;
    }
    if (!isAsked) return;
    this.#addMagnetization(row, 0);
    this.#addMagnetization(row, 1);
    this.#addOverlap(row, histogram);
    const { lattice } = this.#settings;
    if (!lattice) return;
    const copies = lattice.isFerromagnet ? [0, 1] : [BOTH];
    for (const copy of copies) this.#addWaves(row, copy, 1 / copies.length);
  }

  #addMagnetization(row: number, copy: number): void {
    const down = this.#rungs.count(row, copy, 0), { size } = this.#settings, values = this.row;
    for (let k = 0; k < down.length; k++) {
      const at = this.#columns[k], m = 1 - 2 * down[k] / size;
      if (at < 0) continue;
      values[at + RAW.m] += m / 2;
      values[at + RAW.absM] += Math.abs(m) / 2;
      values[at + RAW.mGap] += (0.5 - copy) * m;
      values[at + RAW.absMGap] += (0.5 - copy) * Math.abs(m);
      values[at + RAW.m2] += m * m / 2;
      values[at + RAW.m4] += m * m * m * m / 2;
    }
  }

  #addOverlap(row: number, histogram: number[]): void {
    const differing = this.#rungs.count(row, BOTH, 0), { size } = this.#settings, bins = this.#bins;
    const stretch = stretchOf(this.#settings);
    for (let k = 0; k < differing.length; k++) {
      const at = this.#columns[k], q = 1 - 2 * differing[k] / size;
      if (at < 0) continue;
      this.row[at + RAW.q2] = q * q;
      this.row[at + RAW.q4] = q * q * q * q;
      histogram[(at % stretch / RAW_COLUMNS | 0) * bins.count + bins.of(differing[k])]++;
    }
  }

  #addWaves(row: number, copy: number, share: number): void {
    const { size, lattice } = this.#settings, { length, dimension } = lattice!;
    const [real, imaginary] = this.#wave, weight = share * (2 / size) ** 2 / dimension;
    for (let axis = 0; axis < dimension; axis++) {
      for (let layer = 0; layer < length; layer++) {
        const counts = this.#rungs.count(row, copy, 1 + axis * length + layer);
        const phase = this.#phases[layer], cosine = phase[0], sine = phase[1];
        for (let k = 0; k < counts.length; k++) {
          real[k] += cosine * counts[k];
          imaginary[k] += sine * counts[k];
        }
      }
      for (let k = 0; k < real.length; k++) {
        const at = this.#columns[k], power = real[k] * real[k] + imaginary[k] * imaginary[k];
        if (at >= 0) this.row[at + RAW.wave] += weight * power;
        real[k] = imaginary[k] = 0;
      }
    }
  }

  /** The present energies, by rung and instance. Squares and weights about them keep their digits. */
  references(): number[] {
    const { energies } = this;
    return Array.from({ length: energies.length / 2 }, (_, slot) => energies[2 * slot]);
  }

  /** Completes the row, once all rows are swept. */
  addEnergies(references: number[]): void {
    const { ladder, betas, freeEnergy } = this.#settings, { energies, row } = this;
    const width = this.#width, stretch = stretchOf(this.#settings);
    const weight = (exponent: number): number =>
      Math.exp(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, exponent))) / 2;
    for (let rung = 0; rung < ladder.length; rung++) {
      const place = this.#places[rung], beta = ladder[rung];
      const hotter = (beta - ladder[Math.max(0, rung - 1)]) / 2;
      const colder = (beta - ladder[Math.min(ladder.length - 1, rung + 1)]) / 2;
      for (let instance = 0; instance < width; instance++) {
        const slot = rung * width + instance, reference = references[slot];
        const a = energies[2 * slot] - reference, b = energies[2 * slot + 1] - reference;
        if (place >= 0) {
          const at = instance * stretch + RAW_COLUMNS * place;
          row[at + RAW.energy] = (energies[2 * slot] + energies[2 * slot + 1]) / 2;
          row[at + RAW.energyGap] = (a - b) / 2;
          row[at + RAW.shifted2] = (a * a + b * b) / 2;
        }
        if (!freeEnergy) continue;
        const at = instance * stretch + RAW_COLUMNS * betas.length + 2 * rung;
        row[at] = weight(hotter * a) + weight(hotter * b);
        row[at + 1] = weight(colder * a) + weight(colder * b);
      }
    }
  }
}
