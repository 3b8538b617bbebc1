// The kinds of panel that the relaxation studies share.
import { type Curve, curvePanel } from "../../lib/figures/curves.ts";
import { type LegendEntry, type Panel, SAMPLER_STYLES } from "../../lib/figures/mod.ts";
import { COLORS } from "../../lib/figures/palette.ts";
import { mean, variance } from "../../lib/stats/autocorrelation.ts";
import type { Point, Tables } from "../../lib/study/tables.ts";
import { energyOf, overTime } from "./traces.ts";

export const TIME_AXIS = { label: "Time in the sampler (s)", log: true };

export const STYLES: Readonly<Record<string, LegendEntry>> = {
  ...SAMPLER_STYLES,
  continuous: { label: "Continuous time (ours)", color: COLORS[2], dashed: true },
};

export function samplerLegend(runs: Tables): LegendEntry[] {
  return runs.values<string>("sampler").map((sampler) => STYLES[sampler]);
}

/** A value against time, with its standard deviation over instances. */
export function timeCurve(
  runs: Tables,
  value: (point: Point) => number,
  style: LegendEntry,
): Curve {
  const points = overTime(runs, value).map(({ time, mean, deviation }) => ({
    x: time,
    y: mean,
    spread: deviation,
  }));
  return { style, points };
}

export function timeCurves(runs: Tables, value: (point: Point) => number): Curve[] {
  return runs.values<string>("sampler").map((sampler) =>
    timeCurve(runs.where({ sampler }), value, STYLES[sampler])
  );
}

type Value = string | ((points: Point[]) => number);

/** A value of whole runs against one of their labels. */
export function labelCurve(
  runs: Tables,
  { label, value, style }: { label: string; value: Value; style: LegendEntry },
): Curve {
  const points = runs.values(label).sort((a, b) => a - b).map((x) => {
    const values = runs.where({ [label]: x }).each(value);
    return { x, y: mean(values), spread: Math.sqrt(variance(values)) };
  });
  return { style, points };
}

export function samplerCurves(runs: Tables, label: string, value: Value): Curve[] {
  return runs.values<string>("sampler").map((sampler) =>
    labelCurve(runs.where({ sampler }), { label, value, style: STYLES[sampler] })
  );
}

/** The time range that the last `doublings` doublings of time of all the curves cover. */
export function lateTimes(curves: Curve[], doublings: number): [number, number] {
  const starts = curves.map(({ points }) =>
    Math.max(points[0].x, points.at(-1)!.x / 2 ** doublings)
  );
  return [Math.min(...starts), Math.max(...curves.map(({ points }) => points.at(-1)!.x))];
}

/**
 * Plots energy against time. The initial drop from random spins would dominate the axis, so only
 * the last `doublings` doublings of time are shown. The axes also include the times and energy in
 * `kept`.
 */
export function energyPanel(
  runs: Tables,
  { title, label = "Energy per spin", doublings, kept }: {
    title: string;
    label?: string;
    doublings: number;
    kept?: { times: number[]; energy: number };
  },
): Panel {
  const curves = timeCurves(runs, energyOf);
  const [start, end] = lateTimes(curves, doublings), from = Math.min(start, ...kept?.times ?? []);
  // Continuous time starts far above the others, and would squeeze their overshoot.
  const framed = curves.filter(({ style }) => style !== STYLES.continuous || curves.length === 1);
  const late = framed.flatMap(({ points }) => points.filter(({ x }) => x >= from));
  const ends = curves.map(({ points }) => points[points.length - 1]);
  const low = Math.min(...ends.map(({ y, spread }) => y - (spread || 0)), kept?.energy ?? Infinity);
  const high = Math.max(...late.map(({ y }) => y), kept?.energy ?? -Infinity);
  const margin = (high - low) / 12 || 0.01;
  return curvePanel(curves, {
    title,
    x: { ...TIME_AXIS, domain: [from, end] },
    y: { label, domain: [low - margin, high + margin] },
  });
}

/** The end of a figure's title, which says what the error bands mean. */
export function spreadNote(runs: Tables, spread: string = "standard deviation"): string {
  const counts = [...new Set(runs.conditions().map(([, { traces }]) => traces.length))];
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  return most === 1
    ? "one instance"
    : `mean ± ${spread} over ${fewest}${most > fewest ? ` to ${most}` : ""} instances`;
}
