import type { SpinPolynomial } from "../models/incidence.ts";
import { bitArrays, laneArrays, rowArrays } from "./annealer_layouts.ts";
import { type Instance, instantiate } from "./instance.ts";

/** Reads that are annealed together. */
export interface Batch {
  /** Begins the streams of this key, from one state in every read or else from random states. */
  restart(key: Uint32Array, state?: Int8Array): void;
  /** At β = ∞ it takes only gains, and returns whether there were any. */
  sweep(beta: number): boolean;
  state(read: number): Int8Array;
}

/** For each kernel: its reads, the bytes from one site to the next, and its arrays. */
export const ANNEALERS = {
  lanes: { width: 16, stride: 16, arraysOf: laneArrays },
  bits: { width: 128, stride: 32, arraysOf: bitArrays },
  rows: { width: 1, stride: 1, arraysOf: rowArrays },
};

/** A batch on a kernel. A spin is a byte, ±1, or in `bits` a bit that is set if it is down. */
export class Annealer implements Batch {
  readonly #instance: Instance;
  readonly #unit: number;
  readonly #size: number;
  readonly #stride: number;
  readonly #inBits: boolean;

  constructor(model: SpinPolynomial, kernel: keyof typeof ANNEALERS) {
    const { stride, arraysOf } = ANNEALERS[kernel], arrays = arraysOf(model);
    this.#unit = arrays.unit;
    this.#size = model.size;
    this.#stride = stride;
    this.#inBits = kernel === "bits";
    this.#instance = instantiate({ size: model.size, replicas: 1, arrays }, {
      spins: model.size * stride,
      create: (exports) => exports.createAnnealer(arrays.id),
    });
  }

  restart(key: Uint32Array, state?: Int8Array): void {
    const { exports, seed, spins } = this.#instance, stride = this.#stride;
    seed.set(key);
    exports.seedAnnealer();
    state?.forEach((spin, site) =>
      spins.fill(this.#inBits ? spin >> 1 : spin, site * stride, (site + 1) * stride)
    );
    exports.rebuildAnnealer();
  }

  sweep(beta: number): boolean {
    const scale = beta < Infinity ? Math.min(2 * this.#unit * beta, Number.MAX_VALUE) : beta;
    return !!this.#instance.exports.sweepAnnealer(scale);
  }

  state(read: number): Int8Array {
    const { spins } = this.#instance, stride = this.#stride, state = new Int8Array(this.#size);
    const byte = this.#inBits ? read >> 3 : read, shift = this.#inBits ? 31 - (read & 7) : 0;
    for (let site = 0; site < state.length; site++) {
      state[site] = spins[site * stride + byte] << shift >> 31 | 1;
    }
    return state;
  }
}
