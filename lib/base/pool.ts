import { InputError } from "./errors.ts";
import { coreCount, mayStartThread, nextTurn, parentPort, startThread } from "./host.ts";
import { Board, claimAndWork, every, type Task } from "./task.ts";
import { type Assignment, WORKER_URL, type WorkerMessage } from "./worker.ts";

/** How often the calling thread lets signals, timers and messages through. */
const BREATH_SECONDS = 0.01;
/** Deno may leave Ctrl-C unseen for seconds unless the thread really sleeps, which costs 1 ms. */
const SLEEP_SECONDS = 0.15;
/** A worker takes about this long to start, so a job that ends sooner does without. */
const WORKER_DELAY_MS = 40;

export interface PoolOptions<Job, Report> {
  /** The same for every piece. With more than one thread, it must survive `postMessage`. */
  job: Job;
  /** The number of pieces. With Infinity, the work itself must stop the board. */
  count: number;
  /** The most threads, the calling one included. Default: one per core. */
  jobs?: number;
  /**
   * For work that never yields: workers do it all, so this thread stays free to show progress, and
   * an abort or a failure does not wait for the pieces under way.
   */
  delegate?: boolean;
  signal?: AbortSignal;
  onReport(report: Report, index: number): void;
}

/**
 * A worker starts none, since its pool already fills the cores. Nor does a program that has this
 * library bundled into it, since each worker would run that whole program again.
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

/** Gives something to await whenever a breath is due. */
export function breaths(signal?: AbortSignal): () => Promise<void> | undefined {
  const shouldBreathe = every(BREATH_SECONDS), shouldSleep = every(SLEEP_SECONDS);
  return () => !shouldBreathe() ? undefined : signal && shouldSleep() ? sleep() : nextTurn();
}

/** Runs a search that yields now and then, on this thread. An abort throws the signal's reason. */
export async function finish<T>(search: Generator<undefined, T>, signal?: AbortSignal): Promise<T> {
  const nextBreath = breaths(signal);
  for (let step = search.next();; step = search.next()) {
    if (step.done) return step.value;
    const breath = nextBreath();
    if (breath) await breath;
    signal?.throwIfAborted();
  }
}

/** Does the pieces of a job on this thread and on workers. After an abort it returns promptly. */
export async function runPool<Job, Report>(
  task: Task<Job, Report>,
  options: PoolOptions<Job, Report>,
): Promise<void> {
  const { job, count, jobs = coreCount(), signal, onReport } = options;
  const board = new Board(), stopped = deferred();
  const stop = (): void => {
    board.stop();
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
    worker.send({ module, name, job, count, buffer: board.buffer } satisfies Assignment);
    workers.push(worker);
    finished.push(promise);
  }

  async function share(): Promise<void> {
    const timer = setTimeout(() => {
      if (board.stopped || jobs < 2 || !mayStartWorkers()) return;
      for (let extra = Math.min(jobs - 1, count - board.claimed); extra > 0; extra--) startWorker();
    }, WORKER_DELAY_MS);
    const nextBreath = breaths(signal);
    const mine = new Set<number>();
    try {
      for await (const item of claimAndWork(task.work, { job, count, board })) {
        if (item) {
          mine.add(item[0]);
          onReport(item[1], item[0]);
        }
        const breath = nextBreath();
        if (breath) await breath;
      }
    } finally {
      clearTimeout(timer);
    }
    // Workers that came too late to claim anything need not be waited for.
    if (mine.size < Math.min(count, board.claimed)) await Promise.all(finished);
  }

  async function delegate(): Promise<void> {
    while (!board.stopped && workers.length < Math.min(jobs, count)) startWorker();
    await Promise.race([Promise.all(finished), stopped.promise]);
  }

  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  try {
    await (options.delegate ? delegate() : share());
    if (failure) throw failure.error;
  } finally {
    stop();
    signal?.removeEventListener("abort", stop);
    for (const worker of workers) worker.end();
  }
}
