import * as Plot from "@observablehq/plot";
import { round, withError } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import {
  type Crossing,
  crossings,
  scalingLabel,
  whyNoCrossings,
} from "../equilibrium/crossings.ts";
import { OBSERVABLES } from "../equilibrium/observables.ts";
import { namesIn } from "../equilibrium/scan/table.ts";
import type { ScanPoint, ScanResult } from "../equilibrium/scan/types.ts";
import { lengthOf, siteCountOf } from "../models/geometry.ts";
import type { Estimate } from "../stats/estimate.ts";
import { type Curve, curvePanel, type Point } from "./curves.ts";
import { type Figure, figure, type LegendEntry, type Panel } from "./figure.ts";
import { COLORS, seriesStyle } from "./palette.ts";

/** More distributions would hide one another. */
const MOST_HISTOGRAMS = 4;
const CONVERGED: LegendEntry = { label: "In equilibrium", color: COLORS[6] };
const UNCONVERGED: LegendEntry = { label: "Not in equilibrium", color: COLORS[1], dashed: true };
const HISTOGRAM_COLORS = [COLORS[4], COLORS[3], COLORS[2], COLORS[0]];

const AXES = {
  beta: { symbol: "β", label: "Inverse temperature β" },
  temperature: { symbol: "T", label: "Temperature T" },
};
type Against = keyof typeof AXES;

/** What one panel shows. */
interface Quantity {
  name?: string;
  label: string;
  of(point: ScanPoint): Estimate | undefined;
  /** What the values of a scan are divided by. Default 1. */
  unit?(result: ScanResult): number;
}

/** The built-in quantities and the caller's observables that any of the results has. */
function quantitiesOf(results: readonly ScanResult[]): Quantity[] {
  const firsts = results.map(({ points }) => points[0]);
  const own = new Set(firsts.flatMap(({ observables = {} }) => Object.keys(observables)));
  return [
    ...[...new Set(firsts.flatMap(namesIn))].map((name): Quantity => (
      { name, label: OBSERVABLES[name].labels[1], of: (point) => point[name] }
    )),
    ...[...own].map((label): Quantity => ({
      label,
      of: ({ observables }) => observables?.[label],
    })),
  ];
}

/** A quantity in the form in which lattices of different sizes are compared. */
function perSize(quantity: Quantity): Quantity {
  const { name, label } = quantity, isLength = name === "correlationLength";
  if (!isLength && name !== "energy" && name !== "logZ") return quantity;
  return {
    ...quantity,
    label: isLength ? scalingLabel(name) : `${label} per spin`,
    unit: ({ lattice }) => (isLength ? lengthOf : siteCountOf)(lattice!),
  };
}

/** From hot to cold. */
function shownPoints({ points }: ScanResult, against: Against): ScanPoint[] {
  return points.filter((point) => Number.isFinite(point[against])).sort((a, b) => a.beta - b.beta);
}

function pointsOf(result: ScanResult, quantity: Quantity, against: Against): Point[] {
  const unit = quantity.unit?.(result) ?? 1;
  return shownPoints(result, against).map((point) => {
    // JSON turns NaN and Infinity into null, which arithmetic would take for 0.
    const value = quantity.of(point), mean = value?.mean ?? NaN, error = value?.error ?? NaN;
    return {
      x: point[against],
      y: mean / unit,
      spread: error / unit,
      unconverged: !point.converged,
    };
  });
}

function histogramPanel(shown: [LegendEntry, ScanPoint][], title?: string): Panel {
  const curves = shown.map(([style, { overlapHistogram }]): Curve => ({
    style,
    points: overlapHistogram.map(({ overlap, density }) => ({ x: overlap, y: density, spread: 0 })),
  }));
  return curvePanel(curves, { title, x: { label: "Overlap q" }, y: { label: "P(q)" } });
}

