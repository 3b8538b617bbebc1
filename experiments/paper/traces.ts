// Statistics of the runs' traces: late-time means, speeds, and values at a given time.
import type { Row } from "../../lib/base/csv.ts";
import { round } from "../../lib/base/display.ts";
import { mean, variance } from "../../lib/stats/autocorrelation.ts";
import type { Point, Tables } from "../../lib/study/tables.ts";

/** Slightly over 1/2, since a row ends on a whole step or on the clock and may be a little late. */
const HALF = 0.52;

/** The rows of a run's second half, preceded by the last row of its first half. */
function secondHalf(points: Point[]): Point[] {
  if (points.length === 1) return [{ step: 0, seconds: 0 }, ...points];
  const half = points.findLastIndex(({ step }) => step <= HALF * points.at(-1)!.step);
  return points.slice(Math.max(0, half));
}

/** The mean of a value over the second half of a run. */
export function late(name: string): (points: Point[]) => number {
  return (points) => {
    const rows = secondHalf(points);
    const sum = rows.slice(1).reduce(
      (sum, row, k) => sum + row[name] * (row.step - rows[k].step),
      0,
    );
    return sum / (rows.at(-1)!.step - rows[0].step);
  };
}

export const lateEnergy = late("energy"), lateAcceptance = late("acceptance");

/** The accepted moves per second over the second half of a run. */
export function movesPerSecond(points: Point[]): number {
  const rows = secondHalf(points), [half, end] = [rows[0], rows.at(-1)!];
  return lateAcceptance(points) * (end.step - half.step) / (end.seconds - half.seconds);
}

export const energyOf = ({ energy }: Point): number => energy;

/** Gives the time at which a row of a run is plotted. */
export type Clock = (points: Point[], index: number) => number;

/** A row holds means since the previous row, so its time is half way between the two. */
export const middleOfRow: Clock = (points, row) =>
  ((points[row - 1]?.seconds ?? 0) + points[row].seconds) / 2;

export interface Timed {
  time: number;
  mean: number;
  deviation: number;
}

/**
 * The mean without the lowest and the highest fifth. One pause of the machine can be longer than
 * all that a run has done so far, and would move a plain mean of times.
 */
function trimmedMean(values: number[]): number {
  const cut = Math.floor(values.length / 5);
  return mean(values.toSorted((a, b) => a - b).slice(cut, values.length - cut));
}

/** The mean and standard deviation over instances of a value, row by row. */
export function overTime(
  { traces }: Tables,
  value: (point: Point) => number = energyOf,
  clock: Clock = middleOfRow,
): Timed[] {
  return (traces[0]?.points ?? []).map((_, row) => {
    const values = traces.map(({ points }) => value(points[row]));
    const time = trimmedMean(traces.map(({ points }) => clock(points, row)));
    return { time, mean: mean(values), deviation: Math.sqrt(variance(values)) };
  });
}

/** The latest time that all of these runs reach. */
export function commonTime(runs: Tables, clock: Clock = middleOfRow): number {
  return Math.min(...runs.each((points) => clock(points, points.length - 1)));
}

export interface TraceReader {
  value?: (point: Point) => number;
  clock?: Clock;
}

/** Each run's value at `time`, which it must reach, interpolated in log time. */
export function atTime(
  runs: Tables,
  time: number,
  { value = energyOf, clock = middleOfRow }: TraceReader = {},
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

/**
 * A row of a relaxation study's summary.csv. `seconds` is the runs' mean duration, and the other
 * values are means over their second halves.
 */
export function relaxationRow([labels, runs]: [Row, Tables]): Row {
  return {
    ...labels,
    instances: runs.traces.length,
    seconds: round(runs.estimate("seconds").mean, 3),
    ...columnsOf(runs, { energy: lateEnergy, acceptance: lateAcceptance, movesPerSecond }),
  };
}

/** For the terminal: each sampler's accepted moves per microsecond, and RRR's acceptance. */
export function speedsRow(setting: Tables): Row {
  const speeds = setting.values<string>("sampler").map((sampler) => [
    sampler,
    round(setting.where({ sampler }).estimate(movesPerSecond).mean / 1e6, 2),
  ]);
  const { mean } = setting.where({ sampler: "rrr" }).estimate(lateAcceptance);
  return {
    ...Object.fromEntries(speeds),
    ...!Number.isNaN(mean) && { "rrr accepts": round(mean, 3) },
  };
}
