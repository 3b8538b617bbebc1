// What the studies read off their traces.
import type { Row } from "../../lib/base/csv.ts";
import { round } from "../../lib/base/display.ts";
import { mean, variance } from "../../lib/stats/autocorrelation.ts";
import type { Point, Tables } from "../../lib/study/tables.ts";

/** Over the last bin, which is the second half of the run. */
export function movesPerSecond(points: Point[]): number {
  const [half, end] = points.slice(-2);
  return end.acceptance * (end.step - half.step) / (end.seconds - half.seconds);
}

export const energyOf = ({ energy }: Point): number => energy;

/** When a point of a run stands. */
export type Clock = (points: Point[], index: number) => number;

/** A bin stands on the time axis at its middle. */
export const middleOfBin: Clock = (points, bin) =>
  ((points[bin - 1]?.seconds ?? 0) + points[bin].seconds) / 2;

export interface Timed {
  time: number;
  mean: number;
  deviation: number;
}

/** The mean and standard deviation over instances of a value, bin by bin. */
export function overTime(
  { traces }: Tables,
  value: (point: Point) => number = energyOf,
  clock: Clock = middleOfBin,
): Timed[] {
  return (traces[0]?.points ?? []).map((_, bin) => {
    const values = traces.map(({ points }) => value(points[bin]));
    const time = mean(traces.map(({ points }) => clock(points, bin)));
    return { time, mean: mean(values), deviation: Math.sqrt(variance(values)) };
  });
}

/** The latest time that all of these runs reach. */
export function commonTime(runs: Tables, clock: Clock = middleOfBin): number {
  return Math.min(...runs.each((points) => clock(points, points.length - 1)));
}

export interface Reading {
  value?: (point: Point) => number;
  clock?: Clock;
}

/** Each run's value at a time that it reaches, interpolated in its logarithm. */
export function atTime(
  runs: Tables,
  time: number,
  { value = energyOf, clock = middleOfBin }: Reading = {},
): number[] {
  return runs.each((points) => {
    const after = points.findIndex((_, k) => clock(points, k) >= time);
    if (after === 0) return value(points[0]);
    const from = clock(points, after - 1), early = value(points[after - 1]);
    return early +
      Math.log(time / from) / Math.log(clock(points, after) / from) *
        (value(points[after]) - early);
  });
}

/** The mean of each value over a condition's instances, with its error, as columns. */
export function columnsOf(
  runs: Tables,
  values: Record<string, string | ((points: Point[]) => number)>,
): Row {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => {
      const { mean, error } = runs.estimate(value);
      return [[name, round(mean)], [`${name}Error`, round(error, 2)]];
    }),
  );
}

/** A row of summary.csv of a relaxation study. Its `seconds` are those that the runs took. */
export function relaxationRow([labels, runs]: [Row, Tables]): Row {
  return {
    ...labels,
    instances: runs.traces.length,
    seconds: round(runs.estimate("seconds").mean, 3),
    ...columnsOf(runs, { energy: "energy", acceptance: "acceptance", movesPerSecond }),
  };
}
