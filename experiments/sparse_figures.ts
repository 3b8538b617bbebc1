import { type Curve, curvePanel } from "../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry, type Panel } from "../lib/figures/figure.ts";
import { acceptance, movesPerSecond } from "../lib/study/analysis.ts";
import {
  energyPanel,
  labelCurve,
  lateTimes,
  samplerCurves,
  samplerLegend,
  TIME_AXIS,
  timeCurves,
} from "../lib/study/panels.ts";
import type { Point } from "../lib/study/study.ts";
import type { Tables } from "../lib/study/tables.ts";
import { overlapGap } from "./sparse_claims.ts";

const BETAS = [2, 3, 4];
/** The samplers differ by little, which shows only once the first drop is left out. */
const SHOWN_BINS = 6;
const BETA_STYLES: LegendEntry[] = ["#a0a0a0", "#606060", "#000000"].map((color, k) => ({
  label: `β = ${BETAS[k]} (e, f)`,
  color,
  dashed: k === 1,
}));

/** A panel for ±1 couplings on the left, and one for Gaussian couplings on the right. */
function sideBySide(tables: Tables, panel: (runs: Tables, name: string) => Panel): Panel[] {
  return Object.entries({ binary: "±1 couplings", gaussian: "Gaussian couplings" })
    .map(([couplings, name]) => panel(tables.where({ couplings }), name));
}

function titleOf(races: Tables): string {
  const graphs = races.where({ beta: 4 }).values("instance").length;
  return `Regular graphs of degree 3, N = ${
    races.values("size")
  }: mean ± standard deviation over ${graphs} graphs`;
}

export function figure1(tables: Tables): Figure {
  const races = tables.where({ part: "time" });
  const panels = BETAS.flatMap((beta) =>
    sideBySide(
      races.where({ beta }),
      (runs, name) => energyPanel(runs, { title: `${name}, β = ${beta}`, bins: SHOWN_BINS }),
    )
  );
  return figure(panels, { title: titleOf(races), legend: samplerLegend(races) });
}

export function figure2(tables: Tables): Figure {
  const races = tables.where({ part: "time" });
  const warm = races.where({ beta: 2 });
  const lateCurves = (runs: Tables, value: (point: Point) => number): Curve[] => {
    const curves = timeCurves(runs, value);
    const [start] = lateTimes(curves, SHOWN_BINS);
    return curves.map(({ style, points }) => ({
      style,
      points: points.filter(({ x }) => x >= start),
    }));
  };
  return figure([
    ...sideBySide(
      warm,
      (runs, name) =>
        curvePanel([
          ...lateCurves(runs, (point) => point.selfOverlap),
          ...lateCurves(runs, (point) => point.crossOverlap),
        ], {
          title: `${name}, β = 2: self (upper) and cross (lower)`,
          x: TIME_AXIS,
          y: { label: "Overlap ⟨q²⟩", log: true },
        }),
    ),
    ...sideBySide(
      warm,
      (runs, name) =>
        curvePanel(lateCurves(runs, overlapGap), {
          title: `${name}, β = 2`,
          x: TIME_AXIS,
          y: { label: "Self − cross overlap" },
        }),
    ),
    ...sideBySide(tables.where({ part: "size" }), (runs, name) =>
      curvePanel(
        BETAS.map((beta, k) =>
          labelCurve(runs.where({ beta }), {
            label: "size",
            value: acceptance,
            style: BETA_STYLES[k],
          })
        ),
        { title: name, x: { label: "Spins N", log: true }, y: { label: "RRR acceptance" } },
      )),
  ], { title: titleOf(races), legend: [...samplerLegend(races), ...BETA_STYLES] });
}

export function figure3(tables: Tables): Figure {
  const races = tables.where({ part: "time" });
  const panels = sideBySide(
    races,
    (runs, name) =>
      curvePanel(samplerCurves(runs, "beta", movesPerSecond), {
        title: name,
        x: { label: "Inverse temperature β", ticks: BETAS },
        y: { label: "Accepted moves per second", log: true },
      }),
  );
  return figure(panels, { title: titleOf(races), legend: samplerLegend(races) });
}
