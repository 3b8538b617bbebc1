// What a pair of chains measures in each round: one row of numbers, with columns for each instance.
import { PRODUCT, type Replicas } from "../tempering/replicas.ts";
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
 * the next hotter one, and half way to the next colder.
 */
export function columnsPerInstance({ betas, ladder, freeEnergy }: Settings): number {
  return COLUMNS * betas.length + (freeEnergy ? 2 * ladder.length : 0);
}

/** Sweeps replicas, and fills in the row of a round. */
export class RoundMeasurer {
  readonly row: number[];
  /** By temperature, instance and copy. */
  readonly energies: Float64Array;
  readonly #replicas: Replicas;
  readonly #settings: Settings;
  readonly #instances: number;
  readonly #bins: OverlapBins;
  /** For each temperature of the ladder, its place among those that were asked for, or −1. */
  readonly #places: number[];
  /** For each lane of the present vector, where its columns begin, or −1 if it is not measured. */
  readonly #columns: Int32Array;
  /** For each lane, a Fourier sum over the layers of the lattice. */
  readonly #fourier: [real: Float64Array, imaginary: Float64Array];
  readonly #phases: [cosine: number, sine: number][];

  constructor(
    replicas: Replicas,
    { settings, instances }: { settings: Settings; instances: number },
  ) {
    const { ladder, size, lattice } = settings, asked = askedTemperatures(settings);
    const lanes = replicas.lanesPerVector;
    this.row = new Array(instances * columnsPerInstance(settings)).fill(0);
    this.energies = new Float64Array(2 * ladder.length * instances);
    this.#replicas = replicas;
    this.#settings = settings;
    this.#instances = instances;
    this.#bins = new OverlapBins(size);
    this.#places = ladder.map((_, t) => asked.indexOf(t));
    this.#columns = new Int32Array(lanes);
    this.#fourier = [new Float64Array(lanes), new Float64Array(lanes)];
    this.#phases = Array.from({ length: lattice?.length ?? 0 }, (_, layer) => {
      const angle = 2 * Math.PI * layer / lattice!.length;
      return [Math.cos(angle), Math.sin(angle)];
    });
  }

  /**
   * Sweeps one vector, and measures all but its energies while its spins are still in the cache.
   */
  sweep(vector: number, histogram: number[]): void {
    const { lanesPerTemperature, lanesPerVector } = this.#replicas;
    const instances = this.#instances, columns = this.#columns;
    const energies = this.#replicas.sweep(vector), width = columnsPerInstance(this.#settings);
    let isAsked = false;
    for (let k = 0; k < lanesPerVector; k++) {
      const lane = vector * lanesPerVector + k;
      const t = Math.floor(lane / lanesPerTemperature), instance = lane % lanesPerTemperature;
      columns[k] = -1;
      if (instance >= instances || t >= this.#places.length) continue;
      this.energies[2 * (t * instances + instance)] = energies[k];
      this.energies[2 * (t * instances + instance) + 1] = energies[lanesPerVector + k];
      if (this.#places[t] < 0) continue;
      const at = columns[k] = instance * width + COLUMNS * this.#places[t];
      for (let column = 0; column < COLUMNS; column++) this.row[at + column] = 0;
      isAsked = true;
    }
    if (!isAsked) return;
    const { order } = this.#replicas;
    if (order) {
      order.magnetizations.forEach((m, copy) => this.#addOneMagnetization(columns[0], m, copy));
      const q = order.overlap(vector), differing = Math.round(this.#settings.size * (1 - q) / 2);
      this.#addOneOverlap(columns[0], q);
      histogram[this.#places[vector] * this.#bins.count + this.#bins.of(differing)]++;
      return;
    }
    this.#addMagnetization(vector, 0);
    this.#addMagnetization(vector, 1);
    this.#addOverlap(vector, histogram);
    const { lattice } = this.#settings;
    if (!lattice) return;
    const copies = lattice.isFerromagnet ? [0, 1] : [PRODUCT];
    for (const copy of copies) this.#addStructureFactor(vector, copy, 1 / copies.length);
  }

  #addMagnetization(vector: number, copy: number): void {
    const down = this.#replicas.countDown(vector, copy, 0),
      { size } = this.#settings;
    for (let k = 0; k < down.length; k++) {
      const at = this.#columns[k], m = 1 - 2 * down[k] / size;
      if (at >= 0) this.#addOneMagnetization(at, m, copy);
    }
  }

  #addOneMagnetization(at: number, m: number, copy: number): void {
    const { row } = this;
    row[at + COLUMN.m] += m / 2;
    row[at + COLUMN.absM] += Math.abs(m) / 2;
    row[at + COLUMN.mGap] += (0.5 - copy) * m;
    row[at + COLUMN.absMGap] += (0.5 - copy) * Math.abs(m);
    row[at + COLUMN.m2] += m * m / 2;
    row[at + COLUMN.m4] += m * m * m * m / 2;
  }

  #addOneOverlap(at: number, q: number): void {
    this.row[at + COLUMN.q2] = q * q;
    this.row[at + COLUMN.q4] = q * q * q * q;
  }

  #addOverlap(vector: number, histogram: number[]): void {
    const differing = this.#replicas.countDown(vector, PRODUCT, 0), bins = this.#bins;
    const { size } = this.#settings, width = columnsPerInstance(this.#settings);
    for (let k = 0; k < differing.length; k++) {
      const at = this.#columns[k], q = 1 - 2 * differing[k] / size;
      if (at < 0) continue;
      this.#addOneOverlap(at, q);
      const place = at % width / COLUMNS | 0;
      histogram[place * bins.count + bins.of(differing[k])]++;
    }
  }

  /**
   * |Σ σ exp(2πi x / L)|² / N², averaged over the axes. A layer's sum is a constant less twice its
   * count of down spins, and the constant cancels over the layers.
   */
  #addStructureFactor(vector: number, copy: number, share: number): void {
    const { size, lattice } = this.#settings, { length, dimension } = lattice!;
    const [real, imaginary] = this.#fourier, weight = share * (2 / size) ** 2 / dimension;
    for (let axis = 0; axis < dimension; axis++) {
      for (let layer = 0; layer < length; layer++) {
        const down = this.#replicas.countDown(vector, copy, 1 + axis * length + layer);
        const phase = this.#phases[layer], cosine = phase[0], sine = phase[1];
        for (let k = 0; k < down.length; k++) {
          real[k] += cosine * down[k];
          imaginary[k] += sine * down[k];
        }
      }
      for (let k = 0; k < real.length; k++) {
        const at = this.#columns[k], power = real[k] * real[k] + imaginary[k] * imaginary[k];
        if (at >= 0) this.row[at + COLUMN.structureFactor] += weight * power;
        real[k] = imaginary[k] = 0;
      }
    }
  }

  /**
   * The present energies, by temperature and instance. Squares and weights that are taken about
   * them keep their digits.
   */
  references(): number[] {
    const { energies } = this;
    return Array.from({ length: energies.length / 2 }, (_, pair) => energies[2 * pair]);
  }

  /** Completes the row, once all vectors are swept. */
  addEnergies(references: number[]): void {
    const { ladder, betas, freeEnergy } = this.#settings, { energies, row } = this;
    const instances = this.#instances, width = columnsPerInstance(this.#settings);
    const halfWeight = (exponent: number): number =>
      Math.exp(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, exponent))) / 2;
    for (let t = 0; t < ladder.length; t++) {
      const place = this.#places[t], beta = ladder[t];
      const toHotter = (beta - ladder[Math.max(0, t - 1)]) / 2;
      const toColder = (beta - ladder[Math.min(ladder.length - 1, t + 1)]) / 2;
      for (let instance = 0; instance < instances; instance++) {
        const pair = t * instances + instance, reference = references[pair];
        const a = energies[2 * pair] - reference, b = energies[2 * pair + 1] - reference;
        if (place >= 0) {
          const at = instance * width + COLUMNS * place;
          row[at + COLUMN.energy] = (energies[2 * pair] + energies[2 * pair + 1]) / 2;
          row[at + COLUMN.energyGap] = (a - b) / 2;
          row[at + COLUMN.shifted2] = (a * a + b * b) / 2;
        }
        if (!freeEnergy) continue;
        const at = instance * width + COLUMNS * betas.length + 2 * t;
        row[at] = halfWeight(toHotter * a) + halfWeight(toHotter * b);
        row[at + 1] = halfWeight(toColder * a) + halfWeight(toColder * b);
      }
    }
  }
}
