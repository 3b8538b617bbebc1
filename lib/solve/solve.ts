import { before, wallClock } from "../base/deadline.ts";
import { displayAs, round } from "../base/display.ts";
import { runPool } from "../base/pool.ts";
import { isBuiltIn } from "../models/clauses.ts";
import { type Model, requireModel } from "../models/model.ts";
import { toState } from "../models/state.ts";
import { kindOf } from "../systems/system.ts";
import { pack } from "../systems/transfer.ts";
import { readsFor, sweepsFor } from "./effort.ts";
import { lowestScore, Problem } from "./objective.ts";
import { firstMethod, plansFor, widthOf } from "./plans.ts";
import { SOLVE_TASK } from "./reads.ts";
import { parseRequest } from "./request.ts";
import { standBy } from "./standby.ts";
import { solveTable } from "./table.ts";
import { Tally } from "./tally.ts";
import type { SolveOptions, SolveResult } from "./types.ts";

/**
 * Looks for the lowest energy of a model, the largest cut of a graph, or the fewest violated
 * clauses, on all cores. The same seed gives the same result, unless the search is stopped.
 *
 * @example
 * ```ts
 * import { polynomial, solve } from "@rrr/monte-carlo";
 *
 * const qubo = polynomial([[[0], -1], [[1], -1], [[0, 1], 3]], { vartype: "binary" });
 * const { objective, state } = await solve(qubo, { seed: 1 });
 * ```
 */
export async function solve(model: Model, options: SolveOptions = {}): Promise<SolveResult> {
  const started = wallClock();
  requireModel("solve", model);
  const request = parseRequest(model, options), { time = Infinity, solutions = 0, seed } = request;
  const problem = new Problem(model, request.maximize), { minimised } = problem;
  const goal = problem.goalAt(request.target);
  const initial = request.initial && problem.counted(toState(kindOf(model), request.initial));

  const isMet = initial !== undefined && initial.score <= goal;
  const { standby, deadline, cutoff } = standBy(problem, {
    ...{ started, initial, seed, states: 1 + solutions },
    time: isMet || request.sweeps === 0 ? Infinity : time,
  });

  const sweeps = sweepsFor(minimised, request), openTime = sweeps === undefined ? time : undefined;
  const plans = isMet
    ? undefined
    : before(cutoff, () => plansFor(minimised, { ...request, openTime }));
  const tally = new Tally({ solutions, started });
  let count = Infinity;
  if (plans) {
    const width = widthOf(plans[0]), reads = readsFor(minimised, { ...request, width });
    count = Math.ceil(reads / width);
    // Only an open-ended search stops at a bound: one that was asked for so many sweeps makes them.
    const enough = openTime ? Math.max(goal, lowestScore(minimised)) : goal;
    // A worker has to set up as this thread did.
    const isWorthSharing = deadline - wallClock() > 2 * (wallClock() - started);
    await runPool(SOLVE_TASK, {
      job: {
        ...{ model: pack(minimised), plans, sweeps, reads, solutions, time, deadline, cutoff },
        ...{ enough, target: solutions > 1 ? goal : enough, initial, seed },
        polishes: request.sweeps === undefined,
      },
      count,
      jobs: kindOf(minimised).isPortable && isWorthSharing ? request.jobs : 1,
      signal: request.signal,
      onReport(report, index): void {
        tally.add(report, index);
        const fraction = Math.max(tally.pieces / count, (wallClock() - started) / time);
        const best = tally.lowest < Infinity ? problem.objectiveAt(tally.lowest) : undefined;
        request.onProgress?.(Math.min(1, fraction), best);
      },
    });
  }
  const stopped = tally.pieces < count || tally.stopped;
  const ranOut = stopped && tally.mostSweeps === 0 && wallClock() >= deadline;
  const fallback = stopped ? standby : initial;
  if (!tally.best || fallback && fallback.score < tally.best.state.score) {
    tally.settleFor(fallback!, plans?.[0] ?? { method: firstMethod(request), schedule: {} });
  }

  const { states, records } = tally, { method, schedule } = tally.best!.plan;
  const best = states[0] ?? tally.best!.state;
  const late = started + Math.max(1.05 * time, time + 0.05);
  const listed = states.flatMap((state, rank) =>
    rank === 0 || wallClock() < late ? [{ ...problem.solutionOf(state), count: state.count }] : []
  );
  const warnings = [
    ranOut && best.score > goal &&
    `Not one sweep fits in ${time} s, so the state is valid but hardly optimised. Allow more time.`,
    listed.length < states.length &&
    `There was time to list only ${listed.length} of the ${states.length} solutions.`,
  ].filter((warning) => warning !== false);
  const result: SolveResult = {
    ...problem.solutionOf(best),
    spins: best.spins,
    objectives: tally.scores.map((score) => problem.objectiveAt(score)),
    ...solutions > 0 && { solutions: listed },
    ...request.trace && {
      trace: records.map(({ seconds, score }) => ({
        seconds: round(seconds, 6),
        objective: problem.objectiveAt(score),
      })),
    },
    seconds: wallClock() - started,
    sweeps: tally.mostSweeps,
    method,
    schedule,
    stopped,
    warnings,
    seed,
  };
  return displayAs(result, () => solveTable(result, isBuiltIn(model) ? model.objective : "energy"));
}
