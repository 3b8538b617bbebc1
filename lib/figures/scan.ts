import { round } from "../base/display.ts";
import { OBSERVABLES } from "../equilibrium/observables.ts";
import { namesIn } from "../equilibrium/scan/table.ts";
import type { ScanPoint, ScanResult } from "../equilibrium/scan/types.ts";
import { type Curve, curvePanel } from "./curves.ts";
import { type Figure, figure, type LegendEntry } from "./figure.ts";
import { COLORS } from "./palette.ts";

/** More distributions would hide one another. */
const MOST_HISTOGRAMS = 4;
const CONVERGED: LegendEntry = { label: "In equilibrium", color: COLORS[6] };
const UNCONVERGED: LegendEntry = { label: "Not in equilibrium", color: COLORS[1], dashed: true };
const HISTOGRAM_COLORS = [COLORS[4], COLORS[3], COLORS[2], COLORS[0]];

/**
 * Each quantity of a scan with its error bars, and P(q) at a few temperatures.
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
  result: ScanResult,
  { title, against = "beta" }: { title?: string; against?: "beta" | "temperature" } = {},
): Figure {
  const points = result.points.filter((point) => point[against] < Infinity)
    .sort((a, b) => a.beta - b.beta);
  const symbol = against === "beta" ? "β" : "T";
  const x = { label: against === "beta" ? "Inverse temperature β" : "Temperature T" };
  const panels = namesIn(result.points[0]).map((name) => {
    const curve = (style: LegendEntry, some: ScanPoint[]): Curve => ({
      style,
      points: some.map((point) => ({
        x: point[against],
        y: point[name]!.mean,
        spread: point[name]!.error,
      })),
    });
    const marked = points.filter(({ converged }) => !converged).map((point) =>
      curve(UNCONVERGED, [point])
    );
    return curvePanel([curve(CONVERGED, points), ...marked], {
      x,
      y: { label: OBSERVABLES[name].labels[1] },
      bars: true,
    });
  });
  const count = Math.min(MOST_HISTOGRAMS, points.length);
  const histograms = Array.from({ length: count }, (_, k): Curve => {
    const point = points[Math.round(k * (points.length - 1) / Math.max(1, count - 1))];
    return {
      style: {
        label: `P(q) at ${symbol} = ${round(point[against], 4)}`,
        color: HISTOGRAM_COLORS[k],
      },
      points: point.overlapHistogram.map(({ overlap, density }) => ({
        x: overlap,
        y: density,
        spread: 0,
      })),
    };
  });
  const distribution = curvePanel(histograms, { x: { label: "Overlap q" }, y: { label: "P(q)" } });
  const legend = [
    ...result.converged ? [] : [CONVERGED, UNCONVERGED],
    ...histograms.map(({ style }) => style),
  ];
  return figure([...panels, distribution], { title, columns: 3, legend });
}
