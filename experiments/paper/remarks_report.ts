// The claims, the figure and the tables of the remarks study.
import { curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry } from "../../lib/figures/mod.ts";
import type { Check, Claim, Tables } from "../../lib/study/mod.ts";
import type { Report } from "./common.ts";
import { differenceAtEqualTime, ratio, samplerPair, speedRatio } from "./paired.ts";
import {
  energyPanel,
  samplerLegend,
  spreadNote,
  TIME_AXIS,
  timeCurve,
  timeCurves,
} from "./panels.ts";
import { isTimed, type RunLength, secondsOf } from "./run_lengths.ts";
import { onKernelsAndReadable } from "./sparse_claims.ts";
import { remarksSpeed } from "./speeds.ts";
import { storyOf } from "./story.ts";
import { energyOf, lateAcceptance, relaxationRow, speedsRow } from "./traces.ts";

export const FAMILIES = ["Edwards–Anderson", "3-spin"] as const;

function slowdowns(tables: Tables): Check[] {
  return ["bkl", "wtm"].map((sampler) => {
    const [slow, fast] = samplerPair(tables.where({ part: "quantum" }), sampler, "metropolis");
    return {
      label: `time of ${sampler} / metropolis`,
      value: ratio(slow.each("seconds"), fast.each("seconds")),
      above: 100,
    };
  });
}

function likeRegularGraphs(tables: Tables): Check[] {
  return FAMILIES.flatMap((family) => {
    const [rrr, bkl] = samplerPair(
      tables.where(({ part }) => String(part).startsWith(family)),
      "rrr",
      "bkl",
    );
    return [
      { label: `${family}, RRR's acceptance`, value: rrr.estimate(lateAcceptance), above: 0.9 },
      {
        label: `${family}, speed of rrr / bkl`,
        value: speedRatio(rrr, bkl),
        above: 1 / 1.5,
        below: 1.5,
      },
    ];
  });
}

function roundingGains(tables: Tables): Check[] {
  const runs = tables.where({ part: "rounding" }), exact = runs.where({ rounding: 0 });
  return runs.values("rounding").filter(Boolean).flatMap((rounding) => {
    const rounded = runs.where({ rounding }), label = `multiples of ${rounding}`;
    return [
      { label: `${label}, speed over unrounded`, value: speedRatio(rounded, exact), below: 1.1 },
      {
        label: `${label}, energy less unrounded`,
        value: differenceAtEqualTime(rounded, exact),
        above: -0.005,
      },
    ];
  });
}

const common = { source: "paper", figure: "figure-remarks", timed: true } as const;

const CLAIMS: Claim[] = [
  {
    id: 10,
    statement: "Quantum: BKL and WTM are orders of magnitude slower than Metropolis",
    rule: "They take over 100 times as long for the same attempts",
    checks: slowdowns,
    ...common,
  },
  {
    id: 14,
    statement: "Edwards–Anderson and p-spin models behave like the regular graph",
    rule: "RRR accepts over 0.9, and moves within 50% as fast as BKL",
    ...onKernelsAndReadable(likeRegularGraphs, ({ part }) => String(part).endsWith("readable")),
    ...common,
  },
  {
    id: 15,
    statement: "Rounding couplings to a few classes, with the rest as E_d, gains nothing",
    rule:
      "It adds under 10% to the moves per second, and lowers the energy per spin in equal time by under 0.005",
    checks: roundingGains,
    ...common,
  },
];

function remarksFigure(tables: Tables): Figure {
  const rounded = tables.where({ part: "rounding" }), roundings = rounded.values("rounding");
  const styles = roundings.map((rounding, k): LegendEntry => ({
    label: `RRR, readable, ${rounding ? `rounded to ${rounding}` : "unrounded"}`,
    color: `hsl(0,0%,${Math.round(100 * k / roundings.length) * 0.8}%)`,
    dashed: k % 2 === 1,
  }));
  const titles = ["Edwards–Anderson, 3D, ±1 couplings", "3-spin model of degree 3, ±1 couplings"];
  return figure([
    curvePanel(timeCurves(tables.where({ part: "quantum" }), energyOf), {
      title: `Quantum SK, M = ${tables.parameters.replicas}: equal attempts`,
      x: TIME_AXIS,
      y: { label: "Estimator of ⟨H⟩ per spin" },
    }),
    ...FAMILIES.map((part, k) =>
      energyPanel(tables.where({ part }), { title: titles[k], doublings: 6 })
    ),
    curvePanel(
      roundings.map((rounding, k) => timeCurve(rounded.where({ rounding }), energyOf, styles[k])),
      {
        title: "Regular graph, Gaussian couplings",
        x: TIME_AXIS,
        y: { label: "Energy per spin" },
      },
    ),
  ], {
    title: `The paper's remarks, N = ${tables.parameters.size}, β = ${tables.parameters.beta}: ${
      spreadNote(tables)
    }`,
    legend: [...samplerLegend(tables), ...styles],
  });
}

export const REPORT: Report = {
  cost: (run: RunLength & { part: string; sampler: string }) => secondsOf(run, remarksSpeed(run)),
  timed: isTimed,
  summary: (tables) => tables.conditions().map(relaxationRow),
  overview: (tables) =>
    tables.conditions("sampler", "steps").map(([{ part, rounding }, runs]) => ({
      "accepted moves per µs in": part === "rounding"
        ? `Gaussian graph, rounding ${rounding}`
        : part,
      ...speedsRow(runs),
    })),
  claims: CLAIMS,
  figures: { "figure-remarks": remarksFigure },
  story: storyOf("remarks"),
  notes: [
    "All sizes and models here are ours: a quantum SK model of 1024 sites with M = 16, a 21³ lattice, and as many spins in the 3-spin model and the graph.",
    "Rounding is tested on the readable samplers, which have the paper's class lists and sum tree. The kernels draw real rates in O(1) without rounding.",
  ],
};
