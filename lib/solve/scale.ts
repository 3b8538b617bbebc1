// @ts-types="@types/d3-array"
import { quantile } from "d3-array";
import { memoize } from "../base/memoize.ts";
import { stream } from "../base/random.ts";
import { type Model, trackerOf } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { randomState } from "../models/system.ts";

/** The energies that matter in a model. Both scale with its weights. */
export interface Scale {
  /** The field that a well-coupled site feels in a random state. The model freezes near this. */
  field: number;
  /** A weak coupling. Little happens at temperatures below this. */
  fine: number;
}

const MOST_SAMPLED = 4096;
/** Weights this far below the rest are left to the final descent. */
const WIDEST_RANGE = 1e9;

/** A quantile of the values above 0, from an even sample if there are many. */
function positiveQuantile(values: Float64Array, share: number): number | undefined {
  const positive = values.filter((value) => value > 0),
    count = Math.min(positive.length, MOST_SAMPLED);
  // The golden ratio spreads the sample without falling in step with a lattice.
  const at = (k: number): number =>
    count < MOST_SAMPLED ? k : Math.floor(k * 0.6180339887 % 1 * positive.length);
  return quantile(new Float64Array(count).map((_, k) => positive[at(k)]), share);
}

function polynomialScale(
  { size, spinTerms: { start, sites, weights } }: TermModel,
): Partial<Scale> {
  // Linear terms raise no barriers, so they set the scale only if there is nothing else.
  const coupled = sites.length > weights.length, squares = new Float64Array(size);
  const magnitudes = weights.map(Math.abs),
    largest = magnitudes.reduce((a, b) => Math.max(a, b), 0);
  for (let term = 0; term < weights.length; term++) {
    if (coupled && start[term + 1] - start[term] === 1) continue;
    for (let k = start[term]; k < start[term + 1]; k++) {
      squares[sites[k]] += (weights[term] / largest) ** 2;
    }
  }
  return {
    field: positiveQuantile(squares.map((square) => largest * Math.sqrt(square)), 0.9),
    fine: positiveQuantile(magnitudes, 0.25),
  };
}

/** A model of one's own shows its scale only in the costs of flips. */
function probedScale(model: Model): Partial<Scale> {
  const random = stream("scale"), costs: number[] = [];
  for (let probe = 0; probe < 8 && model.size > 0; probe++) {
    const tracker = trackerOf(model, randomState(model, random));
    for (let k = 0; k < 64; k++) {
      costs.push(Math.abs(tracker.flipCost(random.below(model.size))) / 2);
    }
  }
  const finite = Float64Array.from(costs).filter(Number.isFinite);
  return { field: positiveQuantile(finite, 0.75), fine: positiveQuantile(finite, 0.02) };
}

export const scaleOf: (model: Model) => Scale = memoize((model) => {
  const found = model instanceof TermModel ? polynomialScale(model) : probedScale(model);
  const field = Math.max(found.field ?? found.fine ?? 1, 1e-280);
  return { field, fine: Math.min(field, Math.max(found.fine ?? field, field / WIDEST_RANGE)) };
});
