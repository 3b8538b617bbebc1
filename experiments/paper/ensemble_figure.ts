import * as Plot from "@observablehq/plot";
import { curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type Panel } from "../../lib/figures/mod.ts";
import type { Tables } from "../../lib/study/mod.ts";
import { type Arrival, gainOf, gainText, levelOf, timeToLevel } from "./gain.ts";
import { energyPanel, samplerCurves, samplerLegend, spreadNote, STYLES } from "./panels.ts";
import { lateAcceptance, movesPerSecond, overTime } from "./traces.ts";

interface Layout {
  title: string;
  energy: string;
  /** The parameter that is varied: its label in the runs, its symbol, and its axis. */
  varied: { label: string; symbol: string; axis: string; log?: boolean };
  /** The values of that parameter that get a panel of energy against time. */
  plotted: number[];
}

const LEVEL_COLOR = "#555555";
const SYMBOLS = {
  yes: { symbol: "circle" },
  no: { symbol: "triangle", rotate: 90 },
  "at start": { symbol: "triangle", rotate: -90 },
} as const;

/** Plots energy against time, and marks where each sampler reaches the reference energy `level`. */
function racePanel(setting: Tables, { title, label }: { title: string; label: string }): Panel {
  const level = levelOf(setting);
  const arrivals = setting.values<string>("sampler").map((
    sampler,
  ): Arrival & { color: string } => ({
    ...timeToLevel(overTime(setting.where({ sampler })), level),
    color: STYLES[sampler].color,
  }));
  const kept = {
    times: arrivals.map(({ seconds, reached }) => reached === "yes" ? seconds / 4 : seconds),
    energy: level,
  };
  const gain = gainText(gainOf(setting));
  const heading = gain ? `${title}: RRR's gain over Metropolis is ${gain}` : title;
  const panel = energyPanel(setting, { title: heading, label, doublings: 6, kept });
  const marks = arrivals.map(({ seconds, reached, color }) =>
    Plot.dot([[seconds, level]], {
      ...SYMBOLS[reached],
      r: 4.5,
      stroke: color,
      fill: "white",
      strokeWidth: 1.8,
    })
  );
  const rule = Plot.ruleY([level], { stroke: LEVEL_COLOR, strokeDasharray: "5 3" });
  return { ...panel, marks: [rule, ...panel.marks!, ...marks] };
}

/** Figures 4 and 5: energy against time at some values of M or γ, then acceptance and speed. */
export function ensembleFigure(tables: Tables, { title, energy, varied, plotted }: Layout): Figure {
  const { label, symbol, axis, log } = varied;
  const x = { label: `${axis} ${symbol}`, log, ticks: tables.values(label) };
  const hasHeatBath = tables.values<string>("sampler").includes("heat-bath");
  const level = {
    label: `Level ${String(levelOf(tables)).replace("-", "−")}: ○ reached, ▷ later, ◁ earlier`,
    color: LEVEL_COLOR,
    dashed: true,
  };
  const sliced = tables.where(({ sampler }) => sampler !== "continuous");
  const races = plotted.map((value) =>
    racePanel(tables.where((run) => (run[label] ?? value) === value), {
      title: `${symbol} = ${value}`,
      label: energy,
    })
  );
  const panels = sliced.traces.length === 0
    ? [racePanel(tables, { title: "No slices", label: energy })]
    : [
      ...races,
      curvePanel(samplerCurves(sliced, label, lateAcceptance), {
        title: hasHeatBath ? "Acceptance; for the heat-bath, its flip rate" : "Acceptance",
        x,
        y: { label: "Spins flipped per attempt", log: true },
      }),
      curvePanel(samplerCurves(sliced, label, movesPerSecond), {
        title: "Speed",
        x,
        y: { label: "Spins flipped per second", log: true },
      }),
    ];
  return figure(panels, {
    title: `${title}: ${spreadNote(tables)}`,
    legend: [...samplerLegend(tables), level],
  });
}
