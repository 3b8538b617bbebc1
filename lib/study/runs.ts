import type { Row } from "../base/csv.ts";
import { InputError } from "../base/errors.ts";
import { canonicalJson, hash } from "../base/hash.ts";
import { blaming } from "./origin.ts";
import { describe, grid, type Parameters, valuesOf } from "./parameters.ts";
import type { AnyStudy, RunContext } from "./study.ts";
import { cellOf } from "./tables.ts";

/** Every run has a file, and a row in memory. */
const MOST_RUNS = 1_000_000;

/** One call of a study's `measure`, as plain data. */
export interface Run {
  id: string;
  /** What the tables show of it. Runs that differ only in `instance` form a condition. */
  labels: Row;
  condition: Parameters;
  instance: number;
  /** In seconds if the study says so, and otherwise 1. */
  cost: number;
}

/** A hash of all that decides a run, besides the code. The number of instances is no part of it. */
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

function requireFew(study: AnyStudy, count: number): void {
  if (count <= MOST_RUNS) return;
  throw new InputError(
    `Cannot run ${study.name} as it has ${count} runs, and the limit is ${MOST_RUNS}`,
  );
}

function conditionsOf(study: AnyStudy, parameters: Parameters): Parameters[] {
  const axes = Object.entries(parameters).map(([name, value]) => [name, valuesOf(value)] as const);
  requireFew(
    study,
    axes.reduce((count, [, { length }]) => count * length, Number(parameters.instances)),
  );
  const combinations = grid(Object.fromEntries(axes));
  if (!study.conditions) return combinations;
  // Each combination's first conditions go together, then the second ones: rivals stay neighbours.
  const conditions = combinations.flatMap((combination) =>
    blaming(
      study,
      `with ${describe(combination)}`,
      () => [...study.conditions!(combination).entries()],
    )
  ).sort(([a], [b]) => a - b).map(([, condition]) => ({
    instances: parameters.instances,
    ...condition,
  }));
  if (conditions.length === 0) {
    throw new InputError(
      `Cannot run ${study.name} as nothing is left to run with ${describe(parameters)}`,
    );
  }
  return [
    ...new Map(conditions.map((condition) => [canonicalJson(condition), condition])).values(),
  ];
}

/** All runs, instance by instance: so a half-finished study has every condition, and timed rivals run side by side. */
export function runsOf(study: AnyStudy, parameters: Parameters): Run[] {
  const conditions = conditionsOf(study, parameters);
  requireFew(study, conditions.reduce((count, { instances }) => count + Number(instances), 0));
  const rows: Row[] = conditions.map(({ instances: _, ...condition }) =>
    Object.fromEntries(Object.entries(condition).map(([name, value]) => [name, cellOf(value)]))
  );
  const varied = [...new Set(rows.flatMap(Object.keys))]
    .filter((name) => rows.some((row) => row[name] !== rows[0][name]));
  return conditions.flatMap((condition, index) => {
    const path = varied.map((name) =>
      String(rows[index][name] ?? "").replace(/[%/\r\n]/g, encodeURIComponent)
    );
    const cost = blaming(study, "in cost", () => study.cost?.(condition) ?? 1);
    return Array.from({ length: Number(condition.instances) }, (_, instance) => ({
      id: [...path, instance].join("/"),
      labels: { ...rows[index], instance },
      condition,
      instance,
      cost: cost > 0 && cost < Infinity ? cost : 1,
    }));
  }).sort((a, b) => a.instance - b.instance);
}
