import { join } from "node:path";
import { InputError } from "../base/errors.ts";
import { discard, exists, requireWritable } from "../base/files.ts";
import * as is from "../base/options.ts";
import { notify, withProgress } from "../base/progress.ts";
import { IS_WORKER } from "../base/worker.ts";
import { prepareCache } from "./cache.ts";
import { execute } from "./execute.ts";
import { requireSameValues, valueNames } from "./measured.ts";
import { userError } from "./origin.ts";
import { costOf, type Plan, type PlannedRun, planStudy } from "./plan.ts";
import type { Results } from "./results.ts";
import { describeRun } from "./runs.ts";
import { statusOf } from "./status.ts";
import { requireStudy, type Study } from "./study.ts";
import { warningsOf } from "./warnings.ts";

/** Options of {@linkcode runStudy}. */
export interface RunOptions<Parameters = Record<string, unknown>> {
  /** Other values for parameters: one, or an array of them. */
  set?: { [Name in keyof Parameters]?: unknown } & { instances?: number };
  /** The parent of the study's results folder. Default: results, or results/custom with `set`. */
  out?: string;
  profile?: string;
  /** Threads. Default: one per core. */
  jobs?: number;
  /** Decides every instance and run. Default 1. */
  seed?: number;
  /** Recomputes finished runs too. */
  fresh?: boolean;
  /** Accepts cached runs although the study's files have changed, or no module exports it. */
  reuse?: boolean;
  /** Finishes the other runs when one throws. `manifest.failed` then lists the failures. */
  keepGoing?: boolean;
  /** Once it is aborted, no more runs start. Finished ones are kept. */
  signal?: AbortSignal;
}

/** Makes sure that the folders can be written before any work starts. */
export function prepare({ study, out, cache, fresh, entries }: Plan): void {
  const folder = join(out, study.name);
  prepareCache(cache);
  if (exists(out)) requireWritable(exists(folder) ? join(folder, "traces.csv") : folder);
  if (fresh) { for (const { path } of entries) discard(path); }
}

/** Fills in the runs that are not in the cache. */
export async function compute(
  { study, entries, seed, isExported, keepGoing }: Plan,
  options: { jobs?: number; signal?: AbortSignal },
): Promise<void> {
  let names: string[] | undefined;
  const check = ({ run, rows }: PlannedRun): void => {
    try {
      if (rows) requireSameValues(rows, names ??= valueNames(rows));
    } catch (error) {
      throw userError(study, (error as Error).message, `in the run ${describeRun(run)}`);
    }
  };
  entries.forEach(check);
  const missing = entries.filter(({ rows }) => !rows), cost = costOf(missing);
  let spent = 0, done = entries.length - missing.length;
  await withProgress(study.name, (show) =>
    execute(study, {
      ...options,
      ...{ seed, keepGoing, trustsCache: isExported },
      runs: missing.map(({ run, path }) => ({ ...run, path })),
      onRun(outcome, index): void {
        check(Object.assign(missing[index], { ...outcome, staleBecause: undefined }));
        spent += missing[index].run.cost;
        show(spent / cost, `${++done} of ${entries.length} runs`);
      },
    }));
}

/**
 * Computes the runs that are not in the cache, writes the study's folder, and returns its tables
 * and figures.
 *
 * @example
 * ```ts
 * import { exact, lattice } from "@rrr/monte-carlo";
 * import { runStudy, study } from "@rrr/monte-carlo/study";
 *
 * const heat = study({
 *   name: "heat",
 *   parameters: { beta: [0.5, 1, 2], instances: 4 },
 *   measure({ beta }, { instanceSeed }) {
 *     const glass = lattice({ length: 3, dimension: 2, seed: instanceSeed });
 *     return { energy: exact(glass, { beta }).energy };
 *   },
 * });
 * const out = await Deno.makeTempDir();
 * const { summary, figures } = await runStudy(heat, { out, jobs: 1 });
 * await Deno.remove(out, { recursive: true });
 * ```
 */
export async function runStudy<Parameters, Condition>(
  study: Study<Parameters, Condition>,
  options: RunOptions<NoInfer<Parameters>> = {},
): Promise<Results> {
  requireStudy(study);
  if (!("Deno" in globalThis)) throw new InputError("Cannot run a study, as that needs Deno");
  if (IS_WORKER) {
    throw new InputError(
      "Cannot run a study from the file that threads load it from: call runStudy under `if (import.meta.main)`",
    );
  }
  const { jobs, signal, ...request } = is.parseOptions(`run ${study.name}`, options, {
    set: is.optional(is.rule<Record<string, unknown>>("an object", is.isPlainObject), {}),
    out: is.optional(is.text),
    profile: is.optional(is.text, "default"),
    jobs: is.optional(is.integer(1)),
    seed: is.optional(is.integer(0), 1),
    fresh: is.optional(is.flag),
    reuse: is.optional(is.flag),
    keepGoing: is.optional(is.flag),
    signal: is.optional(is.signal),
  });
  const plan = await planStudy(study, request);
  prepare(plan);
  statusOf(plan, { jobs, option: (name) => `${name}: true` }).forEach(notify);
  await compute(plan, { jobs, signal });
  // Imported here so that the workers that load a study need not load Plot.
  const { publish } = await import("./publish.ts");
  const results = publish(plan);
  warningsOf(results.manifest).forEach(notify);
  return results;
}
