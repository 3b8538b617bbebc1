// The kinds of panel that the relaxation studies share.
import { type Curve, curvePanel } from "../figures/curves.ts";
import type { LegendEntry, Panel } from "../figures/figure.ts";
import { SAMPLER_STYLES } from "../figures/palette.ts";
import type { SamplerName } from "../samplers/engine.ts";
import { mean, variance } from "../stats/autocorrelation.ts";
import { equilibriumOf, overTime } from "./analysis.ts";
import type { Point } from "./study.ts";
import type { Tables } from "./tables.ts";

export const TIME_AXIS = { label: "Time in the sampler (s)", log: true };

export function samplerLegend(runs: Tables): LegendEntry[] {
  return runs.values<SamplerName>("sampler").map((sampler) => SAMPLER_STYLES[sampler]);
}

/** A curve per sampler of a value against time, with its standard deviation over instances. */
export function timeCurves(runs: Tables, value: (point: Point) => number): Curve[] {
  return runs.values<SamplerName>("sampler").map((sampler) =>
    timeCurve(runs.where({ sampler }), value, SAMPLER_STYLES[sampler])
  );
}

export function timeCurve(
  runs: Tables,
  value: (point: Point) => number,
  style: LegendEntry,
): Curve {
  return {
    style,
    points: overTime(runs, value).map(({ time, mean, deviation }) => ({
      x: time,
      y: mean,
      spread: deviation,
    })),
  };
}

/** A value of whole runs against one of their labels. */
export function labelCurve(
  runs: Tables,
  { label, value, style }: {
    label: string;
    value: (points: Point[]) => number;
    style: LegendEntry;
  },
): Curve {
  const points = runs.values(label).map((x) => {
    const values = runs.where({ [label]: x }).each(value);
    return { x, y: mean(values), spread: Math.sqrt(variance(values)) };
  });
  return { style, points };
}

export function samplerCurves(
  runs: Tables,
  label: string,
  value: (points: Point[]) => number,
): Curve[] {
  return runs.values<SamplerName>("sampler").map((sampler) =>
    labelCurve(runs.where({ sampler }), { label, value, style: SAMPLER_STYLES[sampler] })
  );
}

/** The stretch of time that the last so many bins of the curves cover. */
export function lateTimes(curves: Curve[], bins: number): [number, number] {
  const timeAt = (back: number): number[] =>
    curves.map(({ points }) => points[Math.max(0, points.length - 1 - back)].x);
  return [Math.min(...timeAt(bins)), Math.max(...timeAt(0))];
}

/**
 * Energy against time. The first drop from random spins would fill the axis, so only the last
 * `bins` are shown. A dotted line marks equilibrium, where heat-bath runs show it.
 */
export function energyPanel(
  runs: Tables,
  options: { title: string; label?: string; bins?: number },
): Panel {
  const {
    title,
    label = "Energy per spin",
    bins = 10,
  } = options;
  const curves = timeCurves(runs, ({ energy }) => energy);
  const ends = curves.map(({ points }) => points[points.length - 1]);
  const domain = lateTimes(curves, bins);
  const late = curves.flatMap(({ points }) => points.filter(({ x }) => x >= domain[0]));
  const low = Math.min(...ends.map(({ y, spread }) => y - (spread || 0)));
  const high = Math.max(...late.map(({ y }) => y));
  const margin = (high - low) / 12;
  const level = equilibriumOf(runs);
  return curvePanel(curves, {
    title,
    x: { ...TIME_AXIS, domain },
    y: { label, domain: [low - margin, high + margin] },
    level: Number.isNaN(level) ? undefined : level,
  });
}
