// Under a time limit, setting up the search of a large model may take all the time. This file
// prepares a fallback solution for that case, and sets the deadlines. Its unit of time is a pass:
// one evaluation of all the terms.
import { heedDeadline, wallClock, withDeadline } from "../base/deadline.ts";
import { type Random, stream } from "../base/random.ts";
import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { labelsOf, randomSpins } from "../models/state.ts";
import { descend } from "./descent.ts";
import { localMinimaOf } from "./energy_scale.ts";
import type { Problem } from "./objective.ts";
import type { ScoredState } from "./solutions.ts";

/**
 * With its neighbour lists, a descent takes at least this many passes, and each site adds the time
 * of so many terms.
 */
const PASSES_PER_DESCENT = 8, TERMS_PER_SITE = 10;
/** A pass that took longer than this for each term was disturbed, and predicts nothing. */
const SECONDS_PER_TERM = 1e-8;
/** One step of the descent and the evaluation after it take about this many passes. */
const PASSES_PER_STEP = 3;
/** The probability of making each downhill flip. Making all of them at once would overshoot. */
const FLIP_PROBABILITY = 0.5;
/** Final descents and evaluations may overrun the limit by this share of it, or these seconds. */
const GRACE_SHARE = 0.03, GRACE_SECONDS = 0.03;
/** A model with at most this many sites and couplings is set up at once, and needs no fallback. */
const SMALL_MODEL = 2 ** 12;
/** The largest share of the time that is reserved for labelling the further solutions. */
const LABELLING_SHARE = 0.25;
/** The approximate time to write one entry of a result's `state`, by the type of its label. */
const SECONDS_PER_NUMBER = 5e-8, SECONDS_PER_NAME = 1e-6;

function isSmall(model: Model): boolean {
  if (!(model instanceof TermModel)) return false;
  const { start, sites } = model.data.written;
  if (model.size + sites.length > SMALL_MODEL) return false;
  // In spins, a product of k bits has 2ᵏ terms.
  return model.vartype === "spin" ||
    start.subarray(1).every((end, term) => 2 ** (end - start[term]) <= SMALL_MODEL);
}

/** The flip costs of all sites, from one pass over the terms as they were written. */
function flipCosts({ size, vartype, written }: TermModel["data"], spins: Int8Array): Float64Array {
  const { start, sites, weights } = written, gradient = new Float64Array(size);
  const isSpin = vartype === "spin", values = isSpin ? spins : spins.map((spin) => spin + 1 >> 1);
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    const from = start[term], to = start[term + 1];
    if (to - from === 2) {
      gradient[sites[from]] += weights[term] * values[sites[from + 1]];
      gradient[sites[from + 1]] += weights[term] * values[sites[from]];
      continue;
    }
    for (let k = from; k < to; k++) {
      let product = weights[term];
      for (let other = from; other < to; other++) if (other !== k) product *= values[sites[other]];
      gradient[sites[k]] += product;
    }
  }
  for (let site = 0; site < size; site++) gradient[site] *= (isSpin ? -2 : -1) * spins[site];
  return gradient;
}

/**
 * A damped parallel descent, which needs no set-up: each step flips a random half of the spins
 * whose flip would lower the energy. It ends short of a local minimum, so it runs only if `time` is
 * surely too short for a proper descent. Undefined otherwise, or if not even one step fits.
 */
function parallelDescent(
  model: Model,
  start: Int8Array,
  { time, passSeconds, random }: { time: number; passSeconds: number; random: Random },
): Int8Array | undefined {
  if (!(model instanceof TermModel) || time < PASSES_PER_STEP * passSeconds) return undefined;
  const terms = model.data.written.weights.length;
  const passes = PASSES_PER_DESCENT + TERMS_PER_SITE * model.size / terms;
  if (time > passes * Math.min(passSeconds, SECONDS_PER_TERM * terms)) return undefined;
  const end = wallClock() + time - passSeconds;
  const spins = start.slice();
  for (let improves = true; improves && wallClock() < end;) {
    improves = false;
    withDeadline(end, () => flipCosts(model.data, spins))?.forEach((cost, site) => {
      improves ||= cost < 0;
      if (cost < 0 && random.bits() < FLIP_PROBABILITY * 2 ** 32) spins[site] = -spins[site];
    });
  }
  return spins;
}

export interface Deadlines {
  /** When reads end, on the clock of {@linkcode wallClock}. */
  deadline: number;
  /** When even set-up, final descents and evaluations are abandoned. */
  cutoff: number;
}

/** The fallback solution, and deadlines that leave time to score a read and label the states. */
export function prepareFallback(
  problem: Problem,
  { started, time, initial, states, seed }: {
    started: number;
    time: number;
    initial?: ScoredState;
    states: number;
    seed: number;
  },
): Deadlines & { fallback?: ScoredState } {
  if (time === Infinity) return { deadline: time, cutoff: time, fallback: initial };
  // The stream's name is fixed, since another name would change what a seed gives.
  const { minimised: model } = problem, random = stream(seed, "standby");
  if (isSmall(model)) return { deadline: started + time, cutoff: Infinity, fallback: initial };
  const spins = initial?.spins ?? randomSpins(model, random), passStarted = wallClock();
  const start = problem.scored(spins), passSeconds = wallClock() - passStarted;
  const perLabel = typeof labelsOf(problem.model).at(-1) === "number"
    ? SECONDS_PER_NUMBER
    : SECONDS_PER_NAME;
  const secondsPerState = model.size * perLabel,
    labelling = Math.min(states * secondsPerState, secondsPerState + LABELLING_SHARE * time);
  const cutoff = started + time - passSeconds - labelling;
  const deadlines = {
    deadline: cutoff - passSeconds,
    cutoff: cutoff + Math.max(GRACE_SECONDS, GRACE_SHARE * time),
  };
  const candidates = [start];
  // In a QUBO with penalties, the state of zeros is often far better than a random one.
  if (model instanceof TermModel && model.vartype === "binary" && !initial) {
    candidates.push({ spins: new Int8Array(model.size).fill(-1), score: model.offset, count: 1 });
  }
  const rough = parallelDescent(model, spins, { time: cutoff - wallClock(), passSeconds, random });
  if (rough) candidates.push(problem.scored(rough));
  // The schedules need this local minimum too, so finding it first costs next to nothing.
  const minimum = wallClock() < cutoff &&
    withDeadline(deadlines.cutoff, () => localMinimaOf(model).states[0]);
  if (minimum) candidates.push(problem.scored(minimum.slice()));
  const best = candidates.reduce((a, b) => b.score <= a.score ? b : a);
  const needsDescent = minimum && best !== candidates.at(-1);
  return {
    ...deadlines,
    fallback: needsDescent ? descended(problem, best, deadlines.cutoff) : best,
  };
}

/** The state after as much of a descent as fits before `deadline`, or itself if none is lower. */
export function descended(problem: Problem, state: ScoredState, deadline: number): ScoredState {
  const spins = state.spins.slice();
  withDeadline(deadline, () => descend(problem.minimised, spins));
  if (spins.every((spin, site) => spin === state.spins[site])) return state;
  const lower = problem.scored(spins);
  return lower.score < state.score ? lower : state;
}
