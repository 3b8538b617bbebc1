// Whether a temperature is in equilibrium.
import { round } from "../base/display.ts";
import { estimate } from "../stats/estimate.ts";
import { MOMENT, WATCHED } from "./digest.ts";
import type { Evidence } from "./evidence.ts";
import type { ScanPoint } from "./types.ts";

export const FEWEST_ROUNDS = 16;
/** A scan makes dozens of comparisons, so bins disagree only beyond this many of their errors. */
const SIGMAS = 4;
const FEWEST_INDEPENDENT_SAMPLES = 100;
/** For a pair of chains, in all but this share of the instances. */
const ROUND_TRIPS = { fewest: 20, spared: 0.05 };

interface Context {
  point: Omit<ScanPoint, "converged">;
  evidence: Evidence;
  /** Means over the pairs of chains. */
  rounds: number;
  binRounds: number[];
  isOfOne: boolean;
  reliesOnSwaps: boolean;
  /** The least error of a quantity. */
  floorOf(name: keyof typeof WATCHED): number;
}

const NAMES = Object.keys(WATCHED) as (keyof typeof WATCHED)[];

function drifts(name: keyof typeof WATCHED, context: Context): boolean {
  const { point, evidence, rounds, binRounds: [last, ...earlier] } = context;
  const formula = (means: readonly number[]): number => means[MOMENT[WATCHED[name]]];
  const inTime = Math.hypot(evidence.errorInTime(formula) || 0, context.floorOf(name));
  const shared = evidence.sharedError(formula);
  return earlier.some((length, bin) => {
    const drift = estimate(
      evidence.drifts.map((row) => row[bin * NAMES.length + NAMES.indexOf(name)]),
    );
    const shortness = Math.sqrt(rounds / length + rounds / last);
    const noise = Math.max(inTime * shortness, Math.hypot(drift.error || 0, shared * shortness));
    // Paired differences can resolve a drift that is too small to matter beside the error bar.
    return Math.abs(drift.mean) > Math.max(SIGMAS * noise, point[name].error || 0);
  });
}

function isTooShort(name: keyof typeof WATCHED, { evidence }: Context): boolean {
  const { means } = evidence, { energyVariance, absMVariance, q2, q4 } = MOMENT;
  const variance = {
    energy: means[energyVariance],
    overlap: means[q4] - means[q2] ** 2,
    absoluteMagnetization: means[absMVariance],
  }[name];
  const column = MOMENT[WATCHED[name]], error = evidence.errorInTime((x) => x[column]);
  const isRounding = error <= 1e-12 * Math.abs(means[column]);
  return !isRounding && variance < FEWEST_INDEPENDENT_SAMPLES * error ** 2;
}

/** Why a temperature is not in equilibrium, each as words that follow "At β = …". */
export function findingsAt(context: Context): string[] {
  const { evidence: { arrivals }, rounds, isOfOne, reliesOnSwaps } = context;
  if (rounds < FEWEST_ROUNDS) return ["the sweeps are too few for an error bar"];
  const starved = arrivals.filter((count) => count < ROUND_TRIPS.fewest).length;
  return [
    ...NAMES.filter((name) => drifts(name, context))
      .map((name) => `the last logarithmic bins in time disagree on the ${name}`),
    ...reliesOnSwaps && starved > ROUND_TRIPS.spared * arrivals.length
      ? [`too few round trips bring fresh states${isOfOne ? "" : ", in some instances"}`]
      : [],
    ...NAMES.filter((name) => isOfOne && isTooShort(name, context))
      .map((name) => `the chains disagree on the ${name}, or are too short for it`),
  ];
}

/** A sentence for each finding, with the temperatures that have it, and then the remedy. */
export function adviceOn(
  findings: string[][],
  { names, symbol, burnIn, sweeps }: {
    names: number[];
    symbol: string;
    burnIn: number;
    sweeps: number;
  },
): string[] {
  const sentences = [...new Set(findings.flat())].map((finding) => {
    const where = names.filter((_, place) => findings[place].includes(finding));
    const list = where.length === names.length && names.length > 1
      ? `every ${symbol}`
      : `${symbol} = ${where.map((value) => round(value, 4)).join(", ")}`;
    return `At ${list} ${finding}.`;
  });
  if (sentences.length === 0) return [];
  const longer = round(Math.max(1000, 2 * (burnIn + sweeps)), 2);
  return [
    ...sentences,
    `Run ${longer} sweeps after a burn-in of as many, or leave out the coldest temperatures.`,
  ];
}
