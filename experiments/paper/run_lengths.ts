// A run stops at a time limit, as in the paper, or after a number of steps, which is reproducible.
import { round } from "../../lib/base/display.ts";

export interface RunLength {
  /** "steps" or "clock". */
  until: string;
  seconds: number;
  /** The number of attempts (simulated ones for BKL and WTM). Without it, the run stops on time. */
  steps?: number;
}

/** The `seconds` for which the scripts' tables of steps are written. */
const TABLE_SECONDS = 6;
const FEWEST_STEPS = 32;

function stepsUnlessTimed({ until }: RunLength, steps: number): Pick<RunLength, "steps"> {
  return until === "clock" ? {} : { steps: Math.max(FEWEST_STEPS, Math.round(round(steps, 3))) };
}

/** A run's steps, from the first row of a table that is at or above `value`, or else its last. */
export function stepsFrom(
  table: Record<number, Record<string, number>>,
  value: number,
  run: RunLength & { sampler: string },
): Pick<RunLength, "steps"> {
  const keys = Object.keys(table).map(Number);
  const row = table[keys.find((key) => key >= value) ?? Math.max(...keys)];
  return stepsUnlessTimed(run, row[run.sampler] * run.seconds / TABLE_SECONDS);
}

/** The steps that take a share of a run's `seconds`, at a speed in steps per second. */
export function stepsLasting(
  share: number,
  speed: number,
  run: RunLength,
): Pick<RunLength, "steps"> {
  return stepsUnlessTimed(run, share * run.seconds * speed);
}

export const isTimed = ({ steps }: RunLength): boolean => steps === undefined;

/** About how long a run takes. */
export function secondsOf({ steps, seconds }: RunLength, speed: number): number {
  return steps === undefined ? seconds : steps / speed;
}
