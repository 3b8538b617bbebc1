// Evaluates a study's claims. Each is a set of bounds on measured values, and gets a verdict.
import type { Row } from "../base/csv.ts";
import { round, withError } from "../base/display.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { Tables } from "./tables.ts";

export type Verdict = "reproduced" | "not reproduced" | "inconclusive";

/** A measured value beside the bounds that a claim sets on it. */
export interface Check {
  label: string;
  /** With `bound`, the true value is only known to be at least, or at most, this. */
  value: Estimate & { bound?: "lower" | "upper" };
  above?: number;
  below?: number;
}

/** A statement that is tested by checks on a study's tables. */
export interface Claim {
  id: number | string;
  statement: string;
  /** Whether a paper says it, or it is a question of our own. Default: "ours". */
  source?: "paper" | "ours";
  /** The bounds that we take the statement to mean, in words. */
  rule?: string;
  /** The figure that shows it. */
  figure?: string;
  /** Whether it rests on wall-clock times, and so on the machine and the implementation. */
  timed?: boolean;
  checks(tables: Tables): Check[];
  /**
   * The same checks on other runs. Their outcome is shown beside the verdict, and does not affect
   * it.
   */
  beside?: { label: string; checks(tables: Tables): Check[] };
}

/** A bound holds or fails only if the value is this many standard errors from it. */
const SIGMAS = 2;
/** With more checks than this, `measured` gives their count and those that did not hold. */
const MOST_LISTED = 8;

export function verdictOf({ value, above = -Infinity, below = Infinity }: Check): Verdict {
  const low = value.bound === "upper" ? -Infinity : value.mean - SIGMAS * value.error;
  const high = value.bound === "lower" ? Infinity : value.mean + SIGMAS * value.error;
  if (high < above || low > below) return "not reproduced";
  const holds = (low > above || above === -Infinity) && (high < below || below === Infinity);
  return holds && !Number.isNaN(value.mean) ? "reproduced" : "inconclusive";
}

/** A claim is reproduced only if every one of its bounds holds. */
function verdictOfAll(checks: Check[]): Verdict {
  const verdicts = checks.map(verdictOf);
  if (verdicts.includes("not reproduced")) return "not reproduced";
  return verdicts.includes("inconclusive") || checks.length === 0 ? "inconclusive" : "reproduced";
}

const WORDS: Record<Verdict, { answer: string; bound: string }> = {
  reproduced: { answer: "yes", bound: "holds" },
  "not reproduced": { answer: "no", bound: "fails" },
  inconclusive: { answer: "unclear", bound: "unclear" },
};

/** The word that is shown for a verdict. Our own questions get "yes", "no" or "unclear". */
export function verdictWord(verdict: unknown, source: unknown): string {
  return source === "ours" && WORDS[verdict as Verdict]?.answer || String(verdict);
}

function valueText({ value: { mean, error, bound } }: Check): string {
  if (Number.isNaN(mean)) return "not determined";
  return `${bound ? { lower: "at least ", upper: "at most " }[bound] : ""}${
    withError(error > 0 ? mean : round(mean, 4), error)
  }`;
}

function boundsText({ above, below }: Check): string {
  const [low, high] = [above, below].map((bound) => bound === undefined ? "" : round(bound, 3));
  return high === "" ? `above ${low}` : low === "" ? `below ${high}` : `${low} to ${high}`;
}

/** The checks that decide the verdict, the worst or the narrowest first. */
function deciding(checks: Check[]): Check[] {
  const verdict = verdictOfAll(checks);
  const slack = ({ value, above = -Infinity, below = Infinity }: Check): number =>
    Math.min(value.mean - above, below - value.mean) / (value.error || 1e-300) || 0;
  return checks.filter((check) => verdictOf(check) === verdict).sort((a, b) => slack(a) - slack(b));
}

function measuredText(checks: Check[]): string {
  const open = checks.filter((check) => verdictOf(check) !== "reproduced");
  const show = (check: Check): string =>
    `${check.label}: ${valueText(check)}${
      open.includes(check) ? ` (${WORDS[verdictOf(check)].bound})` : ""
    }`;
  if (checks.length <= MOST_LISTED) return checks.map(show).join("; ");
  const lead = `${checks.length - open.length} of ${checks.length} bounds hold`;
  return open.length > 0
    ? [lead, ...open.map(show)].join("; ")
    : [`${lead}, most narrowly`, ...deciding(checks).slice(0, 2).map(show)].join("; ");
}

function headlineOf(checks: Check[]): string {
  const [check] = deciding(checks);
  return check ? `${check.label}: ${valueText(check)}` : "nothing was measured";
}

export const CLAIM_COLUMNS: readonly string[] = [
  "claim",
  "paper",
  "measured",
  "verdict",
  "source",
  "headline",
  "rule",
  "figure",
  "timed",
  "beside",
  "besideVerdict",
  "besideHeadline",
];
export const BOUND_COLUMNS: readonly string[] = [
  "claim",
  "beside",
  "label",
  "measured",
  "needed",
  "outcome",
];

/** A claim's row in claims.csv, and its rows in bounds.csv. */
export function evaluate(claim: Claim, tables: Tables): { row: Row; bounds: Row[] } {
  const { id, statement, source = "ours", rule = null, figure = null, timed, beside } = claim;
  const checks = claim.checks(tables), others = beside?.checks(tables) ?? [];
  const boundOf = (check: Check): Row => ({
    claim: id,
    beside: checks.includes(check) ? null : beside!.label,
    label: check.label,
    measured: valueText(check),
    needed: boundsText(check),
    outcome: WORDS[verdictOf(check)].bound,
  });
  return {
    row: {
      claim: id,
      paper: statement,
      measured: measuredText(checks),
      verdict: verdictOfAll(checks),
      source,
      headline: headlineOf(checks),
      rule,
      figure,
      timed: timed ? "yes" : "no",
      ...beside &&
        {
          beside: beside.label,
          besideVerdict: verdictOfAll(others),
          besideHeadline: headlineOf(others),
        },
    },
    bounds: [...checks, ...others].map(boundOf),
  };
}
