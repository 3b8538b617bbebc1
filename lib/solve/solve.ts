import { displayAs } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { runPool } from "../base/pool.ts";
import { freshSeed } from "../base/random.ts";
import { formulaOf, isBuiltIn } from "../models/clauses.ts";
import { hasHardClauses, softTotalOf, violationsOf } from "../models/formula.ts";
import { type Model, requireModel } from "../models/model.ts";
import { GIVEN_STATE, labelledState, toState } from "../models/state.ts";
import { LOCAL_SAMPLERS } from "../samplers/engine.ts";
import { kindOf } from "../systems/system.ts";
import { pack } from "../systems/transfer.ts";
import { MOST_READS, readsFor, sweepsFor } from "./effort.ts";
import { isGain, lowestScore, negated } from "./objective.ts";
import { plansFor } from "./plans.ts";
import { readsPerPiece, SOLVE_TASK, wallClock } from "./reads.ts";
import { solveTable } from "./table.ts";
import { Tally } from "./tally.ts";
import { METHODS, type SolveOptions, type SolveResult } from "./types.ts";

/** A target that was printed, or summed in another order, may be off in its last digits. */
const TARGET_TOLERANCE = 1e-12;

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

/** The score that meets a target. */
function goalOf(model: Model, target: number): number {
  const formula = formulaOf(model);
  // Sums of whole weights are exact, however large.
  const isExact = formula &&
    (formula.weights?.every((weight) => weight === Math.round(weight)) ?? true);
  const goal = isExact ? target : target + TARGET_TOLERANCE * Math.abs(target);
  return hasHardClauses(formula) ? Math.min(goal, softTotalOf(formula)) : goal;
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
  sampler: is.optional(is.oneOf(LOCAL_SAMPLERS)),
};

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
  const parsed = is.parseOptions("solve", options, RULES);
  const { method, maximize, target, time = Infinity, seed = freshSeed() } = parsed;
  const { betaRange, fieldRange, gammaRange, replicas, tau, sampler } = parsed;

  const formula = formulaOf(model);
  if (maximize && hasHardClauses(formula)) {
    throw new InputError("Cannot solve as maximize would seek to violate the hard clauses");
  }

  // The search always minimises a score, which is the objective or its negative.
  const minimised = maximize && !isGain(model) ? negated(model) : model;
  const sign = maximize || isGain(model) ? -1 : 1;
  const objectiveOf = (score: number): number => sign * score + 0;
  const goal = target === undefined ? -Infinity : goalOf(model, sign * target);

  const sweeps = sweepsFor(minimised, parsed);
  const isOpenEnded = sweeps === undefined;
  const given = { betaRange, fieldRange, gammaRange, replicas, tau, sampler };
  const plans = plansFor(minimised, { method, given, isOpenEnded });
  const width = readsPerPiece(minimised, plans[0]);
  const reads = readsFor(minimised, { ...parsed, width });
  const count = Math.ceil(reads / width);

  const tally = new Tally();
  await runPool(SOLVE_TASK, {
    job: {
      model: pack(minimised),
      plans,
      sweeps,
      polishes: parsed.sweeps === undefined,
      reads,
      time,
      deadline: started + time,
      // Only an open-ended search stops at a bound: one that was asked for so many sweeps makes them.
      target: isOpenEnded ? Math.max(goal, lowestScore(minimised)) : goal,
      initial: parsed.initial && toState(kindOf(model), parsed.initial),
      seed,
    },
    count,
    jobs: kindOf(minimised).isPortable ? parsed.jobs : 1,
    signal: parsed.signal,
    onReport(report, index): void {
      tally.add(report, index);
      const fraction = Math.max(tally.pieces / count, (wallClock() - started) / time);
      parsed.onProgress?.(Math.min(1, fraction), tally.best && objectiveOf(tally.best.score));
    },
  });

  const { spins, score, plan } = tally.best!;
  const violations = formula?.weights && violationsOf(formula, spins);
  const result: SolveResult = {
    ...violations
      ? { objective: violations.soft, feasible: violations.hard === 0 }
      : { objective: objectiveOf(score) },
    state: labelledState(model, spins),
    spins,
    objectives: tally.scores.map(objectiveOf),
    seconds: wallClock() - started,
    sweeps: tally.mostSweeps,
    ...plan,
    stopped: tally.pieces < count || tally.fewestSweeps !== sweeps,
    seed,
  };
  return displayAs(result, () => solveTable(result, isBuiltIn(model) ? model.objective : "energy"));
}
