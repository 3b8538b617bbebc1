// Expands a study's parameters into conditions, and the conditions into runs with their seeds.
import type { Row } from "../base/csv.ts";
import { InputError } from "../base/errors.ts";
import { canonicalJson, hash } from "../base/hash.ts";
import { callUserCode } from "./origin.ts";
import { describe, grid, type Parameters, valuesOf } from "./parameters.ts";
import type { AnyStudy, RunContext } from "./study.ts";
import { cellOf } from "./tables.ts";

/** The limit exists because every run takes a cache file and a row in memory. */
export const MOST_RUNS = 1_000_000;

/** One call of a study's `measure`, as plain data. */
export interface Run {
  id: string;
  /** Its columns in the tables. Runs that differ only in `instance` form a condition. */
  labels: Row;
  condition: Parameters;
  /** The combinations that the condition came from. Each names only the parameters that vary. */
  combinations?: Parameters[];
  instance: number;
  /** The estimated seconds, if the study has a `cost`, and otherwise 1. */
  cost: number;
}

/**
 * The cache key: a hash of the seed, the condition and the instance. It leaves out the number of
 * instances, so that adding instances keeps the earlier runs.
 */
export function keyOf(
  { condition, instance }: Pick<Run, "condition" | "instance">,
  seed: number,
): string {
  return hash(seed, { ...condition, instances: undefined }, instance).slice(0, 24);
}

export function contextOf(run: Pick<Run, "condition" | "instance">, seed: number): RunContext {
  // With 48 bits, a million runs are unlikely to share a seed.
  const seedOf = (digits: string): number => parseInt(digits.slice(0, 12), 16);
  const { instance } = run;
  return {
    seed: seedOf(keyOf(run, seed)),
    instanceSeed: seedOf(hash(seed, "instance", instance)),
    instance,
  };
}

export function describeRun({ condition, instance }: Pick<Run, "condition" | "instance">): string {
  const { instances: _, ...parameters } = condition;
  return describe({ ...parameters, instance });
}

function requireRunLimit(study: AnyStudy, count: number): void {
  if (count <= MOST_RUNS) return;
  throw new InputError(
    `Cannot run ${study.name} as it has ${count} runs, and the limit is ${MOST_RUNS}`,
  );
}

type Origin = Required<Pick<Run, "condition" | "combinations">>;

function conditionsOf(study: AnyStudy, parameters: Parameters): Origin[] {
  const axes = Object.entries(parameters).map(([name, value]) => [name, valuesOf(value)] as const);
  requireRunLimit(
    study,
    axes.reduce((count, [, { length }]) => count * length, Number(parameters.instances)),
  );
  const combinations = grid(Object.fromEntries(axes));
  const varying = (combination: Parameters): Parameters =>
    Object.fromEntries(
      axes.filter(([, { length }]) => length > 1).map(([name]) => [name, combination[name]]),
    );
  const derive = (combination: Parameters): object[] =>
    study.conditions
      ? callUserCode(
        study,
        `with ${describe(combination)}`,
        () => [...study.conditions!(combination)],
      )
      : [combination];
  // Sort by position in the list that `conditions` returns, so that the conditions that will be
  // compared with each other run one after the other.
  const derived = combinations.flatMap((combination) =>
    derive(combination).map((condition, place) => ({
      place,
      condition: study.conditions ? { instances: parameters.instances, ...condition } : combination,
      combination: varying(combination),
    }))
  ).sort((a, b) => a.place - b.place);
  if (derived.length === 0) {
    throw new InputError(
      `Cannot run ${study.name} as nothing is left to run with ${describe(parameters)}`,
    );
  }
  return [...Map.groupBy(derived, ({ condition }) => canonicalJson(condition)).values()].map((
    same,
  ) => ({ condition: same[0].condition, combinations: same.map((each) => each.combination) }));
}

/** A run's id without its instance. */
export function conditionIdOf(runId: string): string {
  return runId.replace(/\/?\d+$/, "");
}

/**
 * All runs, ordered by instance. A half-finished study then covers every condition, and runs whose
 * times are compared run at about the same moment.
 */
export function runsOf(study: AnyStudy, parameters: Parameters): Run[] {
  const origins = conditionsOf(study, parameters);
  const conditions = origins.map(({ condition }) => condition);
  requireRunLimit(study, conditions.reduce((count, { instances }) => count + Number(instances), 0));
  const rows: Row[] = conditions.map(({ instances: _, ...condition }) =>
    Object.fromEntries(Object.entries(condition).map(([name, value]) => [name, cellOf(value)]))
  );
  const varied = [...new Set(rows.flatMap(Object.keys))]
    .filter((name) => rows.some((row) => row[name] !== rows[0][name]));
  return conditions.flatMap((condition, index) => {
    const path = varied.map((name) =>
      String(rows[index][name] ?? "").replace(/[%/\r\n]/g, encodeURIComponent)
    );
    const cost = callUserCode(study, "in cost", () => study.cost?.(condition) ?? 1);
    return Array.from({ length: Number(condition.instances) }, (_, instance) => ({
      id: [...path, instance].join("/"),
      labels: { ...rows[index], instance },
      ...origins[index],
      instance,
      cost: cost > 0 && cost < Infinity ? cost : 1,
    }));
  }).sort((a, b) => a.instance - b.instance);
}
