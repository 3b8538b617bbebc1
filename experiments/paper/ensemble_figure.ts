import * as Plot from "@observablehq/plot";
import { curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry, type Panel } from "../../lib/figures/mod.ts";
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

function arrivalsIn(setting: Tables): (Arrival & { color: string })[] {
  return setting.values<string>("sampler").map((sampler) => ({
    ...timeToLevel(overTime(setting.where({ sampler })), levelOf(setting)),
    color: STYLES[sampler].color,
  }));
}

/** The legend's line for the level, with the symbols that the panels have on it. */
function levelLegend(settings: Tables[]): LegendEntry {
  const shown = new Set(settings.flatMap(arrivalsIn).map(({ reached }) => reached));
  const keys = { yes: "○ reached", no: "▷ later", "at start": "◁ earlier" };
  const symbols = Object.entries(keys).filter(([reached]) => shown.has(reached as "yes"));
  const level = String(levelOf(settings[0])).replace("-", "−");
  const label = `Level ${level}: ${symbols.map(([, key]) => key).join(", ")}`;
  return { label, color: LEVEL_COLOR, dashed: true };
}

/** Energy against time, with the level and where each sampler comes down to it. */
function racePanel(setting: Tables, { title, label }: { title: string; label: string }): Panel {
  const level = levelOf(setting), arrivals = arrivalsIn(setting);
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
  const sliced = tables.where(({ sampler }) => sampler !== "continuous");
  const settings = plotted.map((value) => tables.where((run) => (run[label] ?? value) === value));
  const races = settings.map((setting, k) =>
    racePanel(setting, { title: `${symbol} = ${plotted[k]}`, label: energy })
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
    legend: [...samplerLegend(tables), levelLegend(settings.length ? settings : [tables])],
  });
}
