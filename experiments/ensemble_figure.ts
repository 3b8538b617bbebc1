import { curvePanel } from "../lib/figures/curves.ts";
import { type Figure, figure } from "../lib/figures/figure.ts";
import { acceptance, movesPerSecond } from "../lib/study/analysis.ts";
import { energyPanel, samplerCurves, samplerLegend } from "../lib/study/panels.ts";
import type { Tables } from "../lib/study/tables.ts";

interface Layout {
  title: string;
  energy: string;
  /** The parameter that is varied: its label in the runs, its symbol, and its axis. */
  varied: { label: string; symbol: string; axis: string; log?: boolean };
  /** Its values in panels a to d. */
  plotted: number[];
}

/** Figures 4 and 5: energy against time at four values of a parameter, then acceptance and speed. */
export function ensembleFigure(tables: Tables, { title, energy, varied, plotted }: Layout): Figure {
  const { label, symbol, axis, log } = varied;
  const x = { label: `${axis} ${symbol}`, log, ticks: tables.values(label) };
  return figure([
    ...plotted.map((value) =>
      energyPanel(tables.where({ [label]: value }), {
        title: `${symbol} = ${value} (dotted: equilibrium)`,
        label: energy,
      })
    ),
    curvePanel(samplerCurves(tables, label, acceptance), {
      title: "Acceptance",
      x,
      y: { label: "Moves per attempt", log: true },
    }),
    curvePanel(samplerCurves(tables, label, movesPerSecond), {
      title: "Speed",
      x,
      y: { label: "Accepted moves per second", log: true },
    }),
  ], {
    title: `${title}: mean ± standard deviation over ${tables.values("instance").length} instances`,
    legend: samplerLegend(tables),
  });
}
