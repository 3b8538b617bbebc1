// The gain (speed-up) of one sampler over another: the ratio of the times that their mean energies
// take to fall to a reference energy, the level.
import { round } from "../../lib/base/display.ts";
import type { Check } from "../../lib/study/mod.ts";
import type { Tables } from "../../lib/study/tables.ts";
import { jackknife } from "./paired.ts";
import { lateEnergy, overTime } from "./traces.ts";

export const GAIN_IN_WORDS =
  "The ratio of Metropolis's time to RRR's, for the mean energy to come down to the level,";

type Curve = readonly { time: number; mean: number }[];

export interface Arrival {
  seconds: number;
  /** With "no" the seconds are a lower bound, and with "at start" an upper one. */
  reached: "yes" | "no" | "at start";
}

/** The time at which the curve crosses the level between two rows, interpolated in log time. */
function crossing([before, after]: Curve, level: number): number {
  return before.time *
    (after.time / before.time) ** ((before.mean - level) / (before.mean - after.mean));
}

/**
 * The time at which a curve last falls through the level. The quantum estimator starts far below
 * equilibrium, overshoots, and only then falls, so being below the level while still rising does
 * not count.
 */
export function timeToLevel(curve: Curve, level: number): Arrival {
  const last = curve[curve.length - 1];
  const above = curve.findLastIndex(({ mean }) => mean > level);
  if (above >= 0 && curve[above] !== last) {
    return { seconds: crossing(curve.slice(above), level), reached: "yes" };
  }
  const peak = curve.reduce((highest, row) => row.mean > highest.mean ? row : highest);
  return above >= 0 || peak === last && curve.length > 1
    ? { seconds: last.time, reached: "no" }
    // The curve's peak is already below the level.
    : { seconds: peak.time, reached: "at start" };
}

export interface Gain {
  /** NaN if the two times are bounds that do not bound their ratio. */
  mean: number;
  bound?: "lower" | "upper";
}

/** Divides two values, either of which may be only a lower or an upper bound. */
export function quotient(top: Gain, bottom: Gain): Gain {
  const isLower = top.bound === "lower" || bottom.bound === "upper";
  const isUpper = top.bound === "upper" || bottom.bound === "lower";
  if (isLower && isUpper) return { mean: NaN };
  return { mean: top.mean / bottom.mean, bound: isLower ? "lower" : isUpper ? "upper" : undefined };
}

/** How many times sooner the second curve comes down to the level than the first. */
export function gain(slow: Curve, fast: Curve, level: number): Gain {
  const [top, bottom] = [slow, fast].map((curve): Gain => {
    const { seconds, reached } = timeToLevel(curve, level);
    return {
      mean: seconds,
      bound: ({ yes: undefined, no: "lower", "at start": "upper" } as const)[reached],
    };
  });
  return quotient(top, bottom);
}

/** The study's `level`. No run depends on it, so it can be changed without computing anything. */
export function levelOf({ parameters }: Tables): number {
  return Number(parameters.level);
}

/** RRR's gain over Metropolis in one setting. */
export function gainOf(setting: Tables): Gain {
  const [slow, fast] = ["metropolis", "rrr"].map((sampler) => overTime(setting.where({ sampler })));
  return slow.length > 0 && fast.length > 0 ? gain(slow, fast, levelOf(setting)) : { mean: NaN };
}

/** A gain to two digits, or "" if nothing is known of it. */
export function gainText({ mean, bound }: Gain): string {
  if (Number.isNaN(mean)) return "";
  const sign = bound ? { lower: "≥ ", upper: "≤ " }[bound] : "";
  return sign + (mean >= 1 && mean < 10 ? mean.toFixed(1) : round(mean, 2));
}

/** A gain, with its error over instances. */
export function estimateGain(
  runs: Tables,
  statistic: (runs: Tables) => Gain = gainOf,
): Check["value"] {
  return { ...jackknife(runs, (some) => statistic(some).mean), bound: statistic(runs).bound };
}

/** Equilibrium is reached within this much energy per spin of where the heat-bath ends. */
const EQUILIBRIUM_TOLERANCE = 0.01;

/**
 * The equilibrium energy: the late energy of the heat-bath, with slices or else in continuous time.
 * NaN if there are no such runs.
 */
export function equilibriumOf(setting: Tables): number {
  const sampler = setting.values<string>("sampler").includes("heat-bath")
    ? "heat-bath"
    : "continuous";
  return setting.where({ sampler }).estimate(lateEnergy).mean;
}

/** When a curve last enters the band around equilibrium, from either side. */
export function timeToEquilibrium(curve: Curve, equilibrium: number): Arrival {
  const excess = curve.map(({ time, mean }) => ({ time, mean: mean - equilibrium }));
  const outside = excess.findLastIndex(({ mean }) => Math.abs(mean) > EQUILIBRIUM_TOLERANCE);
  if (outside < 0) return { seconds: curve[0].time, reached: "at start" };
  if (outside === curve.length - 1) return { seconds: curve[outside].time, reached: "no" };
  const edge = Math.sign(excess[outside].mean) * EQUILIBRIUM_TOLERANCE;
  return { seconds: crossing(excess.slice(outside), edge), reached: "yes" };
}
