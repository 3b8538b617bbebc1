import * as Plot from "@observablehq/plot";
import type { LegendEntry, Panel } from "./figure.ts";

export interface Point {
  x: number;
  y: number;
  /** Half the height of the band around y. */
  spread: number;
}

export interface Curve {
  style: LegendEntry;
  points: Point[];
}

interface Axis {
  label: string;
  log?: boolean;
  domain?: [number, number];
  ticks?: number[];
}

/** 10⁻³ rather than 1m or 0.001. */
function powerOfTen(value: number): string {
  const digits = [...String(Math.round(Math.log10(value)))];
  return `10${digits.map((digit) => digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("")}`;
}

function scaleOf(
  { label, log, domain, ticks }: Axis,
  values: number[],
  widens: boolean,
): Plot.ScaleOptions {
  const scale: Plot.ScaleOptions = {
    label,
    domain,
    grid: true,
    inset: 8,
    type: log ? "log" : "linear",
  };
  if (ticks) return { ...scale, ticks, tickFormat: String };
  if (!log) return { ...scale, ticks: 5 };
  const usable = values.filter((value) => value > 0 && value < Infinity);
  if (usable.length === 0) return { ...scale, domain: [1, 10] };
  let [low, high] = domain ?? [Math.min(...usable), Math.max(...usable)];
  // A short axis would hold too few ticks, so it is widened to whole decades.
  if (widens && high < 1000 * low || high < 20 * low) {
    [low, high] = [10 ** Math.floor(Math.log10(low)), 10 ** Math.ceil(Math.log10(high))];
  }
  const first = Math.ceil(Math.log10(low) - 1e-9);
  const count = Math.floor(Math.log10(high) + 1e-9) - first + 1;
  const decades = Array.from({ length: count }, (_, k) => 10 ** (first + k));
  return { ...scale, domain: [low, high], ticks: decades, tickFormat: powerOfTen };
}

/** Curves with a band around each: the panel that every study's figure is made of. */
export function curvePanel(
  curves: Curve[],
  { title, x, y, level }: { title: string; x: Axis; y: Axis; level?: number },
): Panel {
  const visible = (point: Point): boolean =>
    Number.isFinite(point.y) && (!x.log || point.x > 0) && (!y.log || point.y > 0);
  const all = curves.flatMap(({ points }) => points.filter(visible));
  const marks = curves.flatMap(({ style: { color, dashed }, points: given }) => {
    const points = given.filter(visible);
    const common = { x: "x", clip: true };
    const lower = ({ y: value, spread }: Point): number =>
      y.log ? Math.max(value - (spread || 0), value / 4) : value - (spread || 0);
    const upper = ({ y: value, spread }: Point): number => value + (spread || 0);
    return [
      Plot.areaY(points, { ...common, y1: lower, y2: upper, fill: color, fillOpacity: 0.16 }),
      Plot.line(points, {
        ...common,
        y: "y",
        stroke: color,
        strokeWidth: 1.6,
        strokeDasharray: dashed ? "5 3" : undefined,
      }),
      Plot.dot(points, { ...common, y: "y", fill: color, r: 2.2 }),
    ];
  });
  const rule = level === undefined
    ? []
    : [Plot.ruleY([level], { stroke: "#555", strokeDasharray: "1 3" })];
  return {
    title,
    x: scaleOf(x, all.map((point) => point.x), false),
    y: scaleOf(y, all.map((point) => point.y), !y.domain),
    marks: [Plot.frame({ stroke: "#888" }), ...rule, ...marks],
  };
}
