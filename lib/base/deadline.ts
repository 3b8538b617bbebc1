// A time limit for set-up, whose long loops lie too deep to be handed a clock.

/** Seconds on a clock that all threads share. */
export function wallClock(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

const PASSED = new Error("The deadline has passed");
const TURNS_PER_LOOK = 2 ** 16;
let deadline = Infinity;

/** Does synchronous work, or gives undefined if one of its loops finds that the time is up. */
export function before<T>(time: number, work: () => T): T | undefined {
  const outer = deadline;
  deadline = time;
  try {
    return work();
  } catch (error) {
    if (error === PASSED) return undefined;
    throw error;
  } finally {
    deadline = outer;
  }
}

export function hasTime(seconds: number = 0): boolean {
  return deadline === Infinity || wallClock() + seconds <= deadline;
}

/** Gives up the work, unless so many seconds are left. */
export function requireTime(seconds: number = 0): void {
  if (!hasTime(seconds)) throw PASSED;
}

/** A long loop calls this with its index, and if its turns are slow, a smaller power of two. */
export function heedDeadline(turn: number, turnsPerLook: number = TURNS_PER_LOOK): void {
  if ((turn + 1 & turnsPerLook - 1) === 0) requireTime();
}
