// Executes a study's runs, on worker threads where they can import the study.
import { InputError } from "../base/errors.ts";
import { mayStartWorkers, runPool } from "../base/pool.ts";
import { notify } from "../base/progress.ts";
import { type CachedRun, readCached, writeCached } from "./cache.ts";
import { changedInput, inputsOf } from "./inputs.ts";
import { rowsOf } from "./measured.ts";
import { type Export, exportOf, scriptOf, userError } from "./origin.ts";
import { contextOf, describeRun, type Run } from "./runs.ts";
import { editedFile, hasOtherMeasure } from "./source_files.ts";
import type { AnyStudy } from "./study.ts";
import { watchRun } from "./watch.ts";

/** A run's result, or with `keepGoing` the message of its error. */
export type Outcome = Partial<CachedRun> & { failure?: string };

interface StudyJob {
  /** The study itself on the calling thread. A worker gets the export from which to import it. */
  source: AnyStudy | Export;
  /** The study's script, as the calling thread found it. A worker may not be able to tell. */
  script?: string;
  seed: number;
  /** If a run has a path, the thread that computes it caches it there before reporting it. */
  runs: (Pick<Run, "condition" | "instance"> & { path?: string })[];
  /** Whether to use a result that another process has cached in the meantime. */
  trustsCache?: boolean;
  keepGoing?: boolean;
}

async function measure(
  study: AnyStudy,
  run: StudyJob["runs"][number],
  { seed, script }: StudyJob,
): Promise<CachedRun> {
  const taken = ["run", ...study.summary ? [] : [...Object.keys(run.condition), "instance"]];
  try {
    // Runs share their condition, so `measure` gets a copy that it may change.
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
    throw userError(study, error, `in the run ${describeRun(run)}`);
  }
}

const loaded = new Map<string, AnyStudy>();

async function load(source: AnyStudy | Export): Promise<AnyStudy> {
  if ("measure" in source) return source;
  // A thread serves only one job, so the module alone identifies the study.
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
  let finished: CachedRun;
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

/** The export from which workers can import this study. If there is none, the user is told why. */
async function sourceForThreads(study: AnyStudy, jobs?: number): Promise<Export | undefined> {
  const isEdited = editedFile(study) !== undefined;
  const where = mayStartWorkers() && !isEdited && !hasOtherMeasure(study)
    ? await exportOf(study)
    : undefined;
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
