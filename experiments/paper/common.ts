// What all of the paper's studies share.
import { round } from "../../lib/base/display.ts";
import type { AnyStudy } from "../../lib/study/study.ts";

export { runAsScript } from "../../lib/cli/script.ts";
export { RRR_PAPER as PAPER } from "../../lib/study/stored.ts";

/** The parts of a study that plan its runs and report on them, and have no physics in them. */
export type Report = Pick<
  AnyStudy,
  "cost" | "timed" | "summary" | "overview" | "claims" | "figures" | "story" | "notes"
>;

/**
 * Enough digits for any plot or error bar, and few enough that a last-bit difference rarely shows.
 */
const DIGITS = 7;

/** A row with seven digits, which also halves the size of the stored tables. */
export function rounded<Row extends Record<string, number>>(row: Row): Row {
  return Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, key === "step" ? value : round(value, DIGITS)]),
  ) as Row;
}
