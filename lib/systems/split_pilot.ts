// Whether RRR should split a polynomial into E_s and E_d, and at which threshold. All costs are
// counted in attempts of Metropolis, so the answer is the same on every machine.
// @ts-types="@types/d3-array"
import { least, sum } from "d3-array";
import { memoize, memoizeAt } from "../base/memoize.ts";
import { KernelEngine } from "../kernels/kernel_engine.ts";
import { eachPair } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { partsAt } from "../models/split.ts";
import { spaceOf } from "../models/state.ts";
import { structureOf } from "../models/structure.ts";
import { tuningAt } from "../samplers/engine.ts";
import { BKL_COST, pilotAcceptance, pilotState } from "./pilot.ts";

/** What an attempt of RRR costs, and what it costs more for each partner of a spin in E_s. */
const ATTEMPT_COST = { fixed: 20, perPartner: 5 };
/** With fewer partners than this in all, BKL's move costs too little for a split to beat it. */
const LEAST_DEGREE = 16;
/** E_s may hold at most this share of the couplings. Beyond it, BKL is about as good. */
const LARGEST_SHARE = 1 / 4;
/**
 * A move that E_s opposes and E_d favours is proposed too rarely, by the factor exp(β |ΔE_d|). So
 * the root mean square of β ΔE_d may be at most this.
 */
const LARGEST_DENSE_ACTION = 3;
/** RRR must promise this many times the moves per second, since more of its moves are undone. */
const LEAST_GAIN = 2.5;

interface Candidate {
  threshold: number;
  /** The mean number of a spin's partners in E_s. */
  partners: number;
  /** The root mean square of ΔE_d in a random state. */
  denseCost: number;
}

/** The powers of two that leave E_s sparse but not empty, from the highest down. */
const candidatesOf = memoize((model: TermModel): Candidate[] => {
  const { largestCoupling, degree } = structureOf(model), { start, weights } = model.spinTerms;
  let top = 2 ** Math.round(Math.log2(largestCoupling));
  if (top > largestCoupling) top /= 2;
  // Bin k holds the couplings from top / 2ᵏ up to twice that, and the last bin all smaller ones.
  const scale = 2 ** 30 / top, counts = new Float64Array(33), squares = new Float64Array(33);
  for (let term = 0; term < weights.length; term++) {
    if (start[term + 1] - start[term] === 1) continue;
    const bin = Math.clz32(Math.abs(weights[term]) * scale) - 1;
    counts[bin] += 2 / model.size;
    squares[bin] += 2 * weights[term] ** 2 / model.size;
  }
  return Array.from({ length: 31 }, (_, bin) => ({
    threshold: top / 2 ** bin,
    partners: sum(counts.subarray(0, bin + 1)),
    denseCost: 2 * Math.sqrt(sum(squares.subarray(bin + 1))),
  })).filter(({ partners }, bin) => counts[bin] > 0 && partners <= LARGEST_SHARE * degree);
});

function attemptCost({ partners }: Candidate): number {
  return ATTEMPT_COST.fixed + ATTEMPT_COST.perPartner * partners;
}

/** The root mean square of ΔE_d in one state, where weak couplings may add up coherently. */
function denseCostIn(model: TermModel, threshold: number, spins: Int8Array): number {
  const fields = new Float64Array(model.size);
  eachPair(model, (weight) => Math.abs(weight) < threshold ? weight : 0, (site, other, weight) => {
    fields[site] += weight * spins[other];
  });
  return 2 * Math.sqrt(sum(fields, (field) => field ** 2) / model.size);
}

function pilot(model: TermModel, beta: number): number {
  const best = least(
    candidatesOf(model).filter(({ denseCost }) => beta * denseCost <= LARGEST_DENSE_ACTION),
    // The second factor estimates the attempts that the dense part makes necessary for one move.
    (candidate) => attemptCost(candidate) * (1 + beta * candidate.denseCost),
  );
  if (!best) return 0;
  const { threshold } = best, tuning = tuningAt(beta), { degree } = structureOf(model);
  const metropolis = new KernelEngine(model, { sampler: "metropolis", replicas: 1 });
  metropolis.spins.set(pilotState(spaceOf(model)));
  const acceptance = pilotAcceptance(metropolis, tuning, { fewestAttempts: 2 ** 17 });
  // The cost of an accepted move, without that of updating the fields, which all samplers pay.
  const rivalCost = Math.min(1 / acceptance, BKL_COST * (1 + degree));
  if (rivalCost < LEAST_GAIN * attemptCost(best)) return 0;
  const { sparse } = partsAt(model, threshold);
  const rrr = new KernelEngine(model, { sampler: "rrr", replicas: 1, sparse });
  rrr.spins.set(metropolis.spins);
  const cost = attemptCost(best) /
    pilotAcceptance(rrr, tuning, { sweeps: 8, fewestAttempts: 2 ** 15 });
  const isWeak = beta * denseCostIn(model, threshold, rrr.spins) <= LARGEST_DENSE_ACTION;
  return isWeak && rivalCost >= LEAST_GAIN * cost ? threshold : 0;
}

/** The threshold at which RRR beats Metropolis and BKL on a pairwise model, or else 0. */
export const worthwhileSplit: (model: TermModel, beta: number) => number = memoizeAt(
  (model, beta) => structureOf(model).degree < LEAST_DEGREE ? 0 : pilot(model, beta),
  { most: 1024 },
);
