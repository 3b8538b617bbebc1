import { stream } from "../base/random.ts";
import { formulaOf } from "../models/clauses.ts";
import { HARD, softTotalOf } from "../models/formula.ts";
import { randomSpins } from "../models/state.ts";
import { Assignment } from "./assignment.ts";
import { finish, type Found, type Search } from "./search.ts";

/** The literals visited between two looks at the clock. */
const WORK_PER_LOOK = 2 ** 16;
/** Breaks are looked up in steps of 1/8, up to 32. */
const STEPS = 8, ENTRIES = 32 * STEPS;
/** By the length of a clause, from 4 on: the odds against each break. */
const BASES = [2.85, 3.7, 5.1, 5.4];
/** A hard clause counts as so many soft ones. */
const HARD_BREAKS = 4;
/** For this last share of a read, the walk grows greedier, up to so many times. */
const COOLING = 0.5, SHARPEST = 3;

/** Balint and Schöning's weights, for clauses of up to 3 literals, and for longer ones. */
function oddsAt(sharpness: number): Float64Array[] {
  return [0, ...BASES].map((base) =>
    new Float64Array(ENTRIES + 1).map((_, step) =>
      base ? base ** (-sharpness * step / STEPS) : (0.9 + step / STEPS) ** (-2.06 * sharpness)
    )
  );
}

/** Ever sharper, and made at the first walk, so that other commands do not pay for them. */
let stages: Float64Array[][] | undefined;

/**
 * Focused search (probSAT): take a violated clause, a hard one if there is any, and flip one of its
 * variables, the likelier the less that breaks. A sweep is N flips.
 */
export function* walk(
  { model, sweeps, name, initial, enough, lowest, isOver, timeUsed }: Search,
): Generator<number, Found> {
  const { size } = model, formula = formulaOf(model)!, random = stream(name);
  const state = new Assignment(formula, initial?.slice() ?? randomSpins(model, random));
  const { clauses: { literals, start, weights, first }, hard, soft, hardBreaks, softBreaks } =
    state;
  const softCount = weights.reduce((count, weight) => count + Number(weight !== HARD), 0);
  const hardWeight = HARD_BREAKS * softTotalOf(formula) / softCount || 1,
    sums = new Float64Array(size);
  stages ??= Array.from({ length: 9 }, (_, k) => oddsAt(1 + k / 8 * (SHARPEST - 1)));
  let flips = 0, work = 0, odds = stages[0];
  while (flips < sweeps * size && hard.length + soft.length > 0 && state.lowest > enough) {
    const violated = hard.length > 0 ? hard : soft;
    const clause = violated.items[random.bits() * 2 ** -32 * violated.length | 0];
    const from = start[clause], length = start[clause + 1] - from;
    // Breaks are counted in clauses like this one.
    const isHard = weights[clause] === HARD, perHard = STEPS * (isHard ? 1 : HARD_BREAKS);
    const perSoft = STEPS / (isHard ? hardWeight : weights[clause]);
    const table = odds[Math.min(Math.max(0, length - 3), BASES.length)];
    let sum = 0, chosen = 0;
    for (let k = 0; k < length; k++) {
      const site = Math.abs(literals[from + k]) - 1;
      const breaks = perHard * hardBreaks[site] + perSoft * softBreaks[site];
      sums[k] = sum += table[Math.min(ENTRIES, breaks + 0.5) | 0];
    }
    for (const draw = random.bits() * 2 ** -32 * sum; sums[chosen] < draw;) chosen++;
    const site = Math.abs(literals[from + chosen]) - 1;
    state.flip(site);
    flips++;
    if ((work += length + first[site + 1] - first[site]) < WORK_PER_LOOK) continue;
    work = 0;
    lowest.offer(state.lowest, state.best);
    const progress = Math.max(flips / (sweeps * size), timeUsed());
    if (isOver() || progress >= 1) break;
    odds = stages[Math.max(0, Math.ceil((1 - (1 - progress) / COOLING) * (stages.length - 1)))];
    yield flips / size;
  }
  const made = Math.floor(flips / size);
  if (hard.length + soft.length > 0) return finish(model, { spins: state.best, sweeps: made });
  return { states: [state.best], sweeps: made || 1, isSolved: true };
}
