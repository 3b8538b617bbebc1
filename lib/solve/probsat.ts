import { stream } from "../base/random.ts";
import { formulaOf } from "../models/clauses.ts";
import { HARD, softTotalOf } from "../models/formula.ts";
import { randomSpins } from "../models/state.ts";
import { Assignment } from "./assignment.ts";
import { finishByDescent } from "./descent.ts";
import type { Search, SearchResult } from "./search.ts";

/** The number of literals visited between two checks of the clock. */
const WORK_PER_CLOCK_CHECK = 2 ** 16;
/** Weighted break counts are tabulated in steps of 1/8, up to 32. */
const STEPS_PER_BREAK = 8, LAST_ENTRY = 32 * STEPS_PER_BREAK;
/** probSAT's base c_b for clauses of 4, 5, 6 and more literals. A flip has weight c_b^−breaks. */
const BASES = [2.85, 3.7, 5.1, 5.4];
/** Breaking a hard clause counts as breaking this many soft ones. */
const HARD_BREAKS = 4;
/**
 * In this last share of a read the search grows greedier: its weights are raised to a power that
 * rises from 1 to `MAX_GREED`.
 */
const COOLING_SHARE = 0.5, MAX_GREED = 3;

/**
 * Balint and Schöning's flip weights by break count: a polynomial table for clauses of up to 3
 * literals, followed by an exponential one for each of `BASES`.
 */
function flipWeightsAt(greed: number): Float64Array[] {
  return [0, ...BASES].map((base) =>
    new Float64Array(LAST_ENTRY + 1).map((_, step) =>
      base
        ? base ** (-greed * step / STEPS_PER_BREAK)
        : (0.9 + step / STEPS_PER_BREAK) ** (-2.06 * greed)
    )
  );
}

/** The tables for rising greed. They are built on first use, so other commands do not pay. */
let stages: Float64Array[][] | undefined;

/**
 * The method `walk`, which is probSAT: pick a violated clause, a hard one if there is any, and flip
 * one of its variables, preferring those that break few clauses. A sweep is N flips.
 */
export function* probSat(
  { model, sweeps, name, initial, targetEnergy, incumbent, isOver, timeUsed }: Search,
): Generator<number, SearchResult> {
  const { size } = model, formula = formulaOf(model)!, random = stream(name);
  const state = new Assignment(formula, initial?.slice() ?? randomSpins(model, random));
  const { clauses: { literals, start, weights, first }, hard, soft, hardBreaks, softBreaks } =
    state;
  const softCount = weights.reduce((count, weight) => count + Number(weight !== HARD), 0);
  const hardWeight = HARD_BREAKS * softTotalOf(formula) / softCount || 1,
    cumulative = new Float64Array(size);
  stages ??= Array.from({ length: 9 }, (_, k) => flipWeightsAt(1 + k / 8 * (MAX_GREED - 1)));
  let flips = 0, work = 0, flipWeights = stages[0];
  while (
    flips < sweeps * size && hard.length + soft.length > 0 && state.bestEnergy > targetEnergy
  ) {
    const violated = hard.length > 0 ? hard : soft;
    const clause = violated.items[random.bits() * 2 ** -32 * violated.length | 0];
    const from = start[clause], length = start[clause + 1] - from;
    // Break counts are measured in units of this clause's weight.
    const isHard = weights[clause] === HARD, perHard = STEPS_PER_BREAK * (isHard ? 1 : HARD_BREAKS);
    const perSoft = STEPS_PER_BREAK / (isHard ? hardWeight : weights[clause]);
    const table = flipWeights[Math.min(Math.max(0, length - 3), BASES.length)];
    let sum = 0, chosen = 0;
    for (let k = 0; k < length; k++) {
      const site = Math.abs(literals[from + k]) - 1;
      const breaks = perHard * hardBreaks[site] + perSoft * softBreaks[site];
      cumulative[k] = sum += table[Math.min(LAST_ENTRY, breaks + 0.5) | 0];
    }
    for (const draw = random.bits() * 2 ** -32 * sum; cumulative[chosen] < draw;) chosen++;
    const site = Math.abs(literals[from + chosen]) - 1;
    state.flip(site);
    flips++;
    if ((work += length + first[site + 1] - first[site]) < WORK_PER_CLOCK_CHECK) continue;
    work = 0;
    incumbent.offer(state.bestEnergy, state.best);
    const progress = Math.max(flips / (sweeps * size), timeUsed());
    if (isOver() || progress >= 1) break;
    flipWeights =
      stages[Math.max(0, Math.ceil((1 - (1 - progress) / COOLING_SHARE) * (stages.length - 1)))];
    yield flips / size;
  }
  const sweepsDone = Math.floor(flips / size);
  if (hard.length + soft.length > 0) {
    return finishByDescent(model, { spins: state.best, sweeps: sweepsDone });
  }
  return { states: [state.best], sweeps: sweepsDone || 1, isOptimal: true };
}
