// The JavaScript side of the annealing kernels in assembly/annealer.
import type { SpinPolynomial } from "../models/incidence.ts";
import { denseArrays, multiSpinArrays, simdArrays } from "./annealer_layouts.ts";
import { type Instance, instantiate } from "./instance.ts";

/** A batch of reads (independent runs) that are annealed together, sweep by sweep. */
export interface Batch {
  /** Seeds the random stream. Every read starts from `state`, or without it from random spins. */
  restart(key: Uint32Array, state?: Int8Array): void;
  /** Makes one sweep and returns whether anything moved. At β = ∞ it only lowers the energy. */
  sweep(beta: number): boolean;
  state(read: number): Int8Array;
}

/**
 * The kernels: SIMD replicas, multi-spin coding and the dense annealer. Each has the number of
 * reads in its batch, the bytes of spins that it stores per site, and its layout of the model.
 */
export const ANNEALERS = {
  simd: { reads: 16, bytesPerSite: 16, arraysOf: simdArrays },
  multiSpin: { reads: 128, bytesPerSite: 32, arraysOf: multiSpinArrays },
  dense: { reads: 1, bytesPerSite: 1, arraysOf: denseArrays },
};

/**
 * A batch on a kernel. A spin is a byte of ±1, or in multi-spin coding a bit that is set for −1.
 */
export class Annealer implements Batch {
  readonly #instance: Instance;
  readonly #unit: number;
  readonly #size: number;
  readonly #bytesPerSite: number;
  readonly #isMultiSpin: boolean;

  constructor(model: SpinPolynomial, kernel: keyof typeof ANNEALERS) {
    const { bytesPerSite, arraysOf } = ANNEALERS[kernel], arrays = arraysOf(model);
    this.#unit = arrays.unit;
    this.#size = model.size;
    this.#bytesPerSite = bytesPerSite;
    this.#isMultiSpin = kernel === "multiSpin";
    this.#instance = instantiate({ size: model.size, replicas: 1, arrays }, {
      spins: model.size * bytesPerSite,
      create: (exports) => exports.createAnnealer(arrays.id),
    });
  }

  restart(key: Uint32Array, state?: Int8Array): void {
    const { exports, seed, spins } = this.#instance, bytesPerSite = this.#bytesPerSite;
    seed.set(key);
    exports.seedAnnealer();
    state?.forEach((spin, site) =>
      spins.fill(
        this.#isMultiSpin ? spin >> 1 : spin,
        site * bytesPerSite,
        (site + 1) * bytesPerSite,
      )
    );
    exports.rebuildAnnealer();
  }

  sweep(beta: number): boolean {
    const scaledBeta = beta < Infinity ? Math.min(2 * this.#unit * beta, Number.MAX_VALUE) : beta;
    return !!this.#instance.exports.sweepAnnealer(scaledBeta);
  }

  state(read: number): Int8Array {
    const { spins } = this.#instance,
      bytesPerSite = this.#bytesPerSite,
      state = new Int8Array(this.#size);
    const byte = this.#isMultiSpin ? read >> 3 : read,
      shift = this.#isMultiSpin ? 31 - (read & 7) : 0;
    for (let site = 0; site < state.length; site++) {
      // The shifts spread the spin's sign bit over the word, which gives −1 or 0, and 0 becomes 1.
      state[site] = spins[site * bytesPerSite + byte] << shift >> 31 | 1;
    }
    return state;
  }
}
