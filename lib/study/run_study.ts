import { join } from "node:path";
import { discard, exists, requireWritable } from "../base/files.ts";
import { prepareCache } from "./cache.ts";
import { execute } from "./execute.ts";
import { costOf, type Plan, planStudy, type StudyOptions } from "./plan.ts";
import { writeResults } from "./results.ts";
import type { AnyStudy } from "./study.ts";
import { Tables } from "./tables.ts";

export interface RunOptions extends StudyOptions {
  jobs?: number;
  /** Forgets the finished runs first. */
  fresh?: boolean;
  signal?: AbortSignal;
  /** The share of the missing work that is done, and the finished runs out of all. */
  onProgress?(progress: { fraction: number; done: number; total: number }): void;
}

/** Plans a study, and makes sure that its folders can be written before any work starts. */
export function prepareStudy(study: AnyStudy, options: RunOptions): Plan {
  const plan = planStudy(study, options);
  const folder = join(options.out, study.name);
  prepareCache(plan.folder);
  requireWritable(exists(folder) ? join(folder, "traces.csv") : folder);
  for (const entry of options.fresh ? plan.entries : []) {
    discard(entry.path);
    entry.points = undefined;
  }
  return plan;
}

/** Computes the runs that are not in the cache. Unless it is a shard, it then writes the results. */
export async function runStudy(study: AnyStudy, options: RunOptions): Promise<void> {
  const { entries, code } = prepareStudy(study, options);
  const missing = entries.filter(({ points }) => !points);
  const total = entries.length;
  let finishedCost = 0, done = total - missing.length;
  options.onProgress?.({ fraction: 0, done, total });
  await execute(study, {
    ...options,
    runs: missing.map(({ run }) => run),
    paths: missing.map(({ path }) => path),
    onRun(points, index): void {
      missing[index].points = points;
      finishedCost += missing[index].run.cost;
      options.onProgress?.({ fraction: finishedCost / costOf(missing), done: ++done, total });
    },
  });
  if (options.shard) return;
  const tables = Tables.fromRuns(
    entries.map(({ run }) => run),
    entries.map(({ points }) => points!),
  );
  writeResults(study, { ...options, tables, code });
}
