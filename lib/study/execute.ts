import { InputError } from "../base/errors.ts";
import { mayStartWorkers, runPool } from "../base/pool.ts";
import { notify } from "../base/progress.ts";
import { type Finished, readCached, writeCached } from "./cache.ts";
import { changedInput, inputsOf } from "./inputs.ts";
import { rowsOf } from "./measured.ts";
import { blame, type Export, exportOf, scriptOf } from "./origin.ts";
import { contextOf, describeRun, type Run } from "./runs.ts";
import { editedFile } from "./source_files.ts";
import type { AnyStudy } from "./study.ts";
import { watchRun } from "./watch.ts";

/** A run's result, or with `keepGoing` the message of its error. */
export type Outcome = Partial<Finished> & { failure?: string };

interface StudyJob {
  /** The study itself on the calling thread, and where to find it on others. */
  source: AnyStudy | Export;
  /** The calling thread's, since it knows best where the study came from. */
  script?: string;
  seed: number;
  /** A run with a path is kept there, by the thread that made it, before it is reported. */
  runs: (Pick<Run, "condition" | "instance"> & { path?: string })[];
  /** Whether a run that another process has left at its path in the meantime can be taken. */
  trustsCache?: boolean;
  keepGoing?: boolean;
}

async function measure(
  study: AnyStudy,
  run: StudyJob["runs"][number],
  { seed, script }: StudyJob,
): Promise<Finished> {
  const taken = ["run", ...study.summary ? [] : [...Object.keys(run.condition), "instance"]];
  try {
    // A copy, since runs share their condition.
    const condition = structuredClone(run.condition), context = contextOf(run, seed);
    const started = performance.now();
    const [measured, { diagnoses, files }] = await watchRun(() =>
      study.measure(condition, context)
    );
    const seconds = Number(((performance.now() - started) / 1000).toPrecision(4));
    return {
      rows: rowsOf(measured, { seconds, taken }),
      inputs: inputsOf(files, script),
      ...diagnoses.length > 0 && {
        converged: diagnoses.every(({ converged }) => converged),
        advice: [...new Set(diagnoses.flatMap(({ advice, warnings }) => [...advice, ...warnings]))],
      },
    };
  } catch (error) {
    throw blame(study, error, `in the run ${describeRun(run)}`);
  }
}

const loaded = new Map<string, AnyStudy>();

async function load(source: AnyStudy | Export): Promise<AnyStudy> {
  if ("measure" in source) return source;
  // A thread serves one job, and so one export of a module.
  if (!loaded.has(source.module)) {
    const study = (await import(source.module))[source.name];
    if (!study?.measure) {
      throw new InputError(
        `Cannot load the study again from ${source.module}: was it just edited?`,
      );
    }
    loaded.set(source.module, study);
  }
  return loaded.get(source.module)!;
}

export async function* measureRun(
  job: StudyJob,
  { index }: { index: number },
): AsyncGenerator<Outcome> {
  const run = job.runs[index], { path } = run;
  const cached = path !== undefined && job.trustsCache ? readCached(path) : undefined;
  if (cached && !changedInput(cached.inputs, job.script)) return yield cached;
  const study = await load(job.source);
  let finished: Finished;
  try {
    finished = await measure(study, run, job);
  } catch (error) {
    if (!job.keepGoing) throw error;
    return yield { failure: (error as Error).message };
  }
  if (path !== undefined) writeCached(path, finished);
  yield finished;
}

export interface Execution extends Omit<StudyJob, "source" | "script"> {
  jobs?: number;
  signal?: AbortSignal;
  onRun(outcome: Outcome, index: number): void;
}

/** Where other threads find the study as it is here. If they cannot, the user is told. */
async function sourceForThreads(study: AnyStudy, jobs?: number): Promise<Export | undefined> {
  const isEdited = editedFile(study) !== undefined;
  const where = mayStartWorkers() && !isEdited ? await exportOf(study) : undefined;
  if (where || jobs === 1) return where;
  notify(
    `${study.name} runs on one thread, since ` +
      (isEdited
        ? "others would load its files as they are now, and they have been edited."
        : `others cannot load its measure from ${scriptOf(study) ? "this script" : "a cell"}. ` +
          "To use every core, export the study from a file of its own and import it."),
  );
}

/** Carries out runs of a study on all cores, or else on this thread. */
export async function execute(study: AnyStudy, execution: Execution): Promise<void> {
  const { runs, seed, trustsCache, keepGoing, jobs, signal, onRun } = execution;
  if (runs.length === 0) return;
  const where = await sourceForThreads(study, jobs);
  await runPool({ module: import.meta.url, work: measureRun }, {
    job: {
      ...{ source: where ?? study, script: scriptOf(study), seed, trustsCache, keepGoing },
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
