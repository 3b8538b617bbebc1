// The figures of the study in ../sparse.ts. Its runs with `part: "time"` are called races here:
// each sampler relaxes from random spins on the same graphs, and they are compared at equal times.
import { type Curve, curvePanel } from "../../lib/figures/curves.ts";
import {
  type Figure,
  figure,
  type LegendEntry,
  type Panel,
  SAMPLER_STYLES,
} from "../../lib/figures/mod.ts";
import type { Point, Tables } from "../../lib/study/tables.ts";
import type { SamplerName } from "../../mod.ts";
import { difference } from "./paired.ts";
import {
  energyPanel,
  labelCurve,
  lateTimes,
  samplerCurves,
  samplerLegend,
  spreadNote,
  TIME_AXIS,
  timeCurves,
} from "./panels.ts";
import { overlapGap } from "./sparse_claims.ts";
import { atTime, commonTime, lateAcceptance, movesPerSecond } from "./traces.ts";

/**
 * Time axes show only the last so many doublings of time. The samplers differ so little that it
 * shows only when the initial drop of the energy is left out.
 */
const SHOWN_DOUBLINGS = 6;
export const COUPLING_NAMES: Record<string, string> = {
  binary: "±1 couplings",
  gaussian: "Gaussian couplings",
};

/** The panels of each kind of coupling in turn. */
function byCouplings(
  tables: Tables,
  panels: (runs: Tables, name: string) => Panel | Panel[],
): Panel[] {
  return tables.values<string>("couplings").flatMap((couplings) =>
    panels(tables.where({ couplings }), COUPLING_NAMES[couplings])
  );
}

function titleOf(races: Tables, spread?: string): string {
  return `Regular graphs of degree 3, N = ${races.values("size")}: ${spreadNote(races, spread)}`;
}

/**
 * The layout of the paper's figure 1: a column for each kind of coupling, and a row for each β. The
 * panels are lettered down the columns.
 */
function bySetting(
  races: Tables,
  panel: (runs: Tables, title: string) => Panel,
  title: string,
): Figure {
  const panels = byCouplings(
    races,
    (runs, name) =>
      runs.values("beta").map((beta) => panel(runs.where({ beta }), `${name}, β = ${beta}`)),
  );
  return figure(panels, {
    title,
    legend: samplerLegend(races),
    columns: races.values("couplings").length,
    order: "down",
  });
}

/** Energy against time. */
function figure1(tables: Tables): Figure {
  const races = tables.where({ part: "time" });
  return bySetting(
    races,
    (runs, title) => energyPanel(runs, { title, doublings: SHOWN_DOUBLINGS }),
    titleOf(races),
  );
}

/**
 * Figure 1 minus the first sampler's energy on the same graph. Graphs differ more than samplers.
 */
function pairedFigure(tables: Tables): Figure {
  const races = tables.where({ part: "time" });
  const samplers = races.values<SamplerName>("sampler"), [baseline] = samplers;
  return bySetting(
    races,
    (all, title) => {
      // A graph on which some run failed has nothing to be paired with.
      const runs = all.where(({ instance }) =>
        all.where({ instance }).traces.length === samplers.length
      );
      const times = Array.from(
        { length: SHOWN_DOUBLINGS + 1 },
        (_, k) => commonTime(runs) / 2 ** (SHOWN_DOUBLINGS - k),
      );
      const curves = samplers.map((sampler) => ({
        style: SAMPLER_STYLES[sampler],
        points: times.map((x) => {
          const { mean, error } = difference(
            atTime(runs.where({ sampler }), x),
            atTime(runs.where({ sampler: baseline }), x),
          );
          return { x, y: 1000 * mean, spread: error * 1000 };
        }),
      }));
      return curvePanel(curves, {
        title,
        x: TIME_AXIS,
        y: { label: "Difference per spin × 1000" },
      });
    },
    `Energy less ${SAMPLER_STYLES[baseline].label}'s on the same graph, N = ${
      races.values("size")
    }: ${spreadNote(races, "standard error")}`,
  );
}

function lateCurves(runs: Tables, value: (point: Point) => number): Curve[] {
  const curves = timeCurves(runs, value), [start] = lateTimes(curves, SHOWN_DOUBLINGS);
  return curves.map(({ style, points }) => ({
    style,
    points: points.filter(({ x }) => x >= start),
  }));
}

/**
 * Three rows: ⟨q²⟩ within a chain (self) and between two chains (cross) at the smallest β; their
 * difference, which vanishes in equilibrium; and RRR's acceptance against N at each β.
 */
function figure2(tables: Tables): Figure {
  const betas = tables.values("beta"), smallestBeta = Math.min(...betas);
  const races = tables.where({ part: "time" }), warm = races.where({ beta: smallestBeta });
  // Shades of grey, down to black for the last β, since the colours stand for samplers.
  const betaStyles = betas.map((value, k): LegendEntry => ({
    label: `β = ${value} (last row)`,
    color: `hsl(0,0%,${Math.round(63 * (betas.length - 1 - k) / Math.max(1, betas.length - 1))}%)`,
    dashed: k % 2 === 1,
  }));
  return figure([
    ...byCouplings(
      warm,
      (runs, name) =>
        curvePanel([
          ...lateCurves(runs, (point) => point.selfOverlap),
          ...lateCurves(runs, (point) => point.crossOverlap),
        ], {
          title: `${name}, β = ${smallestBeta}: self above cross`,
          x: TIME_AXIS,
          y: { label: "Overlap ⟨q²⟩", log: true },
        }),
    ),
    ...byCouplings(
      warm,
      (runs, name) =>
        curvePanel(lateCurves(runs, overlapGap), {
          title: `${name}, β = ${smallestBeta}`,
          x: TIME_AXIS,
          y: { label: "Self − cross overlap" },
        }),
    ),
    ...byCouplings(tables.where({ part: "size" }), (runs, title) =>
      curvePanel(
        betas.map((beta, k) =>
          labelCurve(runs.where({ beta }), {
            label: "size",
            value: lateAcceptance,
            style: betaStyles[k],
          })
        ),
        { title, x: { label: "Spins N", log: true }, y: { label: "RRR acceptance" } },
      )),
  ], {
    title: titleOf(races),
    legend: [...samplerLegend(races), ...betaStyles],
    columns: races.values("couplings").length,
  });
}

/** Accepted moves per second against β. */
function figure3(tables: Tables): Figure {
  const races = tables.where({ part: "time" });
  const panels = byCouplings(
    races,
    (runs, title) =>
      curvePanel(samplerCurves(runs, "beta", movesPerSecond), {
        title,
        x: { label: "Inverse temperature β", ticks: runs.values("beta") },
        y: { label: "Accepted moves per second", log: true },
      }),
  );
  return figure(panels, { title: titleOf(races), legend: samplerLegend(races) });
}

export const SPARSE_FIGURES: Record<string, (tables: Tables) => Figure> = {
  "figure-1": figure1,
  "figure-paired": pairedFigure,
  "figure-2": figure2,
  "figure-3": figure3,
};
