// Measures the energy scales of a model, from its weights and from a few of its local minima.
// @ts-types="@types/d3-array"
import { quantile } from "d3-array";
import { heedDeadline, requireTime } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import { stream, streamKey } from "../base/random.ts";
import { Annealer } from "../kernels/annealer.ts";
import { type Model, type Tracker, trackerOf } from "../models/model.ts";
import { isPairwise } from "../models/pair_lists.ts";
import { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";
import { structureOf } from "../models/structure.ts";
import { descend, MAX_DESCENT_SWEEPS, SITES_PER_CLOCK_CHECK } from "./descent.ts";

/** The two energy scales of a model, which set the default temperatures. */
export interface EnergyScale {
  /**
   * The local field of a well-coupled site in a random state, or in a model with sparse minima that
   * of a variable that is set. Freezing sets in near this.
   */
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
/** A local minimum is sparse if its linear terms pin all but this share of the sites. */
const SPARSE_SHARE = 1 / 3;

/** Whether the dense annealer is the fastest kernel for the model. */
export function isLargeAndDense(model: TermModel): boolean {
  return model.size >= SMALLEST_FOR_DENSE && structureOf(model).dense;
}

/** A few states, and the sizes of their local fields, |ΔE| / 2, one state after the other. */
interface Probes {
  states: Int8Array[];
  fields: Float64Array;
}

/** Probes random states, after `prepare` has changed each in place. */
function probe(model: Model, prepare: (model: Model, spins: Int8Array) => Tracker): Probes {
  const random = stream("scale"), { size } = model;
  const length = size && Math.ceil(MIN_PROBES / size), fields = new Float64Array(length * size);
  const states = Array.from({ length }, (_, state) => {
    const spins = randomSpins(model, random), tracker = prepare(model, spins);
    for (let site = 0; site < size; site++) {
      heedDeadline(site, SITES_PER_CLOCK_CHECK);
      fields[state * size + site] = Math.abs(tracker.flipCost(site)) / 2;
    }
    return spins;
  });
  return { states, fields };
}

/** On a large dense model, the dense annealer does the descent, which spares it neighbour lists. */
function descendQuickly(model: Model, spins: Int8Array): Tracker {
  if (isPairwise(model) && isLargeAndDense(model)) {
    const annealer = new Annealer(model, "dense");
    annealer.restart(streamKey("scale"), spins);
    for (let pass = 0; pass < MAX_DESCENT_SWEEPS && annealer.sweep(Infinity); pass++) requireTime();
    spins.set(annealer.state(0));
  }
  return descend(model, spins);
}

/** A few local minima. The first is also the answer if a search runs out of time in its set-up. */
export const localMinimaOf: (model: Model) => Probes = memoize((model) =>
  probe(model, descendQuickly)
);

/** Each site's linear term, and the root mean square of its field from the other terms. */
function fieldsFromTerms(
  { size, spinTerms: { start, sites, weights } }: TermModel,
): { linear: Float64Array; coupled: Float64Array } {
  let largest = 0;
  for (let term = 0; term < weights.length; term++) {
    largest = Math.max(largest, Math.abs(weights[term]));
  }
  const linear = new Float64Array(size), coupled = new Float64Array(size);
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    const from = start[term], to = start[term + 1], square = (weights[term] / largest) ** 2;
    if (to - from === 1) linear[sites[from]] = weights[term];
    else for (let k = from; k < to; k++) coupled[sites[k]] += square;
  }
  for (let site = 0; site < size; site++) coupled[site] = largest * Math.sqrt(coupled[site]);
  return { linear, coupled };
}

/** A quantile of the values above `floor`. Evenly spaced ones are enough in a large model. */
function quantileAbove(
  values: ArrayLike<number>,
  share: number,
  floor: number = 0,
): number | undefined {
  const stride = Math.ceil(values.length / MAX_PROBES) | 1;
  const subsample: number[] = [];
  for (let k = 0; k < values.length; k += stride) {
    if (values[k] > floor && values[k] < Infinity) subsample.push(values[k]);
  }
  return quantile(subsample, share);
}

/**
 * The typical field of a polynomial. Linear terms raise no barriers, so it comes from the
 * couplings. But in the minima of an independent set or an assignment, most sites are pinned: they
 * follow a linear term that outweighs their couplings. Random states then say nothing, and a
 * minimum melts as soon as the fields of the few other sites cannot hold them.
 */
function typicalFieldOf(model: TermModel): number | undefined {
  const { size } = model, { linear, coupled } = fieldsFromTerms(model);
  const typical = quantileAbove(coupled, 0.9), { states, fields } = localMinimaOf(model);
  const unpinned: number[] = [];
  for (const [state, spins] of states.entries()) {
    for (let site = 0; site < size; site++) {
      if (-linear[site] * spins[site] > coupled[site]) continue;
      if (unpinned.push(fields[state * size + site]) > SPARSE_SHARE * fields.length) return typical;
    }
  }
  if (typical === undefined) return undefined;
  return Math.min(typical, quantileAbove(unpinned, 0.9, typical / MAX_DYNAMIC_RANGE) ?? typical);
}

export const energyScaleOf: (model: Model) => EnergyScale = memoize((model) => {
  const fromTerms = model instanceof TermModel ? typicalFieldOf(model) : undefined;
  const typicalField = Math.max(
    fromTerms ?? quantileAbove(probe(model, trackerOf).fields, 0.75) ?? 1,
    1e-280,
  );
  // The weights alone would miss a small objective under large penalties, which cancel.
  const { fields } = localMinimaOf(model);
  const weakField = quantileAbove(fields, 0.03, typicalField / MAX_DYNAMIC_RANGE);
  return { typicalField, weakField: Math.min(typicalField, weakField ?? typicalField) };
});

/**
 * Whether a pairwise model has couplings that act as constraints. One of them must be comparable
 * to the whole field that holds an ordinary spin. The weights must also have finer steps than that
 * coupling, since those are what single flips freeze too early to resolve.
 */
export function hasPenalties(model: TermModel): boolean {
  const { largestCoupling, unit } = structureOf(model);
  if (largestCoupling <= 1.5 * unit) return false;
  const medianField = quantileAbove(localMinimaOf(model).fields, 0.5) ?? 0;
  return 4 * largestCoupling >= Math.min(medianField, energyScaleOf(model).typicalField);
}
