import { runPool } from "../base/pool.ts";
import type { Task } from "../base/task.ts";
import { readCached, writeCached } from "./cache.ts";
import type { AnyStudy, Measure, Point, Run } from "./study.ts";
import { storedPoints } from "./tables.ts";

interface StudyJob {
  seed: number;
  runs: { parameters: unknown; path?: string }[];
}

/** A run with a path is kept there, by the thread that made it, before it is reported. */
export const measureRun: Task<StudyJob, Point[]>["work"] = function* measureRun(
  { seed, runs },
  { index, board, helper },
) {
  const { parameters, path } = runs[index];
  // Another process that shares the folder may have finished it meanwhile.
  let points = path === undefined ? undefined : readCached(path);
  if (!points) {
    points = storedPoints(yield* (helper as Measure<unknown>)(parameters, { seed, board }));
    if (board.stopped) return;
    if (path !== undefined) writeCached(path, points);
  }
  yield points;
};

export interface Execution {
  runs: Run[];
  /** Where to keep each run. */
  paths?: string[];
  seed: number;
  jobs?: number;
  signal?: AbortSignal;
  onRun(points: Point[], index: number): void;
}

/** Carries out runs of a study on all cores. */
export async function execute(
  { method }: Pick<AnyStudy, "method">,
  execution: Execution,
): Promise<void> {
  const { runs, paths, seed, jobs, signal, onRun } = execution;
  const helper = { module: method.module, value: method.measure };
  await runPool({ module: import.meta.url, work: measureRun, helper }, {
    job: {
      seed,
      runs: runs.map(({ parameters }, index) => ({ parameters, path: paths?.[index] })),
    },
    count: runs.length,
    jobs,
    signal,
    onReport: onRun,
  });
  signal?.throwIfAborted();
}
