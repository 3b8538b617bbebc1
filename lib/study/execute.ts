import { mayStartWorkers, runPool } from "../base/pool.ts";
import { notify } from "../base/progress.ts";
import { readCached, writeCached } from "./cache.ts";
import { type Rows, rowsOf } from "./measured.ts";
import { blame, type Export, exportOf, scriptOf } from "./origin.ts";
import { contextOf, describeRun, type Run } from "./runs.ts";
import type { AnyStudy } from "./study.ts";

interface StudyJob {
  /** The study itself on the calling thread, and where to find it on others. */
  source: AnyStudy | Export;
  seed: number;
  /** A run with a path is kept there, by the thread that made it, before it is reported. */
  runs: (Pick<Run, "condition" | "instance"> & { path?: string })[];
}

async function measure(
  study: AnyStudy,
  run: StudyJob["runs"][number],
  seed: number,
): Promise<Rows> {
  const columns = [...Object.keys(run.condition), "instance"];
  try {
    // A copy, since runs share their condition.
    const condition = structuredClone(run.condition), context = contextOf(run, seed);
    const started = performance.now();
    const measured = await study.measure(condition, context);
    const seconds = Number(((performance.now() - started) / 1000).toPrecision(4));
    const errors = Object.keys([measured].flat()[0] ?? {}).map((name) => `${name}Error`);
    return rowsOf(measured, {
      seconds,
      taken: ["run", ...study.summary ? [] : [...columns, ...errors]],
    });
  } catch (error) {
    throw blame(study, error, `in the run ${describeRun(run)}`);
  }
}

const loaded = new Map<string, AnyStudy>();

async function load(source: AnyStudy | Export): Promise<AnyStudy> {
  if ("measure" in source) return source;
  // A thread serves one job, and so one export of a module.
  if (!loaded.has(source.module)) {
    loaded.set(source.module, (await import(source.module))[source.name]);
  }
  return loaded.get(source.module)!;
}

export async function* measureRun(
  { source, seed, runs }: StudyJob,
  { index }: { index: number },
): AsyncGenerator<Rows> {
  const run = runs[index], { path } = run;
  // Another process that shares the folder may have finished it meanwhile.
  let rows = path === undefined ? undefined : readCached(path);
  if (!rows) {
    rows = await measure(await load(source), run, seed);
    if (path !== undefined) writeCached(path, rows);
  }
  yield rows;
}

export interface Execution extends Omit<StudyJob, "source"> {
  jobs?: number;
  signal?: AbortSignal;
  onRun(rows: Rows, index: number): void;
}

/** Carries out runs of a study on all cores, or else on this thread. */
export async function execute(study: AnyStudy, execution: Execution): Promise<void> {
  const { runs, seed, jobs, signal, onRun } = execution;
  if (runs.length === 0) return;
  const where = mayStartWorkers() ? await exportOf(study) : undefined;
  if (!where && jobs !== 1) {
    const place = scriptOf(study) ? "this script" : "a cell";
    notify(
      `${study.name} runs on one thread, since others cannot load its measure from ${place}. ` +
        "To use every core, export the study from a file of its own and import it.",
    );
  }
  await runPool({ module: import.meta.url, work: measureRun }, {
    job: {
      source: where ?? study,
      seed,
      runs: runs.map(({ condition, instance, path }) => ({ condition, instance, path })),
    },
    count: runs.length,
    jobs: where ? jobs : 1,
    delegate: where !== undefined,
    signal,
    onReport: onRun,
  });
  signal?.throwIfAborted();
}
