import { memoize } from "../base/memoize.ts";
import type { SpinPolynomial } from "../models/incidence.ts";
import { pairLists } from "../models/pair_lists.ts";
import { structureOf } from "../models/structure.ts";
import { type Instance, instantiate } from "./instance.ts";
import type { Arrays } from "./layout.ts";

/** Reads that run side by side, as in assembly/annealer/thresholds.ts. */
export const LANES = 16;

/** The narrowest lanes that hold the largest field the model can produce. */
const laneArrays = memoize((model: SpinPolynomial): Arrays & { bytes: number } => {
  const { unit, largestField, largestCoupling } = structureOf(model);
  const whole = (weight: number): number => Math.round(weight / unit);
  if (unit > 0 && whole(largestField) <= 127 && whole(largestCoupling) <= 1) {
    return { ...pairLists(model, whole, Int8Array), unit, bytes: 1 };
  }
  if (unit > 0 && whole(largestField) <= 32767) {
    return { ...pairLists(model, whole, Int16Array), unit, bytes: 2 };
  }
  // A power of two brings any weights within a float's range without rounding them.
  const power = 2 ** Math.round(Math.log2(largestField));
  return { ...pairLists(model, (weight) => weight / power, Float32Array), unit: power, bytes: 4 };
});

/** Sixteen annealing reads of a model of pairs, swept together in SIMD lanes. */
export class Lanes {
  readonly #instance: Instance;
  readonly #unit: number;
  readonly #size: number;

  constructor(model: SpinPolynomial) {
    const arrays = laneArrays(model);
    this.#unit = arrays.unit;
    this.#size = model.size;
    this.#instance = instantiate({ size: model.size, replicas: 1, arrays }, {
      spins: model.size * LANES,
      create: (kernel) => kernel.createAnnealer(arrays.bytes),
    });
  }

  /** Begins the streams of this key, from one state in every lane or else from random states. */
  restart(key: Uint32Array, state?: Int8Array): void {
    const { exports, seed, spins } = this.#instance;
    seed.set(key);
    exports.seedLanes();
    state?.forEach((spin, site) => spins.fill(spin, site * LANES, (site + 1) * LANES));
    exports.rebuildLanes();
  }

  sweep(beta: number): void {
    this.#instance.exports.sweepLanes(Math.min(2 * this.#unit * beta, Number.MAX_VALUE));
  }

  /** Takes every gain that a single flip offers. The limit guards against cycles from rounding. */
  descend(): void {
    for (let sweep = 0; sweep < 1000 && this.#instance.exports.sweepLanes(Infinity); sweep++);
  }

  state(lane: number): Int8Array {
    const { spins } = this.#instance;
    const state = new Int8Array(this.#size);
    for (let site = 0; site < state.length; site++) state[site] = spins[site * LANES + lane];
    return state;
  }
}
