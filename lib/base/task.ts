/** A browser offers shared memory to few pages, and there the pool has one thread anyway. */
const Memory = globalThis.SharedArrayBuffer ?? ArrayBuffer;

/** What all threads of one job see. It lives in shared memory, so a busy thread needs no message. */
export class Board {
  readonly #cells: Int32Array;

  constructor(readonly buffer: ArrayBufferLike = new Memory(8)) {
    this.#cells = new Int32Array(buffer);
  }

  get stopped(): boolean {
    return Atomics.load(this.#cells, 0) === 1;
  }

  /** Asks every thread to return what it has. */
  stop(): void {
    Atomics.store(this.#cells, 0, 1);
  }

  get claimed(): number {
    return Atomics.load(this.#cells, 1);
  }

  /** The number of the next piece of work. No two threads get the same. */
  claim(): number {
    return Atomics.add(this.#cells, 1, 1);
  }
}

/**
 * Does piece number `index` of a job, and yields its reports. It also yields nothing every few
 * milliseconds, and returns soon once the board says stop.
 */
export type Work<Job, Report> = (
  job: Job,
  piece: { index: number; board: Board },
) => Iterable<Report | undefined> | AsyncIterable<Report | undefined>;

/** Work that another thread can find: `module` exports it under its own name. */
export interface Task<Job, Report> {
  readonly module: string;
  readonly work: Work<Job, Report>;
}

/** Claims pieces until none is left. The first is done even after a stop, so there is a result. */
export async function* claimAndWork<Job, Report>(
  work: Work<Job, Report>,
  { job, count, board }: { job: Job; count: number; board: Board },
): AsyncGenerator<[index: number, report: Report] | undefined, void> {
  while (!board.stopped || board.claimed === 0) {
    const index = board.claim();
    if (index >= count) return;
    for await (const report of work(job, { index, board })) {
      yield report === undefined ? undefined : [index, report];
    }
  }
}

/** Says yes once per interval. */
export function every(seconds: number): () => boolean {
  let next = performance.now() + 1000 * seconds;
  return () => {
    const now = performance.now();
    if (now < next) return false;
    next = now + 1000 * seconds;
    return true;
  };
}
