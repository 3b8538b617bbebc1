// @ts-types="@types/d3-array"
import { quantile } from "d3-array";
import { heedDeadline, requireTime } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import { stream, streamKey } from "../base/random.ts";
import { Annealer } from "../kernels/annealer.ts";
import { type Model, trackerOf } from "../models/model.ts";
import { isPairwise } from "../models/pair_lists.ts";
import { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";
import { structureOf } from "../models/structure.ts";
import { descend, SITES_PER_LOOK } from "./search.ts";

/** The energies that matter in a model. Both scale with its weights. */
export interface Scale {
  /** The field that a well-coupled site feels in a random state. The model freezes near this. */
  field: number;
  /** The field on a loosely held site in a local minimum. Little happens far below this. */
  fine: number;
}

/** Small models are probed in several states, to see at least this many flips. */
const FEWEST_PROBES = 256;
const MOST_PROBES = 2 ** 16;
/** Costs this far below the rest are rounding, or are left to the final descent. */
const WIDEST_RANGE = 1e10;
/** Below this size, the fields of 16 lanes are in the nearest cache, and lanes are faster. */
const SMALLEST_FOR_ROWS = 512;

/** Whether whole rows of the couplings are the fastest way to follow flips. */
export function isLargeAndDense(model: TermModel): boolean {
  return model.size >= SMALLEST_FOR_ROWS && structureOf(model).dense;
}

/** What {@linkcode probe} finds, many times sooner than with a tracker. */
function settledByRows(model: TermModel, start: Int8Array): Float64Array {
  const dense = new Annealer(model, "dense"), fields = new Float64Array(model.size);
  dense.restart(streamKey("scale"), start);
  for (let pass = 0; pass < 1000 && dense.sweep(Infinity); pass++) requireTime();
  const spins = dense.state(0), { start: first, sites, weights } = model.spinTerms;
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    const i = sites[first[term]], j = sites[first[term + 1] - 1];
    fields[i] += weights[term] * (i === j ? 1 : spins[j]);
    if (i !== j) fields[j] += weights[term] * spins[i];
  }
  return fields.map(Math.abs);
}

/** Half the cost of every flip, in random states or in the local minima below them. */
function probe(model: Model, settle: boolean): Float64Array {
  const random = stream("scale");
  const { size } = model;
  const states = size && Math.ceil(FEWEST_PROBES / size);
  const fields = new Float64Array(states * size);
  for (let state = 0; state < states; state++) {
    const spins = randomSpins(model, random);
    if (settle && isPairwise(model) && isLargeAndDense(model)) return settledByRows(model, spins);
    const tracker = trackerOf(model, spins);
    if (settle) descend(spins, tracker);
    for (let site = 0; site < size; site++) {
      heedDeadline(site, SITES_PER_LOOK);
      fields[state * size + site] = Math.abs(tracker.flipCost(site)) / 2;
    }
  }
  return fields;
}

/** The root mean square of each site's field from its couplings. Linear terms raise no barriers. */
function couplingFields({ size, spinTerms: { start, sites, weights } }: TermModel): Float64Array {
  let largest = 0;
  for (let term = 0; term < weights.length; term++) {
    largest = Math.max(largest, Math.abs(weights[term]));
  }
  const squares = new Float64Array(size);
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    if (start[term + 1] - start[term] === 1) continue;
    for (let k = start[term]; k < start[term + 1]; k++) {
      squares[sites[k]] += (weights[term] / largest) ** 2;
    }
  }
  return squares.map((square) => largest * Math.sqrt(square));
}

export const scaleOf: (model: Model) => Scale = memoize((model) => {
  // Evenly spaced values are enough for a quantile of a large model.
  const quantileAbove = (
    values: Float64Array,
    share: number,
    floor: number = 0,
  ): number | undefined => {
    const stride = Math.ceil(values.length / MOST_PROBES) | 1;
    const some = new Float64Array(Math.ceil(values.length / stride)).map((_, k) =>
      values[k * stride]
    );
    return quantile(some.filter((value) => value > floor && value < Infinity), share);
  };
  const fromTerms = model instanceof TermModel
    ? quantileAbove(couplingFields(model), 0.9)
    : undefined;
  const field = Math.max(fromTerms ?? quantileAbove(probe(model, false), 0.75) ?? 1, 1e-280);
  // Weights alone would miss the scale of a small objective under large penalties, which cancel.
  const fine = quantileAbove(probe(model, true), 0.03, field / WIDEST_RANGE);
  return { field, fine: Math.min(field, fine ?? field) };
});
