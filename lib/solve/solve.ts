import { wallClock, withDeadline } from "../base/deadline.ts";
import { displayAs, round } from "../base/display.ts";
import { runPool } from "../base/pool.ts";
import { isBuiltIn } from "../models/clauses.ts";
import { toState } from "../models/state.ts";
import { type ClassicalSystem, kindOf, searchable } from "../systems/system.ts";
import { pack } from "../systems/transfer.ts";
import { MAX_READS, quotasFor, sweepsFor } from "./budget.ts";
import { ResultCollector } from "./collector.ts";
import { descended, prepareFallback } from "./fallback.ts";
import { Problem, scoreLowerBound } from "./objective.ts";
import { batchSizeOf, firstMethod, plansFor } from "./plans.ts";
import { SOLVE_TASK } from "./reads.ts";
import { parseRequest } from "./request.ts";
import { solveTable } from "./table.ts";
import type { SolveOptions, SolveResult } from "./types.ts";

function causeOfStop(
  { signal, time }: SolveOptions,
  { wasCut, meetsTarget, endedAtOptimum }: Record<
    "wasCut" | "meetsTarget" | "endedAtOptimum",
    boolean
  >,
): SolveResult["stoppedBy"] {
  if (!wasCut && !endedAtOptimum) return null;
  if (meetsTarget) return "target";
  if (endedAtOptimum) return "optimum";
  if (signal?.aborted) return "signal";
  // A read's running energy may meet the target while its exact objective misses it by rounding.
  return time === undefined ? "target" : "time";
}

/**
 * Looks for the lowest energy of a model, the largest cut of a graph, or the fewest violated
 * clauses, on all cores. A small model is solved exactly. The same seed gives the same result,
 * unless the search is stopped.
 *
 * @example
 * ```ts
 * import { polynomial, solve } from "@rrr/monte-carlo";
 *
 * const qubo = polynomial([[[0], -1], [[1], -1], [[0, 1], 3]], { vartype: "binary" });
 * const { objective, state } = await solve(qubo, { seed: 1 });
 * ```
 */
export async function solve(
  system: ClassicalSystem,
  options: SolveOptions = {},
): Promise<SolveResult> {
  const started = wallClock();
  const model = searchable("solve", system);
  const request = parseRequest(model, options), { time = Infinity, solutions = 0, seed } = request;
  const problem = new Problem(model, request.maximize), { minimised } = problem;
  const targetScore = problem.scoreAtTarget(request.target);
  const initial = request.initial && problem.scored(toState(kindOf(model), request.initial));

  const lowerBound = scoreLowerBound(minimised);
  const startsAtTarget = initial !== undefined && initial.score <= targetScore;
  const searches = !startsAtTarget && request.sweeps !== 0;
  const { fallback, deadline, cutoff } = prepareFallback(problem, {
    ...{ started, initial, seed, states: 1 + solutions },
    time: searches ? time : Infinity,
  });

  const timeToFill = sweepsFor(minimised, request) === undefined ? time : undefined;
  const hasDefaultBudget = (request.time ?? request.sweeps ?? request.reads) === undefined;
  const plans = startsAtTarget
    ? undefined
    : withDeadline(cutoff, () => plansFor(minimised, { ...request, timeToFill, hasDefaultBudget }));
  const collector = new ResultCollector({ solutions, started });
  let count = Infinity;
  if (plans) {
    const quotas = quotasFor(minimised, plans, request);
    count = quotas?.reduce((sum, { pieces }) => sum + pieces, 0) ??
      Math.ceil(MAX_READS / batchSizeOf(plans[0]));
    // Only an open-ended search stops at the lower bound. Any other makes all its sweeps.
    const readTarget = quotas ? targetScore : Math.max(targetScore, lowerBound);
    // A worker must repeat this thread's set-up, so it helps only if enough time is left.
    const isWorthSharing = count > 1 && deadline - wallClock() > 2 * (wallClock() - started);
    await runPool(SOLVE_TASK, {
      job: {
        ...{ model: pack(minimised), plans, quotas, solutions, time, deadline, cutoff },
        ...{ readTarget, searchTarget: solutions > 1 ? targetScore : readTarget, initial, seed },
        usesClusterDescent: request.sweeps === undefined,
      },
      count,
      jobs: isWorthSharing && kindOf(minimised).isPortable ? request.jobs : 1,
      signal: request.signal,
      onReport(report, index): void {
        collector.add(report, index);
        const fraction = Math.max(collector.pieces / count, (wallClock() - started) / time);
        const best = collector.bestScore < Infinity
          ? problem.objectiveAt(collector.bestScore)
          : undefined;
        request.onProgress?.(Math.min(1, fraction), best);
      },
    });
  }
  const wasCut = collector.pieces < count || collector.stopped;
  const substitute = wasCut ? fallback : initial;
  if (!collector.best || substitute && substitute.score < collector.best.state.score) {
    collector.addFallback(
      substitute!,
      plans?.[0] ?? { method: firstMethod(request), schedule: {} },
    );
  }
  const listingDeadline = started + Math.max(1.05 * time, time + 0.05);
  // A read that was cut short, or a crossover, may have left a state that is no local minimum.
  if (wasCut && searches && plans && collector.best!.state !== fallback) {
    const { state, plan } = collector.best!, lower = descended(problem, state, listingDeadline);
    if (lower !== state) collector.addFallback(lower, plan);
  }

  const { states, records } = collector, { method, schedule } = collector.best!.plan;
  const best = states[0] ?? collector.best!.state;
  const proven = collector.isOptimal || best.score <= lowerBound || model.size === 0;
  const stoppedBy = causeOfStop(request, {
    wasCut,
    meetsTarget: best.score <= targetScore,
    // Only an open-ended search ends at an optimum, and one for many solutions goes on even then.
    endedAtOptimum: proven && timeToFill !== undefined && (solutions <= 1 || !wasCut),
  });
  const ranOut = stoppedBy === "time" && collector.maxSweeps === 0;
  const listed = states.flatMap((state, rank) =>
    rank === 0 || wallClock() < listingDeadline
      ? [{ ...problem.solutionOf(state), count: state.count }]
      : []
  );
  const shortfall = method === "exact"
    ? `Only some of the states could be evaluated in ${time} s`
    : `Not one sweep fits in ${time} s, so the state is valid but hardly optimised`;
  const warnings = [
    ranOut && `${shortfall}. Allow more time.`,
    listed.length < states.length &&
    `There was time to list only ${listed.length} of the ${states.length} solutions.`,
  ].filter((warning) => warning !== false);
  const result: SolveResult = {
    ...problem.solutionOf(best),
    spins: best.spins,
    objectives: collector.scores.map((score) => problem.objectiveAt(score)),
    ...solutions > 0 && { solutions: listed },
    ...request.trace && {
      trace: records.map(({ seconds, score }) => ({
        seconds: round(seconds, 6),
        objective: problem.objectiveAt(score),
      })),
    },
    seconds: wallClock() - started,
    sweeps: collector.maxSweeps,
    method,
    schedule,
    stopped: stoppedBy !== null,
    stoppedBy,
    proven,
    warnings,
    seed,
  };
  const named = isBuiltIn(model) ? model : kindOf(model).search;
  return displayAs(result, () => solveTable(result, named?.objective ?? "energy"));
}
