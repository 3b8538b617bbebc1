import { type Curve, curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry, SAMPLER_STYLES } from "../../lib/figures/mod.ts";
import type { Point, Tables } from "../../lib/study/tables.ts";
import { labelCurve, spreadNote } from "./panels.ts";

const RATIO_STYLE: LegendEntry = { label: "RRR / Metropolis", color: "#444444" };

export const gapRatio = ([{ rrrGap, metropolisGap }]: Point[]): number => rrrGap / metropolisGap;

export function gapFigure(tables: Tables): Figure {
  const x = { label: "Inverse temperature β" }, { metropolis, rrr } = SAMPLER_STYLES;
  const panels = tables.values<string>("family").flatMap((family) => {
    const curve = (value: (points: Point[]) => number, style: LegendEntry): Curve =>
      labelCurve(tables.where({ family }), { label: "beta", value, style });
    // Gaps spread over decades between instances, so their logarithms are averaged.
    const gaps = [
      curve(([{ metropolisGap }]) => Math.log10(metropolisGap), metropolis),
      curve(([{ rrrGap }]) => Math.log10(rrrGap), rrr),
    ];
    return [
      curvePanel(gaps, { title: family, x, y: { label: "log₁₀ of the gap per attempt" } }),
      curvePanel([curve(gapRatio, RATIO_STYLE)], {
        title: family,
        x,
        y: { label: "Ratio of the gaps" },
        level: 1,
      }),
    ];
  });
  const title = `Spectral gaps 1 − λ₂, N = ${tables.values("size")}: ${spreadNote(tables)}`;
  return figure(panels, { title, legend: [metropolis, rrr, RATIO_STYLE] });
}
