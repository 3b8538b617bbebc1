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

/** How many bins before the end of a run the energy axis is fitted to. */
const SHOWN_BINS = 10;

/**
 * Energy against time. The first drop from random spins would fill the axis, so the axis is fitted
 * to the last three decades. A dotted line marks equilibrium, where heat-bath runs show it.
 */
export function energyPanel(
  runs: Tables,
  options: { title: string; label?: string; curves?: Curve[] },
): Panel {
  const { title, label = "Energy per spin", curves = timeCurves(runs, ({ energy }) => energy) } =
    options;
  const ends = curves.map(({ points }) => points[points.length - 1]);
  const start = Math.min(
    ...curves.map(({ points }) => points[Math.max(0, points.length - 1 - SHOWN_BINS)].x),
  );
  const late = curves.flatMap(({ points }) => points.filter(({ x }) => x >= start));
  const low = Math.min(...ends.map(({ y, spread }) => y - (spread || 0)));
  const high = Math.max(...late.map(({ y }) => y)), margin = (high - low) / 12;
  const level = equilibriumOf(runs);
  return curvePanel(curves, {
    title,
    x: { ...TIME_AXIS, domain: [start, Math.max(...ends.map(({ x }) => x))] },
    y: { label, domain: [low - margin, high + margin] },
    level: Number.isNaN(level) ? undefined : level,
  });
}
