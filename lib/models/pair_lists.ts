// Neighbour lists of pairwise models, whose terms are fields and couplings of two spins.
import { heedDeadline } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import type { SpinPolynomial } from "./incidence.ts";
import { TermModel } from "./polynomial.ts";
import { structureOf } from "./structure.ts";

export interface PairLists<Weights = Float64Array> {
  /** The field on each site: the weight of its one-spin term. */
  readonly linear: Float64Array;
  /**
   * Site i has the neighbours in `entries`, and the `weights`, from `first[i]` up to
   * `first[i + 1]`.
   */
  readonly first: Int32Array;
  readonly entries: Int32Array;
  readonly weights: Weights;
}

export function isPairwise(model: unknown): model is TermModel {
  return model instanceof TermModel && structureOf(model).order <= 2;
}

/** Visits each pair from both ends, and returns the linear terms. */
export function eachPair(
  { size, spinTerms: { start, sites, weights } }: SpinPolynomial,
  convert: (weight: number) => number,
  visit: (site: number, neighbor: number, weight: number) => void,
): Float64Array {
  const linear = new Float64Array(size);
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    const i = sites[start[term]];
    const j = sites[start[term + 1] - 1];
    const weight = convert(weights[term]);
    if (i === j) linear[i] = weight;
    else {
      visit(i, j, weight);
      visit(j, i, weight);
    }
  }
  return linear;
}

/** Neighbour lists, with each weight passed through `convert` into a `Weights` array. */
export function pairLists<Weights extends Record<number, number>>(
  model: SpinPolynomial,
  convert: (weight: number) => number,
  Weights: new (length: number) => Weights,
): PairLists<Weights> {
  // These loops are much of the set-up of a large model, and `eachPair` would double their time.
  const { size, spinTerms: { start, sites, weights: terms } } = model;
  const first = new Int32Array(size + 1), linear = new Float64Array(size);
  for (let term = 0; term < terms.length; term++) {
    heedDeadline(term);
    if (start[term + 1] - start[term] === 1) continue;
    first[sites[start[term]] + 1]++;
    first[sites[start[term + 1] - 1] + 1]++;
  }
  for (let site = 0; site < size; site++) first[site + 1] += first[site];
  const entries = new Int32Array(first[size]), weights = new Weights(entries.length);
  const next = first.slice();
  for (let term = 0; term < terms.length; term++) {
    heedDeadline(term);
    const i = sites[start[term]], j = sites[start[term + 1] - 1], weight = convert(terms[term]);
    if (i === j) linear[i] = weight;
    else {
      const fromI = next[i]++, fromJ = next[j]++;
      entries[fromI] = j;
      entries[fromJ] = i;
      weights[fromI] = weights[fromJ] = weight;
    }
  }
  return { linear, first, entries, weights };
}

export const realPairs: (model: SpinPolynomial) => PairLists = memoize((model) =>
  pairLists(model, (weight) => weight, Float64Array)
);

/** A state that satisfies every coupling, if the couplings are unfrustrated. It ignores fields. */
export const satisfyingState: (model: SpinPolynomial) => Int8Array | undefined = memoize(
  (model) => {
    const { first, entries, weights } = realPairs(model);
    const spins = new Int8Array(model.size);
    for (let origin = 0; origin < model.size; origin++) {
      if (spins[origin] !== 0) continue;
      spins[origin] = 1;
      for (const open = [origin]; open.length > 0;) {
        const site = open.pop()!;
        for (let entry = first[site]; entry < first[site + 1]; entry++) {
          const neighbor = entries[entry], wanted = -Math.sign(weights[entry]) * spins[site];
          if (spins[neighbor] === 0) open.push(neighbor);
          else if (spins[neighbor] !== wanted) return undefined;
          spins[neighbor] = wanted;
        }
      }
    }
    return spins;
  },
);

/** Whether the model is a ferromagnet without fields, up to a gauge transformation. */
export const isUnfrustrated: (model: SpinPolynomial) => boolean = memoize((model) =>
  !!satisfyingState(model) && realPairs(model).linear.every((field) => field === 0)
);
