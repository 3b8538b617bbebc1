// What the pool and its workers share: how work is described, claimed and stopped.
/** Most pages in a browser have no shared memory, but there the pool has only one thread anyway. */
const Memory = globalThis.SharedArrayBuffer ?? ArrayBuffer;

/** The indices of the two shared 32-bit cells. */
const STOPPED = 0, CLAIMED = 1;

/**
 * The stop flag and the counter of claimed pieces, which all threads of a job share. They are in
 * shared memory, so a busy thread sees them without receiving a message.
 */
export class JobControl {
  readonly #cells: Int32Array;

  constructor(readonly buffer: ArrayBufferLike = new Memory(8)) {
    this.#cells = new Int32Array(buffer);
  }

  get stopped(): boolean {
    return Atomics.load(this.#cells, STOPPED) === 1;
  }

  /** Asks every thread to return what it has. */
  stop(): void {
    Atomics.store(this.#cells, STOPPED, 1);
  }

  get claimed(): number {
    return Atomics.load(this.#cells, CLAIMED);
  }

  /** The number of the next piece of work. No two threads get the same. */
  claim(): number {
    return Atomics.add(this.#cells, CLAIMED, 1);
  }
}

/**
 * Runs piece number `index` of a job, and yields its reports. It also yields undefined every few
 * milliseconds, and returns soon after `control.stopped` becomes true.
 */
export type Work<Job, Report> = (
  job: Job,
  piece: { index: number; control: JobControl },
) => Iterable<Report | undefined> | AsyncIterable<Report | undefined>;

/** Work that another thread can import: `module` must export `work` under the function's name. */
export interface Task<Job, Report> {
  readonly module: string;
  readonly work: Work<Job, Report>;
}

/** Runs pieces until none is left. The first runs even after a stop, so that there is a result. */
export async function* claimAndWork<Job, Report>(
  work: Work<Job, Report>,
  { job, count, control }: { job: Job; count: number; control: JobControl },
): AsyncGenerator<[index: number, report: Report] | undefined, void> {
  while (!control.stopped || control.claimed === 0) {
    const index = control.claim();
    if (index >= count) return;
    for await (const report of work(job, { index, control })) {
      yield report === undefined ? undefined : [index, report];
    }
  }
}

/** Makes a throttle: a function that returns true at most once per interval. */
export function every(seconds: number): () => boolean {
  let next = performance.now() + 1000 * seconds;
  return () => {
    const now = performance.now();
    if (now < next) return false;
    next = now + 1000 * seconds;
    return true;
  };
}
