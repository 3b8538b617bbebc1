import { displayAs, round, type Table } from "../base/display.ts";
import * as is from "../base/options.ts";
import { runPool } from "../base/pool.ts";
import { freshSeed } from "../base/random.ts";
import { type Model, requireModel } from "../models/model.ts";
import { isBuiltIn } from "../models/clauses.ts";
import { TermModel } from "../models/polynomial.ts";
import { GIVEN_STATE, stateKeys, toState } from "../models/state.ts";
import { isPortable, pack } from "../models/transfer.ts";
import { SAMPLERS } from "../samplers/engine.ts";

import { isCut, lowestScore, negated } from "./objective.ts";
import { type PieceResult, readsPerPiece, SOLVE_TASK, wallClock } from "./reads.ts";
import { type Plan, plansFor } from "./plans.ts";
import { METHODS, type SolveOptions, type SolveResult } from "./types.ts";

const DEFAULT_SWEEPS = 1000;
const MOST_READS = 1e7;
const SHOWN_VALUES = 24;

function range(
  expectation: string,
  holds: (from: number, to: number) => boolean,
): is.Rule<readonly [number, number] | undefined> {
  const isPair = (value: unknown): value is number[] =>
    Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
  return is.optional(
    is.rule(`two numbers, ${expectation}`, (value) => isPair(value) && holds(value[0], value[1])),
  );
}

const RULES = {
  method: is.optional(is.oneOf(["auto", ...METHODS]), "auto"),
  maximize: is.optional(is.flag, false),
  sweeps: is.optional(is.integer(0)),
  reads: is.optional(is.integer(1, MOST_READS)),
  time: is.optional(is.positive),
  target: is.optional(is.finite),
  initial: GIVEN_STATE,
  seed: is.optional(is.integer(0)),
  jobs: is.optional(is.integer(1, 1024)),
  signal: is.optional(is.signal),
  onProgress: is.optional(is.callback<SolveOptions["onProgress"]>()),
  betaRange: range("with 0 < hot ≤ cold", (hot, cold) => 0 < hot && hot <= cold),
  fieldRange: range("with strong ≥ weak > 0", (strong, weak) => 0 < weak && weak <= strong),
  gammaRange: range("with 0 ≤ loose ≤ tight", (loose, tight) => 0 <= loose && loose <= tight),
  replicas: is.optional(is.integer(1)),
  tau: is.optional(is.positive),
  sampler: is.optional(is.oneOf(SAMPLERS)),
};

function solveTable(result: SolveResult, objectiveName: string): Table {
  const { objective, objectives, state, sweeps, method, schedule, seconds, seed } = result;
  const entries = Object.entries(state),
    hits = objectives.filter((value) => value === objective).length;
  const values = entries.slice(0, SHOWN_VALUES).map(([label, value]) => `${label}=${value}`).join(
    " ",
  );
  const show = (value: unknown): string =>
    [value].flat().map((part) => typeof part === "number" ? round(part, 4) : part).join(" to ");
  return {
    caption: `${method}: ${objectives.length} reads of up to ${sweeps} sweeps in ${
      round(seconds, 2)
    } s, seed ${seed}`,
    rows: [
      [objectiveName, `${round(objective, 15)}, found by ${hits} of ${objectives.length} reads`],
      ...Object.entries(schedule).map(([name, value]) => [name, show(value)]),
      [
        "state",
        entries.length > SHOWN_VALUES ? `${values} ... (${entries.length} in all)` : values,
      ],
    ],
    notes: result.stopped ? ["Stopped by the time limit, the target or an interruption."] : [],
  };
}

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
export async function solve(original: Model, options: SolveOptions = {}): Promise<SolveResult> {
  const started = wallClock();
  requireModel("solve", original);
  const {
    method: asked,
    maximize,
    sweeps,
    reads: readsAsked,
    time = Infinity,
    target,
    initial,
    seed = freshSeed(),
    jobs,
    signal,
    onProgress,
    ...given
  } = is.parseOptions("solve", options, RULES);
  const model = maximize && !isCut(original) ? negated(original) : original;
  const sign = maximize || isCut(original) ? -1 : 1,
    toObjective = (score: number): number => sign * score + 0;

  const isTrivial = model.size === 0 || sweeps === 0 ||
    model instanceof TermModel && model.spinTerms.weights.length === 0;
  const fillsTime = time < Infinity && readsAsked === undefined && !isTrivial;
  const plans = plansFor(model, {
    method: asked,
    given,
    isOpenEnded: fillsTime && sweeps === undefined,
  });
  const width = readsPerPiece(model, plans[0]);
  const reads = readsAsked ?? (fillsTime ? MOST_READS : isTrivial ? 1 : width > 1 ? 2 * width : 8);
  const count = Math.ceil(reads / width);
  // Only an open-ended search stops at a bound: one that was asked for so many sweeps makes them.
  const bound = fillsTime && sweeps === undefined ? lowestScore(model) : -Infinity;
  const goal = target === undefined ? -Infinity : sign * target + 1e-12 * Math.abs(target);

  const pieces = new Map<number, PieceResult["scores"]>(), running = new Map<number, number>();
  let best: { score: number; index: number; spins: Int8Array; plan: Plan } | undefined,
    longest = 0,
    isCutShort = false;
  const plannedSweeps = sweeps ?? (fillsTime ? undefined : isTrivial ? 0 : DEFAULT_SWEEPS);
  await runPool(SOLVE_TASK, {
    job: {
      model: pack(model),
      plans,
      sweeps: plannedSweeps,
      reads,
      time,
      deadline: started + time,
      target: Math.max(goal, bound),
      initial: initial && toState(original, initial),
      seed,
    },
    count,
    jobs: isPortable(model) ? jobs : 1,
    signal,
    onReport({ fraction, result }, index): void {
      running.set(index, fraction);
      if (result) {
        const score = Math.min(...result.scores);
        if (!best || score < best.score || score === best.score && index < best.index) {
          best = { score, index, spins: result.best, plan: result.plan };
        }
        running.delete(index);
        pieces.set(index, result.scores);
        longest = Math.max(longest, result.sweeps);
        isCutShort ||= result.sweeps !== plannedSweeps;
      }
      const work = running.values().reduce((a, b) => a + b, pieces.size) / count;
      onProgress?.(
        Math.min(1, Math.max(work, (wallClock() - started) / time)),
        best && toObjective(best.score),
      );
    },
  });

  const { spins, score, plan } = best!,
    isBinary = original instanceof TermModel && original.vartype === "binary";
  const result: SolveResult = {
    objective: toObjective(score),
    state: Object.fromEntries(
      stateKeys(original).map((
        key,
        site,
      ) => [key, isBinary ? Math.max(0, spins[site]) : spins[site]]),
    ),
    spins,
    objectives: [...pieces].sort(([a], [b]) => a - b).flatMap(([, scores]) =>
      scores.map(toObjective)
    ),
    seconds: wallClock() - started,
    sweeps: longest,
    ...plan,
    stopped: isCutShort || pieces.size < count,
    seed,
  };
  return displayAs(
    result,
    () => solveTable(result, isBuiltIn(original) ? original.objective : "energy"),
  );
}
