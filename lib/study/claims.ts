import type { Row } from "../base/csv.ts";
import { withError } from "../base/display.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { Tables } from "./tables.ts";

export type Verdict = "reproduced" | "not reproduced" | "inconclusive";

/** A measured value beside the bounds that a claim sets on it. */
export interface Check {
  label: string;
  value: Estimate;
  above?: number;
  below?: number;
}

/** A statement, as a rule over a study's tables. */
export interface Claim {
  /** The paper's claims are numbered; our own questions have names. */
  id: number | string;
  /** What the paper says, in our words. */
  paper: string;
  /** The bounds that we read it as setting. */
  rule: string;
  /** The file that shows it, without ".svg". */
  figure: string;
  /** Whether it rests on wall-clock times, and so on the machine and the implementation. */
  timed?: boolean;
  checks(tables: Tables): Check[];
}

/** A bound holds or fails only if the value is this many standard errors from it. */
const SIGMAS = 2;
/** With more checks than this, the report gives their range and those that did not hold. */
const MOST_LISTED = 8;

export function verdictOf(
  { value: { mean, error }, above = -Infinity, below = Infinity }: Check,
): Verdict {
  const margin = Math.min(mean - above, below - mean);
  if (margin > SIGMAS * error) return "reproduced";
  return margin < -SIGMAS * error ? "not reproduced" : "inconclusive";
}

const MARKS: Record<Verdict, string> = {
  reproduced: "",
  "not reproduced": " (fails)",
  inconclusive: " (unclear)",
};

function describe(checks: Check[]): string {
  const show = (check: Check): string =>
    `${check.label}: ${withError(check.value.mean, check.value.error)}${MARKS[verdictOf(check)]}`;
  if (checks.length <= MOST_LISTED) return checks.map(show).join("; ");
  const open = checks.filter((check) => verdictOf(check) !== "reproduced");
  const slack = ({ value, above = -Infinity, below = Infinity }: Check): number =>
    Math.min(value.mean - above, below - value.mean) / (value.error || 1e-300);
  const shown = open.length > 0 ? open : checks.toSorted((a, b) => slack(a) - slack(b)).slice(0, 2);
  const lead = `${checks.length - open.length} of ${checks.length} bounds hold${
    open.length > 0 ? "" : ", most narrowly"
  }`;
  return [lead, ...shown.map(show)].join("; ");
}

/** A claim's row in claims.csv. It is reproduced only if every one of its bounds holds. */
export function evaluate(claim: Claim, tables: Tables): Row {
  const checks = claim.checks(tables);
  const verdicts = checks.map(verdictOf);
  const verdict: Verdict = verdicts.includes("not reproduced")
    ? "not reproduced"
    : verdicts.includes("inconclusive") || checks.length === 0
    ? "inconclusive"
    : "reproduced";
  return { claim: claim.id, paper: claim.paper, measured: describe(checks), verdict };
}

/** Each value with the one after it. */
export function neighbors<T>(values: T[]): [T, T][] {
  return values.slice(1).map((value, index) => [values[index], value]);
}
