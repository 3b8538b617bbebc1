// Paired comparisons, instance by instance, in which the variation between instances cancels.
import { variance } from "../../lib/stats/autocorrelation.ts";
import { type Estimate, estimate } from "../../lib/stats/estimate.ts";
import type { Tables } from "../../lib/study/tables.ts";
import { atTime, commonTime, movesPerSecond, type TraceReader } from "./traces.ts";

/** Runs come in the order of their instances. Where one side has more, its first ones are used. */
function pairs(a: number[], b: number[]): [number, number][] {
  return a.slice(0, b.length).map((value, instance) => [value, b[instance]]);
}

export function difference(a: number[], b: number[]): Estimate {
  return estimate(pairs(a, b).map(([x, y]) => x - y));
}

/** The geometric mean of the ratios. An arithmetic mean of noisy ratios would be biased upwards. */
export function ratio(a: number[], b: number[]): Estimate {
  const { mean, error } = estimate(pairs(a, b).map(([x, y]) => Math.log(x / y)));
  return { mean: Math.exp(mean), error: Math.exp(mean) * error };
}

/** A statistic of all instances together, with its error from leaving each out in turn. */
export function jackknife(runs: Tables, statistic: (runs: Tables) => number): Estimate {
  const without = runs.values("instance").map((left) =>
    statistic(runs.where(({ instance }) => instance !== left))
  );
  const count = without.length;
  return { mean: statistic(runs), error: (count - 1) * Math.sqrt(variance(without) / count) };
}

/** The mean of a's value minus b's, at the latest time that both reach on each instance. */
export function differenceAtEqualTime(a: Tables, b: Tables, reader: TraceReader = {}): Estimate {
  return estimate(
    a.values("instance").slice(0, b.traces.length).map((instance) => {
      const both = [a, b].map((runs) => runs.where({ instance }));
      const time = Math.min(...both.map((run) => commonTime(run, reader.clock)));
      const [first, second] = both.map((run) => atTime(run, time, reader)[0]);
      return first - second;
    }),
  );
}

/** The runs of two samplers in one setting. */
export function samplerPair(setting: Tables, first: string, second: string): [Tables, Tables] {
  return [setting.where({ sampler: first }), setting.where({ sampler: second })];
}

/** The first runs' accepted moves per second over the second's. */
export function speedRatio(a: Tables, b: Tables): Estimate {
  return ratio(a.each(movesPerSecond), b.each(movesPerSecond));
}

/** Each value with the one after it. */
export function neighbors<T>(values: T[]): [T, T][] {
  return values.slice(1).map((value, index) => [values[index], value]);
}
