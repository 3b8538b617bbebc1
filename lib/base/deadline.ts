// A time limit for synchronous set-up. Its long loops are too deep in the call stack to be passed a
// clock, so the deadline is kept here, and a loop that finds it has passed throws an exception.

/** Seconds on a clock that all threads share. */
export function wallClock(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

const DEADLINE_PASSED = new Error("The deadline has passed");
const ITERATIONS_PER_CLOCK_CHECK = 2 ** 16;
let deadline = Infinity;

/** Runs synchronous work. Returns undefined if one of its loops finds that `time` has passed. */
export function withDeadline<T>(time: number, work: () => T): T | undefined {
  const outer = deadline;
  deadline = time;
  try {
    return work();
  } catch (error) {
    if (error === DEADLINE_PASSED) return undefined;
    throw error;
  } finally {
    deadline = outer;
  }
}

/** Whether at least this many seconds remain before the current deadline. */
export function hasTime(seconds: number = 0): boolean {
  return deadline === Infinity || wallClock() + seconds <= deadline;
}

/** Abandons the work of {@linkcode withDeadline} unless at least this many seconds remain. */
export function requireTime(seconds: number = 0): void {
  if (!hasTime(seconds)) throw DEADLINE_PASSED;
}

/**
 * A long loop calls this with its index, to abandon the work once the deadline has passed. The
 * clock is read once per `interval` iterations, which must be a power of two.
 */
export function heedDeadline(
  iteration: number,
  interval: number = ITERATIONS_PER_CLOCK_CHECK,
): void {
  if ((iteration + 1 & interval - 1) === 0) requireTime();
}
