// What the studies read off their traces. Errors are over instances.
import type { Row } from "../base/csv.ts";
import { round } from "../base/display.ts";
import { mean, variance } from "../stats/autocorrelation.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { Point } from "./study.ts";
import { Tables } from "./tables.ts";

/** Equilibrium is reached within this much energy per spin of a long heat-bath run. */
export const EQUILIBRIUM_TOLERANCE = 0.01;

export function estimate(values: number[]): Estimate {
  return { mean: mean(values), error: Math.sqrt(variance(values) / values.length) };
}

/** Compares two lists of values instance by instance, which cancels what the instances share. */
export function paired(
  a: number[],
  b: number[],
  combine: (a: number, b: number) => number,
): Estimate {
  return estimate(a.map((value, instance) => combine(value, b[instance])));
}

export const difference = (a: number[], b: number[]): Estimate => paired(a, b, (x, y) => x - y);
export const ratio = (a: number[], b: number[]): Estimate => paired(a, b, (x, y) => x / y);

/** A statistic of all instances together, with its error from leaving each out in turn. */
export function jackknife(runs: Tables, statistic: (runs: Tables) => number): Estimate {
  const without = runs.values("instance").map((instance) =>
    statistic(new Tables(runs.traces.filter(({ labels }) => labels.instance !== instance)))
  );
  const count = without.length;
  return { mean: statistic(runs), error: (count - 1) * Math.sqrt(variance(without) / count) };
}

export function last(points: Point[]): Point {
  return points[points.length - 1];
}

/** Over the last bin, which is the second half of the run. */
export const finalEnergy = (points: Point[]): number => last(points).energy;
export const acceptance = (points: Point[]): number => last(points).acceptance;

export function movesPerSecond(points: Point[]): number {
  const [half, end] = points.slice(-2);
  return end.acceptance * (end.step - half.step) / (end.seconds - half.seconds);
}

/** A bin stands on the time axis at its middle. */
export function timeOf(points: Point[], bin: number): number {
  return ((points[bin - 1]?.seconds ?? 0) + points[bin].seconds) / 2;
}

export interface Timed {
  time: number;
  mean: number;
  deviation: number;
}

/** The mean and standard deviation over instances of a value, bin by bin. */
export function overTime(
  { traces }: Tables,
  value: (point: Point) => number,
  clock: Clock = timeOf,
): Timed[] {
  return traces[0].points.map((_, bin) => {
    const values = traces.map(({ points }) => value(points[bin]));
    const time = mean(traces.map(({ points }) => clock(points, bin)));
    return { time, mean: mean(values), deviation: Math.sqrt(variance(values)) };
  });
}

/** When a point of a run stands. */
export type Clock = (points: Point[], index: number) => number;

/** The latest time that all of these runs reach. */
export function commonTime(runs: Tables, clock: Clock = timeOf): number {
  return Math.min(...runs.each((points) => clock(points, points.length - 1)));
}

/** Each run's value at a time, interpolated in its logarithm. */
export function atTime(
  runs: Tables,
  { time, value, clock = timeOf }: { time: number; value: (point: Point) => number; clock?: Clock },
): number[] {
  return runs.each((points) => {
    const after = points.findIndex((_, k) => k > 0 && clock(points, k) >= time);
    const from = clock(points, after - 1);
    const early = value(points[after - 1]);
    if (time <= from) return early;
    return early +
      Math.log(time / from) / Math.log(clock(points, after) / from) *
        (value(points[after]) - early);
  });
}

/** The equilibrium energy of a setting: where its heat-bath runs end. */
export function equilibriumOf(setting: Tables): number {
  return mean(setting.where({ sampler: "heat-bath" }).each(finalEnergy));
}

/** When the mean energy last comes within `tolerance` of a level. If never, a lower bound. */
export function timeToReach(
  runs: Tables,
  goal: { level: number; tolerance: number },
): { seconds: number; reached: boolean } {
  const curve = overTime(runs, ({ energy }) => energy - goal.level);
  const bin = curve.findLastIndex(({ mean }) => Math.abs(mean) > goal.tolerance);
  if (bin < 0) return { seconds: curve[0].time, reached: true };
  const outside = curve[bin], inside = curve[bin + 1];
  if (!inside) return { seconds: outside.time, reached: false };
  const share = (outside.mean - Math.sign(outside.mean) * goal.tolerance) /
    (outside.mean - inside.mean);
  return { seconds: outside.time * (inside.time / outside.time) ** share, reached: true };
}

/**
 * How many times sooner RRR gets as near to equilibrium as Metropolis ever does. It is defined even
 * where neither reaches it.
 */
export function gainOverMetropolis(runs: Tables): number {
  const level = equilibriumOf(runs);
  const metropolis = runs.where({ sampler: "metropolis" });
  const distance = Math.abs(mean(metropolis.each(finalEnergy)) - level);
  const goal = { level, tolerance: Math.max(EQUILIBRIUM_TOLERANCE, distance * (1 + 1e-9)) };
  return timeToReach(metropolis, goal).seconds /
    timeToReach(runs.where({ sampler: "rrr" }), goal).seconds;
}

/** The mean of each value over a condition's instances, with its error, as columns. */
export function columnsOf(runs: Tables, values: Record<string, (points: Point[]) => number>): Row {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => {
      const { mean, error } = estimate(runs.each(value));
      return [[name, round(mean)], [`${name}Error`, round(error, 2)]];
    }),
  );
}

/** summary.csv of a relaxation study. With heat-bath runs, it includes the time to equilibrium. */
export function relaxationSummary(tables: Tables): Row[] {
  return tables.conditions().map(([labels, runs]) => {
    const row = {
      ...labels,
      instances: runs.traces.length,
      seconds: round(mean(runs.each((points) => last(points).seconds)), 3),
      ...columnsOf(runs, { energy: finalEnergy, acceptance, movesPerSecond }),
    };
    const { sampler: _, ...setting } = labels;
    const level = equilibriumOf(tables.where(setting));
    if (Number.isNaN(level)) return row;
    const { seconds, reached } = timeToReach(runs, { level, tolerance: EQUILIBRIUM_TOLERANCE });
    return {
      ...row,
      secondsToEquilibrium: round(seconds, 3),
      equilibrium: reached ? "reached" : "lower bound",
    };
  });
}
