// Comparisons between samplers that several studies make.
import type { Estimate } from "../lib/stats/estimate.ts";
import {
  atTime,
  type Clock,
  commonTime,
  difference,
  movesPerSecond,
  ratio,
} from "../lib/study/analysis.ts";
import type { Point } from "../lib/study/study.ts";
import type { Tables } from "../lib/study/tables.ts";

/** One sampler's value less another's, at the latest time that all runs of the setting reach. */
export function leadInEqualTime(
  setting: Tables,
  samplers: readonly [string, string],
  { value = ({ energy }) => energy, clock }: { value?: (point: Point) => number; clock?: Clock } =
    {},
): Estimate {
  const [a, b] = samplers.map((sampler) =>
    atTime(setting.where({ sampler }), { time: commonTime(setting, clock), value, clock })
  );
  return difference(a, b);
}

/** One sampler's accepted moves per second over another's. */
export function speedRatio(setting: Tables, samplers: readonly [string, string]): Estimate {
  const [a, b] = samplers.map((sampler) => setting.where({ sampler }).each(movesPerSecond));
  return ratio(a, b);
}