function ofOneScan(result: ScanResult, against: Against): [Panel[], LegendEntry[]] {
  const points = shownPoints(result, against), { symbol, label } = AXES[against];
  const panels = quantitiesOf([result]).map((quantity) => {
    const all = pointsOf(result, quantity, against);
    const filled = all.map((point) => ({ ...point, unconverged: false }));
    const marked = filled.filter((_, k) => all[k].unconverged)
      .map((point): Curve => ({ style: UNCONVERGED, points: [point] }));
    return curvePanel([{ style: CONVERGED, points: filled }, ...marked], {
      x: { label },
      y: { label: quantity.label },
      bars: true,
    });
  });
  const count = Math.min(MOST_HISTOGRAMS, points.length);
  const histograms = Array.from({ length: count }, (_, k): [LegendEntry, ScanPoint] => {
    const point = points[Math.round(k * (points.length - 1) / Math.max(1, count - 1))];
    const label = `P(q) at ${symbol} = ${round(point[against], 4)}`;
    return [{ label, color: HISTOGRAM_COLORS[k] }, point];
  });
  const legend = [
    ...result.converged ? [] : [CONVERGED, UNCONVERGED],
    ...histograms.map(([style]) => style),
  ];
  return [[...panels, histogramPanel(histograms)], legend];
}

/** Each line is named by its lattice's size, where that tells it from the others. */
function stylesOf(results: readonly ScanResult[]): LegendEntry[] {
  const sizes = results.map(({ lattice }) =>
    lattice &&
    `L = ${new Set(lattice.lengths).size > 1 ? lattice.lengths.join(" × ") : lengthOf(lattice)}`
  );
  const areNames = new Set(sizes.filter(Boolean)).size === results.length;
  return sizes.map((size, k) => seriesStyle(areNames ? size! : `Scan ${k + 1}`, k, results.length));
}

/** Marks a crossing with a dotted line in a band of its error, and gives its value as the title. */
function withCrossing(panel: Panel, crossing: Crossing, against: Against): Panel {
  const { mean, error } = crossing[against];
  return {
    ...panel,
    title: `L = ${crossing.lengths.join(" and ")} cross at ${withError(mean, error)}`,
    marks: [
      Plot.rectX([mean], {
        x1: mean - error,
        x2: mean + error,
        fill: "#555",
        fillOpacity: 0.15,
        clip: true,
      }),
      Plot.ruleX([mean], { stroke: "#555", strokeDasharray: "1 3" }),
      ...panel.marks!,
    ],
  };
}

function ofSeveralScans(
  results: readonly ScanResult[],
  against: Against,
): [Panel[], LegendEntry[]] {
  if (results.length === 0) throw new InputError("Cannot draw scans as the array is empty");
  const styles = stylesOf(results), areLattices = results.every(({ lattice }) => lattice);
  const found = whyNoCrossings(results) ? [] : crossings(results);
  const { symbol, label } = AXES[against];
  const panels = quantitiesOf(results).map((given) => {
    const quantity = areLattices ? perSize(given) : given;
    const curves = results.map((result, k): Curve => (
      { style: styles[k], points: pointsOf(result, quantity, against) }
    ));
    const panel = curvePanel(curves, { x: { label }, y: { label: quantity.label }, bars: true });
    const largest = found.findLast((crossing) => crossing.quantity === quantity.name);
    return largest ? withCrossing(panel, largest, against) : panel;
  });
  const coldest = results.map(({ points }) => points.reduce((a, b) => a.beta > b.beta ? a : b));
  const title = coldest.every(({ beta }) => beta === coldest[0].beta)
    ? `At ${symbol} = ${round(coldest[0][against] ?? Infinity, 4)}`
    : "At each scan's lowest temperature";
  const hollow = { label: "Hollow: not in equilibrium", color: "none" };
  return [
    [...panels, histogramPanel(coldest.map((point, k) => [styles[k], point]), title)],
    [...styles, ...results.every(({ converged }) => converged) ? [] : [hollow]],
  ];
}

/**
 * Each quantity of a scan with its error bars, and P(q) at a few temperatures. An array of scans
 * gets a line for each. For sizes of one lattice, the crossings of the largest are marked.
 *
 * @example
 * ```ts
 * import { regularGraph, scan } from "@rrr/monte-carlo";
 * import { scanFigure } from "@rrr/monte-carlo/figures";
 *
 * const model = regularGraph({ size: 20, degree: 3 });
 * const result = await scan(model, { betas: [0.5, 1], sweeps: 200 });
 * const { svg } = scanFigure(result, { against: "temperature" });
 * ```
 */
export function scanFigure(
  results: ScanResult | readonly ScanResult[],
  { title, against = "beta" }: { title?: string; against?: "beta" | "temperature" } = {},
): Figure {
  const [panels, legend] = "points" in results
    ? ofOneScan(results, against)
    : ofSeveralScans(results, against);
  return figure(panels, { title, columns: 3, legend });
}
