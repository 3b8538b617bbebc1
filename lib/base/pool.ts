// A thread pool. A job is divided into numbered pieces, which the threads claim one at a time.
import { InputError } from "./errors.ts";
import { coreCount, mayStartThread, parentPort, startThread, yieldToEventLoop } from "./host.ts";
import { claimAndWork, every, JobControl, type Task } from "./task.ts";
import { WORKER_URL, type WorkerMessage, type WorkerRequest } from "./worker.ts";

/** How often the calling thread yields to the event loop, for signals, timers and messages. */
const YIELD_SECONDS = 0.01;
/** How often it sleeps instead, at a cost of 1 ms. Otherwise Deno may miss Ctrl-C for seconds. */
const SLEEP_SECONDS = 0.15;
/** Workers start after this delay, about their start-up time, so that a short job uses none. */
const WORKER_DELAY_MS = 40;

export interface PoolOptions<Job, Report> {
  /** The data that all pieces share. With more than one thread, it must survive `postMessage`. */
  job: Job;
  /** The number of pieces. With Infinity, the work itself must call `control.stop()`. */
  count: number;
  /** The largest number of threads, including the calling one. Default: one per core. */
  jobs?: number;
  /**
   * Leaves all the pieces to workers, for work that never yields. This thread then stays free to
   * show progress, and an abort or a failure does not wait for the running pieces.
   */
  delegate?: boolean;
  signal?: AbortSignal;
  onReport(report: Report, index: number): void;
}

/**
 * Whether this thread may start workers. A worker may not, since its pool already fills the cores.
 * Nor may a program that bundles this library, since each worker would run that whole program.
 */
export function mayStartWorkers(): boolean {
  return !parentPort() && /\/base\/worker\.[jt]s$/.test(WORKER_URL) && mayStartThread(WORKER_URL);
}

function sleep(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 1));
}

/** `Promise.withResolvers`, which Node 20 lacks. */
function deferred(): { promise: Promise<void>; resolve(): void } {
  let resolve!: () => void;
  return { promise: new Promise((settle) => resolve = settle), resolve };
}

/** Makes a function for long loops, which returns a promise when it is time to yield. */
export function eventLoopYielder(signal?: AbortSignal): () => Promise<void> | undefined {
  const shouldYield = every(YIELD_SECONDS), shouldSleep = every(SLEEP_SECONDS);
  return () => !shouldYield() ? undefined : signal && shouldSleep() ? sleep() : yieldToEventLoop();
}

/** Runs a generator on this thread, yielding to the event loop. An abort throws its reason. */
export async function runToCompletion<T>(
  steps: Generator<undefined, T>,
  signal?: AbortSignal,
): Promise<T> {
  const yieldIfDue = eventLoopYielder(signal);
  for (let step = steps.next();; step = steps.next()) {
    if (step.done) return step.value;
    const pause = yieldIfDue();
    if (pause) await pause;
    signal?.throwIfAborted();
  }
}

/** Runs the pieces of a job on this thread and on workers. After an abort it returns promptly. */
export async function runPool<Job, Report>(
  task: Task<Job, Report>,
  options: PoolOptions<Job, Report>,
): Promise<void> {
  const { job, count, jobs = coreCount(), signal, onReport } = options;
  const control = new JobControl(), stopped = deferred();
  const stop = (): void => {
    control.stop();
    stopped.resolve();
  };
  const workers: { end(): void }[] = [], finished: Promise<void>[] = [];
  let failure: { error: unknown } | undefined;

  function startWorker(): void {
    const { promise, resolve } = deferred();
    const fail = (error: unknown): void => {
      failure ??= { error };
      stop();
      resolve();
    };
    const crash = (message: string): void => fail(new Error(`A worker crashed: ${message}`));
    const worker = startThread(WORKER_URL, crash);
    worker.listen((data: WorkerMessage) => {
      try {
        if (data.kind === "report") onReport(data.report as Report, data.index);
        else if (data.kind !== "failed") resolve();
        else if (data.isInputError) fail(new InputError(data.message));
        else crash(data.message);
      } catch (error) {
        fail(error);
      }
    });
    const { module, work: { name } } = task;
    worker.send({ module, name, job, count, buffer: control.buffer } satisfies WorkerRequest);
    workers.push(worker);
    finished.push(promise);
  }

  async function workAlongside(): Promise<void> {
    const timer = setTimeout(() => {
      if (control.stopped || jobs < 2 || !mayStartWorkers()) return;
      for (let extra = Math.min(jobs - 1, count - control.claimed); extra > 0; extra--) {
        startWorker();
      }
    }, WORKER_DELAY_MS);
    const yieldIfDue = eventLoopYielder(signal);
    const ownPieces = new Set<number>();
    try {
      for await (const item of claimAndWork(task.work, { job, count, control })) {
        if (item) {
          ownPieces.add(item[0]);
          onReport(item[1], item[0]);
        }
        const pause = yieldIfDue();
        if (pause) await pause;
      }
    } finally {
      clearTimeout(timer);
    }
    // Workers that came too late to claim anything need not be waited for.
    if (ownPieces.size < Math.min(count, control.claimed)) await Promise.all(finished);
  }

  async function delegate(): Promise<void> {
    while (!control.stopped && workers.length < Math.min(jobs, count)) startWorker();
    await Promise.race([Promise.all(finished), stopped.promise]);
  }

  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  try {
    await (options.delegate ? delegate() : workAlongside());
    if (failure) throw failure.error;
  } finally {
    stop();
    signal?.removeEventListener("abort", stop);
    for (const worker of workers) worker.end();
  }
}
