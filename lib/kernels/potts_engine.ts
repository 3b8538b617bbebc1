// Runs the kernels on a Potts model. assembly/potts/variables.ts says how they see one.
import { InputError, option } from "../base/errors.ts";
import { memoize } from "../base/memoize.ts";
import { MAX_SPINS } from "../models/model.ts";
import { realPairs } from "../models/pair_lists.ts";
import type { PottsTerms } from "../models/potts.ts";
import { pottsStructureOf } from "../models/potts_structure.ts";
import type { Engine, LocalSampler, Tuning } from "../samplers/engine.ts";
import { type Instance, instantiate, type KernelExports } from "./instance.ts";
import { KERNELS, MOST_CLASSES } from "./kernel_engine.ts";
import type { Arrays } from "./layout.ts";

/**
 * The arrays in a unit in which a cost, ΔE / 2, is a plain difference of weights. If the weights
 * have a common divisor they become even integers, as the ΔE classes need, and sum exactly.
 */
const arraysOf = memoize((terms: PottsTerms): Arrays => {
  const { first, entries, weights } = realPairs(terms.pairs), { unit } = pottsStructureOf(terms);
  if (unit === 0) return { unit: 1 / 2, linear: terms.fields, first, entries, weights };
  const scaled = (values?: Float64Array): Float64Array | undefined =>
    values?.map((weight) => 2 * Math.round(weight / unit));
  return { unit: unit / 4, linear: scaled(terms.fields), first, entries, weights: scaled(weights) };
});

/** Whether the moves are few enough for a sampler that keeps the rate of each. */
export function fitsRateTable({ pairs, states }: PottsTerms): boolean {
  return pairs.size * (states - 1) <= MAX_SPINS;
}

export class PottsEngine implements Engine {
  readonly spins: Int8Array;
  readonly stepsPerSlice: number;
  readonly stepsPerEpoch: number;
  readonly #kernel: KernelExports;
  readonly #seed: Instance["seed"];
  readonly #terms: PottsTerms;
  readonly #unit: number;

  constructor(terms: PottsTerms, sampler: LocalSampler) {
    const { pairs: { size }, states } = terms, isMetropolis = sampler === "metropolis";
    if (!isMetropolis && !fitsRateTable(terms)) {
      throw new InputError(
        `Cannot use ${sampler} as variables × (${option("states")} − 1) must be at most ` +
          `${MAX_SPINS}: it is ${size * (states - 1)}, so use metropolis`,
      );
    }
    const { degree, unit, largestCost } = pottsStructureOf(terms), arrays = arraysOf(terms);
    const classes = Math.round(largestCost / unit), hasClasses = classes <= MOST_CLASSES;
    const instance = instantiate({ size, replicas: states - 1, arrays }, {
      spins: size,
      create(kernel: KernelExports): number {
        if (!kernel.createPottsKernel(KERNELS[sampler].id, hasClasses, 2 * classes)) {
          throw new Error(`assembly/index.ts has no kernel of ${sampler} for Potts variables`);
        }
        return kernel.spinsAddress();
      },
    });
    this.spins = instance.spins;
    this.#kernel = instance.exports;
    this.#seed = instance.seed;
    this.#terms = terms;
    this.#unit = arrays.unit;
    this.stepsPerSlice = Math.ceil(2 ** 21 / (16 + (1 + degree) * (isMetropolis ? 1 : states)));
    // A restart visits every state of every site and every coupling, which epochs must hide.
    const sweeps = isMetropolis ? 1024 + 2 * Math.ceil(degree + states) : 128;
    this.stepsPerEpoch = Math.max(2 ** 20, sweeps * size);
  }

  get moves(): number {
    return this.#kernel.moveCount();
  }

  get steps(): number {
    return this.#kernel.stepCount();
  }

  restart(key: Uint32Array, tuning: Tuning): void {
    this.#seed.set(key);
    this.#kernel.rebuild();
    this.tune(tuning);
  }

  tune({ beta }: Tuning): void {
    // The cap avoids 0 × ∞.
    this.#kernel.tune(Math.min(2 * this.#unit * beta, 1e190), 0);
  }

  advance(attempts: number, work: number): number {
    return this.#kernel.advance(attempts, work);
  }

  energy(): number {
    return this.#terms.pairs.offset + this.#unit * this.#kernel.energySum();
  }

  spinSum(): number {
    return this.#kernel.spinSum();
  }
}
