// Greedy descent to a local minimum, with which every read ends and the set-up begins.
import { heedDeadline } from "../base/deadline.ts";
import { type Model, type Tracker, trackerOf } from "../models/model.ts";
import { isPairwise, type PairLists, realPairs } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import type { SearchResult } from "./search.ts";

/** This is small because a site may have thousands of neighbours, or a slow `flipCost`. */
export const SITES_PER_CLOCK_CHECK = 64;
/** Limits the sweeps of a descent, which rounding errors could send into a cycle. */
export const MAX_DESCENT_SWEEPS = 1000;

/**
 * The flip costs of a pairwise model. It starts with one pass over the terms in their order, and
 * needs the neighbour lists only once a spin flips.
 */
export class PairTracker implements Tracker {
  readonly #costs: Float64Array;
  readonly #model: TermModel;
  readonly #spins: Int8Array;
  #pairs?: PairLists;

  constructor(model: TermModel, spins: Int8Array) {
    const { start, sites, weights } = model.spinTerms;
    const costs = this.#costs = new Float64Array(model.size);
    for (let term = 0; term < weights.length; term++) {
      heedDeadline(term);
      const i = sites[start[term]], j = sites[start[term + 1] - 1];
      const cost = -2 * spins[i] * (i === j ? 1 : spins[j]) * weights[term];
      costs[i] += cost;
      if (i !== j) costs[j] += cost;
    }
    this.#model = model;
    this.#spins = spins;
  }

  flipCost(site: number): number {
    return this.#costs[site];
  }

  flipped(site: number): void {
    const { first, entries, weights } = this.#pairs ??= realPairs(this.#model);
    const costs = this.#costs, spins = this.#spins, factor = -4 * spins[site];
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      const partner = entries[entry];
      costs[partner] += factor * spins[partner] * weights[entry];
    }
    costs[site] = -costs[site];
  }
}

/** A tracker with the same costs as the model's own, but faster if the model is pairwise. */
export function fastTracker(model: Model, spins: Int8Array): Tracker {
  return isPairwise(model) ? new PairTracker(model, spins) : trackerOf(model, spins);
}

/** Flips every spin that lowers the energy, until none does. Returns the final flip costs. */
export function descend(model: Model, spins: Int8Array): Tracker {
  const tracker = fastTracker(model, spins);
  for (let pass = 0, improved = true; improved && pass < MAX_DESCENT_SWEEPS; pass++) {
    improved = false;
    for (let site = 0; site < spins.length; site++) {
      heedDeadline(site, SITES_PER_CLOCK_CHECK);
      if (!(tracker.flipCost(site) < 0)) continue;
      spins[site] = -spins[site];
      tracker.flipped(site);
      improved = true;
    }
  }
  return tracker;
}

/** Ends a read with a greedy descent from its best state. */
export function finishByDescent(
  model: Model,
  { spins, sweeps }: { spins: Int8Array; sweeps: number },
): SearchResult {
  descend(model, spins);
  return { states: [spins], sweeps };
}
