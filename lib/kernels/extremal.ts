// The JavaScript side of the kernel for extremal optimisation, in assembly/extremal.ts.
import type { SpinPolynomial } from "../models/incidence.ts";
import { structureOf } from "../models/structure.ts";
import { LayoutId } from "./assembly/choices.ts";
import { type Instance, instantiate } from "./instance.ts";
import { LAYOUTS, sameParityUnit } from "./layout.ts";

/** The integer layouts keep each cost in a byte. */
const LARGEST_COST = 127;

/** The largest ΔE / 2 in the kernel's unit. It is not finite if the weights have no unit. */
function largestCostOf(model: SpinPolynomial): number {
  const structure = structureOf(model);
  return Math.round(structure.largestField / sameParityUnit(structure));
}

/** One read of τ-extremal optimisation, with the spins ranked exactly. */
export class ExtremalKernel {
  readonly #instance: Instance;
  readonly #model: SpinPolynomial;
  readonly #unit: number;

  /** Whether the model's flip costs take few enough values. */
  static suits(model: SpinPolynomial): boolean {
    return largestCostOf(model) <= LARGEST_COST;
  }

  constructor(model: SpinPolynomial, tau: number) {
    const { size } = model, isPairwise = structureOf(model).order <= 2;
    const arrays = LAYOUTS[isPairwise ? LayoutId.IntegerPairs : LayoutId.IntegerTerms](model);
    this.#model = model;
    this.#unit = arrays.unit;
    this.#instance = instantiate({ size, replicas: 1, arrays }, {
      spins: size,
      create: (exports) => exports.createExtremal(isPairwise, largestCostOf(model), tau),
    });
  }

  /** Seeds the random stream, and starts from `state`. */
  restart(key: Uint32Array, state: Int8Array): void {
    const { exports, seed } = this.#instance;
    seed.set(key);
    new Int8Array(exports.memory.buffer).set(state, exports.spinsAddress() >>> 0);
    exports.rebuildExtremal();
  }

  /** Makes this many flips, and returns the energy of `best`. */
  advance(flips: number): number {
    const { offset } = this.#model.spinTerms;
    return offset + this.#unit * this.#instance.exports.advanceExtremal(flips);
  }

  /** The best state since the restart. The next flip may overwrite it. */
  get best(): Int8Array {
    return this.#instance.spins;
  }
}
