// The claim, the figure and the tables of the spectral study.
import { round } from "../../lib/base/display.ts";
import { type Curve, curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry, SAMPLER_STYLES } from "../../lib/figures/mod.ts";
import type { Point, Tables } from "../../lib/study/tables.ts";
import type { Report } from "./common.ts";
import { labelCurve, spreadNote } from "./panels.ts";
import { storyOf } from "./story.ts";
import { columnsOf } from "./traces.ts";

const RATIO_STYLE: LegendEntry = { label: "RRR / Metropolis", color: "#444444" };

const gapRatio = ([{ rrrGap, metropolisGap }]: Point[]): number => rrrGap / metropolisGap;

function gapFigure(tables: Tables): Figure {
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

export const REPORT: Report = {
  cost: ({ size, seconds }: { size: number; seconds: number }) => 0.12 * 8 ** (size - 8) + seconds,
  summary: (tables) =>
    tables.conditions().map(([labels, runs]) => ({
      ...labels,
      instances: runs.traces.length,
      ...columnsOf(runs, {
        metropolisGap: "metropolisGap",
        rrrGap: "rrrGap",
        ratio: gapRatio,
        acceptance: "acceptance",
      }),
      smallestRatio: round(Math.min(...runs.each(gapRatio))),
    })),
  overview: (tables) =>
    tables.values("beta").map((beta) => ({
      "RRR's gap over Metropolis's at β": beta,
      ...Object.fromEntries(
        tables.where({ beta }).conditions()
          .map(([{ family }, runs]) => [family, round(runs.estimate(gapRatio).mean, 3)]),
      ),
    })),
  claims: [{
    id: 13,
    source: "paper",
    statement: "On small systems, RRR's transition matrix converges faster than Metropolis's",
    rule:
      "The paper says “in general”: the mean ratio of the gaps is above 1 in every family and at every β",
    figure: "figure-gaps",
    checks: (tables) =>
      tables.conditions().map(([{ family, beta }, runs]) => ({
        label: `ratio of the gaps, ${family}, β = ${beta}`,
        value: runs.estimate(gapRatio),
        above: 1,
      })),
  }],
  figures: { "figure-gaps": gapFigure },
  story: storyOf("spectral"),
  notes: [
    "The paper shows no data. The families, sizes and temperatures are ours.",
    "The gaps are exact. The seconds go to a chain that measures RRR's acceptance on the same instance.",
  ],
};
