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
import { descend, SITES_PER_CLOCK_CHECK } from "./search.ts";

/** The two energy scales of a model, which set the default temperatures. */
export interface EnergyScale {
  /** The local field of a well-coupled site in a random state. Freezing sets in near this. */
  typicalField: number;
  /** The local field of a weakly held site in a local minimum. Little moves far below this. */
  weakField: number;
}

/** Small models are probed in several states, to sample at least this many local fields. */
const MIN_PROBES = 256;
const MAX_PROBES = 2 ** 16;
/** Fields this many times below the typical one are rounding, or left to the final descent. */
const MAX_DYNAMIC_RANGE = 1e10;
/** Below this size, the fields of 16 SIMD replicas fit in the L1 cache, and they are faster. */
const SMALLEST_FOR_DENSE = 512;

/** Whether the dense annealer is the fastest kernel for the model. */
export function isLargeAndDense(model: TermModel): boolean {
  return model.size >= SMALLEST_FOR_DENSE && structureOf(model).dense;
}

/** The sizes of the local fields in a local minimum, found quickly by the dense annealer. */
function denseFieldsAtMinimum(model: TermModel, start: Int8Array): Float64Array {
  const annealer = new Annealer(model, "dense"), fields = new Float64Array(model.size);
  annealer.restart(streamKey("scale"), start);
  for (let pass = 0; pass < 1000 && annealer.sweep(Infinity); pass++) requireTime();
  const spins = annealer.state(0), { start: first, sites, weights } = model.spinTerms;
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    const i = sites[first[term]], j = sites[first[term + 1] - 1];
    fields[i] += weights[term] * (i === j ? 1 : spins[j]);
    if (i !== j) fields[j] += weights[term] * spins[i];
  }
  return fields.map(Math.abs);
}

/** The sizes of the local fields, |ΔE| / 2, in random states or in local minima. */
function sampleFields(model: Model, atMinimum: boolean): Float64Array {
  const random = stream("scale");
  const { size } = model;
  const states = size && Math.ceil(MIN_PROBES / size);
  const fields = new Float64Array(states * size);
  for (let state = 0; state < states; state++) {
    const spins = randomSpins(model, random);
    if (atMinimum && isPairwise(model) && isLargeAndDense(model)) {
      return denseFieldsAtMinimum(model, spins);
    }
    const tracker = trackerOf(model, spins);
    if (atMinimum) descend(spins, tracker);
    for (let site = 0; site < size; site++) {
      heedDeadline(site, SITES_PER_CLOCK_CHECK);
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

export const energyScaleOf: (model: Model) => EnergyScale = memoize((model) => {
  // Evenly spaced values are enough for a quantile of a large model.
  const quantileAbove = (
    values: Float64Array,
    share: number,
    floor: number = 0,
  ): number | undefined => {
    const stride = Math.ceil(values.length / MAX_PROBES) | 1;
    const subsample = new Float64Array(Math.ceil(values.length / stride)).map((_, k) =>
      values[k * stride]
    );
    return quantile(subsample.filter((value) => value > floor && value < Infinity), share);
  };
  const fromTerms = model instanceof TermModel
    ? quantileAbove(couplingFields(model), 0.9)
    : undefined;
  const typicalField = Math.max(
    fromTerms ?? quantileAbove(sampleFields(model, false), 0.75) ?? 1,
    1e-280,
  );
  // The weights alone would miss a small objective under large penalties, which cancel.
  const weakField = quantileAbove(
    sampleFields(model, true),
    0.03,
    typicalField / MAX_DYNAMIC_RANGE,
  );
  return { typicalField, weakField: Math.min(typicalField, weakField ?? typicalField) };
});
