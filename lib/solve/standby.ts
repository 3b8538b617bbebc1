// The answer that stands by under a time limit, in case setting up a search takes too long.
import { before, heedDeadline, wallClock } from "../base/deadline.ts";
import { type Random, stream } from "../base/random.ts";
import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { labelsOf, randomSpins } from "../models/state.ts";
import type { Problem } from "./objective.ts";
import type { Counted } from "./solutions.ts";

/** Setting up takes between these many passes over the terms, and for each site as long as so many terms. */
const QUICKEST_SETUP = 15, SLOWEST_SETUP = 50, TERMS_PER_SITE = 250;
/** A step of the descent, and the recount after it, take about so many. */
const ONE_STEP = 3;
/** The share of the time for the standby, where the search may or may not fit. */
const SHARE = 0.15;
/** Flipping every spin that gains by itself would overshoot. */
const DAMPING = 0.5;
/** Descents and recounts may run over a time limit by this share of it, or these seconds. */
const GRACE_SHARE = 0.03, GRACE_SECONDS = 0.03;
/** A model with so few sites and couplings is set up in no time, and needs no standby. */
const SMALL = 2 ** 12;
/** The most time that is kept for labelling solutions, which may never be found. */
const LABELLING_SHARE = 0.25;
/** About how long one entry of a result's `state` takes. */
const SECONDS_PER_NUMBER = 5e-8, SECONDS_PER_NAME = 1e-6;

/** The flip costs of all sites, from one pass over the terms as they were written. */
function flipCosts({ size, vartype, written }: TermModel["data"], spins: Int8Array): Float64Array {
  const { start, sites, weights } = written, slopes = new Float64Array(size);
  const isSpin = vartype === "spin", values = isSpin ? spins : spins.map((spin) => spin + 1 >> 1);
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    const from = start[term], to = start[term + 1];
    if (to - from === 2) {
      slopes[sites[from]] += weights[term] * values[sites[from + 1]];
      slopes[sites[from + 1]] += weights[term] * values[sites[from]];
      continue;
    }
    for (let k = from; k < to; k++) {
      let product = weights[term];
      for (let other = from; other < to; other++) if (other !== k) product *= values[sites[other]];
      slopes[sites[k]] += product;
    }
  }
  for (let site = 0; site < size; site++) slopes[site] *= (isSpin ? -2 : -1) * spins[site];
  return slopes;
}

/**
 * A descent that needs no tables: each pass flips some of the spins that would gain. It gets the
 * more of the `time` the fewer passes, of `pass` seconds each, fit in it. Undefined if it gets none.
 */
function roughDescent(
  model: Model,
  start: Int8Array,
  { time, pass, random }: { time: number; pass: number; random: Random },
): Int8Array | undefined {
  if (!(model instanceof TermModel) || time < ONE_STEP * pass) return undefined;
  const sparseness = model.size / model.data.written.weights.length;
  if (time > (SLOWEST_SETUP + TERMS_PER_SITE * sparseness) * pass) return undefined;
  const end = wallClock() +
    (time < QUICKEST_SETUP * pass ? time - pass : Math.max(SHARE * time, ONE_STEP * pass));
  const spins = start.slice();
  for (let gains = true; gains && wallClock() < end;) {
    gains = false;
    before(end, () => flipCosts(model.data, spins))?.forEach((cost, site) => {
      gains ||= cost < 0;
      if (cost < 0 && random.bits() < DAMPING * 2 ** 32) spins[site] = -spins[site];
    });
  }
  return spins;
}

export interface Limits {
  /** When reads end, on the clock of {@linkcode wallClock}. */
  deadline: number;
  /** When even set-up, descents and recounts are given up. */
  cutoff: number;
}

/** The standby, and limits that leave the time to recount a read and label so many `states`. */
export function standBy(
  problem: Problem,
  { started, time, initial, states, seed }: {
    started: number;
    time: number;
    initial?: Counted;
    states: number;
    seed: number;
  },
): Limits & { standby?: Counted } {
  if (time === Infinity) return { deadline: time, cutoff: time, standby: initial };
  const { minimised: model } = problem, random = stream(seed, "standby");
  if (model instanceof TermModel && model.size + model.data.written.sites.length <= SMALL) {
    return { deadline: started + time, cutoff: Infinity, standby: initial };
  }
  const spins = initial?.spins ?? randomSpins(model, random), counting = wallClock();
  const start = problem.counted(spins), pass = wallClock() - counting;
  const perLabel = typeof labelsOf(problem.model).at(-1) === "number"
    ? SECONDS_PER_NUMBER
    : SECONDS_PER_NAME;
  const one = model.size * perLabel,
    labelling = Math.min(states * one, one + LABELLING_SHARE * time);
  const cutoff = started + time - pass - labelling;
  const limits = {
    deadline: cutoff - pass,
    cutoff: cutoff + Math.max(GRACE_SECONDS, GRACE_SHARE * time),
  };
  const descended = roughDescent(model, spins, { time: cutoff - wallClock(), pass, random });
  const rough = descended ? problem.counted(descended) : start;
  return { ...limits, standby: rough.score < start.score ? rough : start };
}
