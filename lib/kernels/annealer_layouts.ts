// Converts a pairwise model to the arrays that each annealer in assembly/annealer reads.
import { heedDeadline } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import type { SpinPolynomial } from "../models/incidence.ts";
import { type PairLists, pairLists, realPairs } from "../models/pair_lists.ts";
import { structureOf } from "../models/structure.ts";
import { AnnealerId } from "./assembly/choices.ts";
import { type Arrays, matrixOf } from "./layout.ts";

export type AnnealerArrays = Arrays & { id: AnnealerId };

/** assembly/annealer/multi_spin.ts reads a site's bonds in groups of these sizes. */
const FIRST_GROUP = 6, LATER_GROUP = 4;

/** Converts weights to integer multiples of the model's unit, or to Infinity if it has none. */
function asIntegers(model: SpinPolynomial): { unit: number; convert: (weight: number) => number } {
  const { unit } = structureOf(model);
  return { unit, convert: (weight) => unit > 0 ? Math.round(weight / unit) : Infinity };
}

/** Scales weights into the range of a 32-bit float. Dividing by a power of two is exact. */
function asFloats(model: SpinPolynomial): ReturnType<typeof asIntegers> {
  const unit = 2 ** Math.round(Math.log2(structureOf(model).largestField));
  return { unit, convert: (weight) => weight / unit };
}

/**
 * Neighbour lists with converted weights. On a sparse model the solver's first descent has built
 * the lists already, and converting them in order is much faster than sorting the terms again.
 */
function convertedLists<Weights extends Record<number, number>>(
  model: SpinPolynomial,
  convert: (weight: number) => number,
  Weights: new (length: number) => Weights,
): PairLists<Weights> {
  if (structureOf(model).dense) return pairLists(model, convert, Weights);
  const real = realPairs(model), weights = new Weights(real.weights.length);
  for (let entry = 0; entry < real.weights.length; entry++) {
    heedDeadline(entry);
    weights[entry] = convert(real.weights[entry]);
  }
  return { ...real, linear: real.linear.map(convert), weights };
}

/** For SIMD replicas: neighbour lists, in the narrowest type that holds the largest local field. */
export const simdArrays: (model: SpinPolynomial) => AnnealerArrays = memoize((model) => {
  const { largestField, largestCoupling } = structureOf(model), integers = asIntegers(model);
  const [id, { unit, convert }, Weights] =
    integers.convert(largestField) <= 127 && integers.convert(largestCoupling) <= 1
      ? [AnnealerId.SimdBytes, integers, Int8Array]
      : integers.convert(largestField) <= 32767
      ? [AnnealerId.SimdShorts, integers, Int16Array]
      : [AnnealerId.SimdFloats, asFloats(model), Float32Array];
  return {
    ...convertedLists<Int8Array | Int16Array | Float32Array>(model, convert, Weights),
    unit,
    id,
  };
});

/** For the dense annealer: the coupling matrix, in bytes if the couplings fit. */
export const denseArrays: (model: SpinPolynomial) => AnnealerArrays = memoize((model) => {
  const integers = asIntegers(model);
  const [id, { unit, convert }, Weights] =
    integers.convert(structureOf(model).largestCoupling) <= 127
      ? [AnnealerId.DenseBytes, integers, Int8Array]
      : [AnnealerId.DenseFloats, asFloats(model), Float32Array];
  return { ...matrixOf(model, convert, Weights), unit, id };
});

/**
 * For multi-spin coding, which needs bonds of equal strength. A coupling of k units becomes k
 * bonds, and a field becomes bonds to an extra site that is always +1. A bond's entry is 2 ×
 * partner, plus 1 if the bond favours opposite spins.
 */
export const multiSpinArrays: (model: SpinPolynomial) => AnnealerArrays = memoize((model) => {
  const { size } = model, { unit, convert } = asIntegers(model);
  const pairs = convertedLists(model, convert, Int16Array);
  const eachBond = (site: number, visit: (entry: number) => void): void => {
    const repeat = (partner: number, weight: number): void => {
      for (let k = Math.abs(weight); k > 0; k--) visit(2 * partner + Number(weight > 0));
    };
    repeat(size, pairs.linear[site]);
    for (let k = pairs.first[site]; k < pairs.first[site + 1]; k++) {
      repeat(pairs.entries[k], pairs.weights[k]);
    }
  };
  const degrees = new Uint8Array(size), first = new Int32Array(size + 1);
  for (let site = 0; site < size; site++) {
    eachBond(site, () => degrees[site]++);
    const laterGroups = Math.ceil(Math.max(0, degrees[site] - FIRST_GROUP) / LATER_GROUP);
    first[site + 1] = first[site] + FIRST_GROUP + LATER_GROUP * laterGroups;
  }
  const entries = new Int32Array(first[size]);
  for (let site = 0; site < size; site++) {
    let next = first[site];
    eachBond(site, (entry) => entries[next++] = entry);
    // The padding is bonds from the site to itself, which are never violated.
    entries.fill(2 * site, next, first[site + 1]);
  }
  return { unit, first, entries, weights: degrees, id: AnnealerId.MultiSpin };
});
