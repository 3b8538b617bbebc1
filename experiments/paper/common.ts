// What all of the paper's studies say of themselves.
import { round } from "../../lib/base/display.ts";
import * as is from "../../lib/base/options.ts";
import { MAX_SPINS } from "../../lib/models/model.ts";

export const PAPER = "Baldassi (2017)";

/** Enough for any plot or error bar, and few enough that a last-bit difference rarely shows. */
const DIGITS = 7;

/** A row as it is stored. */
export function stored<Row extends Record<string, number>>(row: Row): Row {
  return Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, key === "step" ? value : round(value, DIGITS)]),
  ) as Row;
}

/** The most spins of an SK model whose couplings fit in a model. */
export const LARGEST_SK = 11_585;

export function graphSize(most: number = MAX_SPINS): is.Rule<number> {
  return is.rule(
    `an even number from 4 to ${most}`,
    (size) => Number(size) % 2 === 0 && Number(size) >= 4 && Number(size) <= most,
  );
}

export const DISORDER: is.Rule<"binary" | "gaussian"> = is.oneOf(["binary", "gaussian"]);

/** Refuses a bad parameter, by the rules that are given for some of them. */
export function requireValid(parameters: object, own: Record<string, is.Rule<unknown>>): void {
  const rules = { seconds: is.optional(is.positive), ...own };
  const ruled = Object.entries(parameters).filter(([name]) => name in rules);
  is.parseOptions("run the study", Object.fromEntries(ruled), rules);
}
