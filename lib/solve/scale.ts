// @ts-types="@types/d3-array"
import { quantile } from "d3-array";
import { memoize } from "../base/memoize.ts";
import { stream } from "../base/random.ts";
import { type Model, trackerOf } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";
import { descend } from "./search.ts";

/** The energies that matter in a model. Both scale with its weights. */
export interface Scale {
  /** The field that a well-coupled site feels in a random state. The model freezes near this. */
  field: number;
  /** The field on a loosely held site in a local minimum. Little happens far below this. */
  fine: number;
}

/** Small models are probed in several states, to see at least this many flips. */
const FEWEST_PROBES = 256;
/** Costs this far below the rest are rounding, or are left to the final descent. */
const WIDEST_RANGE = 1e10;

/** Half the cost of every flip, in random states or in the local minima below them. */
function probe(model: Model, settle: boolean): Float64Array {
  const random = stream("scale");
  const { size } = model;
  const states = size && Math.ceil(FEWEST_PROBES / size);
  const fields = new Float64Array(states * size);
  for (let state = 0; state < states; state++) {
    const spins = randomSpins(model, random);
    const tracker = trackerOf(model, spins);
    if (settle) descend(spins, tracker);
    for (let site = 0; site < size; site++) {
      fields[state * size + site] = Math.abs(tracker.flipCost(site)) / 2;
    }
  }
  return fields.filter(Number.isFinite);
}

/** The root mean square of each site's field from its couplings. Linear terms raise no barriers. */
function couplingFields({ size, spinTerms: { start, sites, weights } }: TermModel): Float64Array {
  const largest = weights.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  const squares = new Float64Array(size);
  for (let term = 0; term < weights.length; term++) {
    if (start[term + 1] - start[term] === 1) continue;
    for (let k = start[term]; k < start[term + 1]; k++) {
      squares[sites[k]] += (weights[term] / largest) ** 2;
    }
  }
  return squares.map((square) => largest * Math.sqrt(square));
}

export const scaleOf: (model: Model) => Scale = memoize((model) => {
  const upper = (values: Float64Array, share: number): number | undefined =>
    quantile(values.filter((value) => value > 0), share);
  const fromTerms = model instanceof TermModel ? upper(couplingFields(model), 0.9) : undefined;
  const field = Math.max(fromTerms ?? upper(probe(model, false), 0.75) ?? 1, 1e-280);
  // Weights alone would miss the scale of a small objective under large penalties, which cancel.
  const fine = quantile(probe(model, true).filter((value) => value > field / WIDEST_RANGE), 0.03);
  return { field, fine: Math.min(field, fine ?? field) };
});
