// The JavaScript side of the k-opt kernel in assembly/k_opt.
import type { SpinPolynomial } from "../models/incidence.ts";
import { structureOf } from "../models/structure.ts";
import { LayoutId } from "./assembly/choices.ts";
import { type Instance, instantiate } from "./instance.ts";
import { LAYOUTS } from "./layout.ts";

/** The matrix of this many sites takes half of a kernel's memory. */
const LARGEST_MATRIX = 2 ** 14;
/** The error that the local fields gather over many updates, relative to the largest field. */
const ROUNDING = 2 ** -46;

/** One read of the k-opt search on a pairwise model. It works in double precision. */
export class KOptKernel {
  readonly #instance: Instance;
  readonly #rounding: number;

  constructor(model: SpinPolynomial) {
    const { size } = model, { dense, largestField } = structureOf(model);
    const isMatrix = dense && size <= LARGEST_MATRIX;
    const arrays = LAYOUTS[isMatrix ? LayoutId.RealMatrix : LayoutId.RealPairs](model);
    this.#rounding = ROUNDING * largestField;
    this.#instance = instantiate({ size, replicas: 1, arrays }, {
      spins: size,
      create: (exports) => exports.createKOpt(isMatrix),
    });
  }

  /** Seeds the random stream, and starts from `state`. */
  restart(key: Uint32Array, state: Int8Array): void {
    const { exports, seed } = this.#instance;
    seed.set(key);
    new Int8Array(exports.memory.buffer).set(state, exports.spinsAddress() >>> 0);
    exports.rebuildKOpt(this.#rounding);
  }

  /**
   * Makes moves until they have tried `flips` flips or scanned `work` sites, and returns the flips
   * tried. The temperature is steered so that the share `acceptance` of uphill moves is accepted.
   */
  advance(
    { flips, work, acceptance }: { flips: number; work: number; acceptance: number },
  ): number {
    return this.#instance.exports.advanceKOpt(Math.min(flips, work), work, acceptance);
  }

  /** The best state since the restart. The next move may overwrite it. */
  get best(): Int8Array {
    return this.#instance.spins;
  }

  /** How much lower the energy of `best` is than that of the first state. */
  get gain(): number {
    return this.#instance.exports.kOptGain();
  }
}
