import * as Plot from "@observablehq/plot";
// @ts-types="@types/d3-array"
import { extent } from "d3-array";
import { withError } from "../base/display.ts";
import type { LegendEntry, Panel } from "./figure.ts";
import type { CategoryLabels } from "./plot.ts";
import { numberLabel, withMinus } from "./svg.ts";

export interface Point {
  x: number;
  y: number;
  /** Half the height of the band around y. */
  spread: number;
  /** Such a point is drawn hollow. */
  unconverged?: boolean;
}

export interface Curve {
  style: LegendEntry;
  points: Point[];
}

export interface Axis extends CategoryLabels {
  label: string;
  log?: boolean;
  domain?: [number, number];
  ticks?: number[];
}

/** On a longer curve, dots and bars would hide the line. */
const MOST_DOTS = 80;

/** 10⁻³ rather than 1m or 0.001. */
function powerOfTen(value: number): string {
  const digits = [...String(Math.round(Math.log10(value)))];
  return `10${digits.map((digit) => digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("")}`;
}

/** A domain for constant data. Without one, Plot would stretch each error bar over the frame. */
function aroundConstant(values: number[]): [number, number] | undefined {
  const [low, high] = extent(values);
  if (typeof low !== "number" || low !== high) return;
  const margin = Math.abs(low) / 10 || 1;
  return [low - margin, low + margin];
}

function scaleOf(
  { label, log, domain, ticks, names }: Axis,
  values: number[],
  widens: boolean,
): Plot.ScaleOptions & CategoryLabels {
  const scale: Plot.ScaleOptions = {
    label,
    domain,
    grid: true,
    inset: 8,
    type: log ? "log" : "linear",
  };
  if (names) {
    const every = Math.ceil(names.length / 12),
      places = [...names.keys()].filter((k) => k % every === 0);
    return {
      ...scale,
      names,
      domain: [-0.5, names.length - 0.5],
      ticks: places,
      tickFormat: (k) => names[k],
    };
  }
  if (ticks) return { ...scale, ticks, tickFormat: String };
  if (!log) return { ...scale, ticks: 5, domain: domain ?? aroundConstant(values) };
  const usable = values.filter((value) => value > 0 && value < Infinity);
  if (usable.length === 0 && !domain) return { ...scale, domain: [1, 10] };
  let [low, high] = domain ?? extent(usable) as [number, number];
  // A short axis would hold too few ticks, so it is widened to whole decades.
  if (widens && high < 1000 * low || high < 20 * low) {
    [low, high] = [10 ** Math.floor(Math.log10(low)), 10 ** Math.ceil(Math.log10(high))];
  }
  if (low === high) [low, high] = [low / 10, high * 10];
  const first = Math.ceil(Math.log10(low) - 1e-9);
  const count = Math.floor(Math.log10(high) + 1e-9) - first + 1;
  const decades = Array.from({ length: count }, (_, k) => 10 ** (first + k));
  return { ...scale, domain: [low, high], ticks: decades, tickFormat: powerOfTen };
}

/** A point's tooltip. */
function titleOf(point: Point, { label, x, y }: { label: string; x: Axis; y: Axis }): string {
  const hasFraction = Number.isFinite(point.x) && !Number.isInteger(point.x);
  const place = x.names?.[point.x] ??
    (hasFraction ? numberLabel(point.x, 4) : withMinus(String(point.x)));
  const value = withMinus(withError(point.y, point.spread));
  const warning = point.unconverged && "not converged";
  return [label, x.label ? `${x.label}: ${place}` : place, `${y.label}: ${value}`, warning]
    .filter(Boolean).join("\n");
}

/** A panel of curves with error bands, from which all the studies' figures are built. */
export function curvePanel(
  curves: Curve[],
  { title, x, y, level, bars }: {
    title?: string;
    x: Axis;
    y: Axis;
    /** The height of a dotted horizontal line. */
    level?: number;
    /** Draws error bars in place of the band. A single point always gets a bar. */
    bars?: boolean;
  },
): Panel {
  const visible = (point: Point): boolean =>
    Number.isFinite(point.y) && (!x.log || point.x > 0) && (!y.log || point.y > 0);
  const all = curves.flatMap(({ points }) => points.filter(visible));
  const marks = curves.flatMap(({ style: { label, color, dashed }, points: given }) => {
    const points = given.filter(visible);
    const common = { x: "x", clip: true };
    const lower = ({ y: value, spread }: Point): number =>
      y.log ? Math.max(value - (spread || 0), value / 4) : value - (spread || 0);
    const upper = ({ y: value, spread }: Point): number => value + (spread || 0);
    const isShort = points.length <= MOST_DOTS, spread = { ...common, y1: lower, y2: upper };
    const dots = { ...common, y: "y", title: (point: Point) => titleOf(point, { label, x, y }) };
    const hollow = points.filter(({ unconverged }) => unconverged);
    return [
      bars && isShort || points.length === 1
        ? Plot.ruleX(points, { ...spread, stroke: color, strokeWidth: 1.2 })
        : Plot.areaY(points, { ...spread, fill: color, fillOpacity: 0.16 }),
      Plot.line(points, {
        ...common,
        y: "y",
        stroke: color,
        strokeWidth: 1.6,
        strokeDasharray: dashed ? "5 3" : undefined,
      }),
      Plot.dot(isShort ? points.filter(({ unconverged }) => !unconverged) : [], {
        ...dots,
        fill: color,
        r: 2.2,
      }),
      ...hollow.length > 0
        ? [Plot.dot(hollow, { ...dots, fill: "white", stroke: color, r: isShort ? 3.5 : 2 })]
        : [],
    ];
  });
  const rule = level === undefined
    ? []
    : [Plot.ruleY([level], { stroke: "#555", strokeDasharray: "1 3" })];
  const heights = y.log
    ? all.map((point) => point.y)
    : [...all.flatMap(({ y, spread }) => [y, y + (spread || 0)]), level ?? NaN];
  return {
    title,
    x: scaleOf(x, all.map((point) => point.x), false),
    y: scaleOf(y, heights, !y.domain),
    marks: [Plot.frame({ stroke: "#888" }), ...rule, ...marks],
  };
}
