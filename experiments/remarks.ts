// Three things that the paper reports without showing data, at modest size.
import { runAsScript } from "../lib/cli/program.ts";
import { curvePanel } from "../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry } from "../lib/figures/figure.ts";
import {
  acceptance,
  atTime,
  commonTime,
  difference,
  estimate,
  last,
  movesPerSecond,
  ratio,
  relaxationSummary,
} from "../lib/study/analysis.ts";
import type { Check } from "../lib/study/claims.ts";
import {
  energyPanel,
  samplerLegend,
  TIME_AXIS,
  timeCurve,
  timeCurves,
} from "../lib/study/panels.ts";
import { RELAXATION, type Relaxation, relaxation } from "../lib/study/relaxation.ts";
import { grid, type Point, type Profile, range, type Run, type Study } from "../lib/study/study.ts";
import type { Tables } from "../lib/study/tables.ts";
import { leadInEqualTime, speedRatio } from "./races.ts";

const BETA = 2;
const SLICES = 16;
const ROUNDINGS = [0, 0.5, 1];
const SCALES = {
  smoke: { instances: 3, sites: 48, sweeps: 20, length: 6, seconds: 0.004 },
  default: { instances: 8, sites: 1024, sweeps: 100, length: 21, seconds: 0.3 },
  paper: { instances: 20, sites: 1024, sweeps: 10_000, length: 21, seconds: 60 },
};
/** Attempts per second, simulated ones for BKL and WTM. */
const STEPS_PER_SECOND = {
  "Edwards–Anderson": { metropolis: 2e8, bkl: 2e8, wtm: 1.2e8, rrr: 1.6e7 },
  "3-spin": { metropolis: 4e8, bkl: 9e8, wtm: 5e8, rrr: 8e6 },
};
const FAMILIES = ["Edwards–Anderson", "3-spin"] as const;

function runs(profile: Profile): Run<Relaxation>[] {
  const { instances, sites, sweeps, length, seconds } = SCALES[profile];
  const size = length ** 3;
  const instance = range(instances);
  const common = { beta: BETA, seconds, profile };
  // These three are one chain, so they are given the same attempts, and their times are compared.
  const quantum = grid({ instance, sampler: ["metropolis", "bkl", "wtm"] }).map((
    { instance, sampler },
  ): Run<Relaxation> => ({
    labels: { part: "quantum", sampler, instance },
    parameters: {
      model: { generator: "sherringtonKirkpatrick", size: sites, instance },
      ensemble: { transverseField: 0.3, replicas: SLICES },
      beta: BETA,
      sampler,
      budget: { steps: sweeps * sites * SLICES },
    },
    cost: sweeps * sites * SLICES * (sampler === "metropolis" ? 2e-8 : 1.2e-9 * sites),
  }));
  const families = grid({ instance, part: FAMILIES, sampler: ["metropolis", "bkl", "wtm", "rrr"] })
    .map(({ instance, part, sampler }) =>
      relaxation({ part, sampler, instance }, {
        ...common,
        model: part === "3-spin"
          ? { generator: "pSpin", size, order: 3, degree: 3, instance }
          : { generator: "lattice", length, dimension: 3, instance },
        sampler,
        stepsPerSecond: STEPS_PER_SECOND[part][sampler],
      })
    );
  const rounded = grid({ instance, rounding: ROUNDINGS }).map(({ instance, rounding }) =>
    relaxation({ part: "rounding", sampler: "rrr", rounding, instance }, {
      ...common,
      model: {
        generator: "regularGraph",
        size: size + size % 2,
        degree: 3,
        couplings: "gaussian",
        instance,
      },
      sampler: "rrr",
      plain: true,
      rounding,
      stepsPerSecond: 1.2e6,
      seconds: 2 * seconds,
    })
  );
  return [...quantum, ...families, ...rounded];
}

function slowdowns(tables: Tables): Check[] {
  const secondsOf = (sampler: string): number[] =>
    tables.where({ part: "quantum", sampler }).each((points) => last(points).seconds);
  return ["bkl", "wtm"].map((sampler) => ({
    label: `time of ${sampler} / metropolis`,
    value: ratio(secondsOf(sampler), secondsOf("metropolis")),
    above: 100,
  }));
}

function likeRegularGraphs(tables: Tables): Check[] {
  return FAMILIES.flatMap((part) => {
    const runs = tables.where({ part });
    return [
      {
        label: `${part}, RRR acceptance`,
        value: estimate(runs.where({ sampler: "rrr" }).each(acceptance)),
        above: 0.9,
      },
      {
        label: `${part}, moves per second of rrr / bkl`,
        value: speedRatio(runs, ["rrr", "bkl"]),
        above: 1 / 1.5,
        below: 1.5,
      },
      {
        label: `${part}, energy of rrr − metropolis`,
        value: leadInEqualTime(runs, ["rrr", "metropolis"]),
        below: 0,
      },
    ];
  });
}

const energy = (point: Point): number => point.energy;

function roundingGains(tables: Tables): Check[] {
  const runs = tables.where({ part: "rounding" });
  const exact = runs.where({ rounding: 0 });
  const time = commonTime(runs);
  return ROUNDINGS.slice(1).flatMap((rounding) => {
    const rounded = runs.where({ rounding });
    const label = `multiples of ${rounding}`;
    return [
      {
        label: `${label}, moves per second over unrounded`,
        value: ratio(rounded.each(movesPerSecond), exact.each(movesPerSecond)),
        below: 1.1,
      },
      {
        label: `${label}, energy less unrounded`,
        value: difference(
          atTime(rounded, { time, value: energy }),
          atTime(exact, { time, value: energy }),
        ),
        above: -0.005,
      },
    ];
  });
}

function remarksFigure(tables: Tables): Figure {
  const styles: LegendEntry[] = [
    { label: "RRR, readable, unrounded (d)", color: "#000000" },
    { label: "rounded to 0.5 (d)", color: "#666666", dashed: true },
    { label: "rounded to 1 (d)", color: "#aaaaaa" },
  ];
  const rounded = tables.where({ part: "rounding" });
  return figure([
    curvePanel(timeCurves(tables.where({ part: "quantum" }), energy), {
      title: `Quantum SK, M = ${SLICES}: equal attempts`,
      x: TIME_AXIS,
      y: { label: "Estimator of ⟨H⟩ per spin" },
    }),
    energyPanel(tables.where({ part: FAMILIES[0] }), {
      title: "Edwards–Anderson, 3D, ±1 couplings",
      bins: 6,
    }),
    energyPanel(tables.where({ part: FAMILIES[1] }), {
      title: "3-spin model of degree 3, ±1 couplings",
      bins: 6,
    }),
    curvePanel(
      ROUNDINGS.map((rounding, k) => timeCurve(rounded.where({ rounding }), energy, styles[k])),
      {
        title: "Regular graph, Gaussian couplings",
        x: { label: TIME_AXIS.label },
        y: { label: "Energy per spin" },
      },
    ),
  ], {
    title: `The paper's remarks, at β = ${BETA}: mean ± standard deviation over ${
      tables.values("instance").length
    } instances`,
    legend: [...samplerLegend(tables), ...styles],
  });
}

const common = { figure: "figure-remarks", timed: true };

export const remarksStudy: Study<Relaxation> = {
  name: "remarks",
  title: "Remarks without data",
  method: RELAXATION,
  runs,
  summary: relaxationSummary,
  claims: [
    {
      id: 10,
      paper: "Quantum: BKL and WTM are orders of magnitude slower than Metropolis",
      rule: "They take over 100 times as long for the same attempts",
      checks: slowdowns,
      ...common,
    },
    {
      id: 14,
      paper: "Edwards–Anderson and p-spin models behave like the regular graph",
      rule:
        "RRR accepts over 0.9, moves within 50% as fast as BKL, and is below Metropolis in equal time",
      checks: likeRegularGraphs,
      ...common,
    },
    {
      id: 15,
      paper: "Rounding continuous couplings to a few classes, with the rest as E_d, gains nothing",
      rule:
        "It adds under 10% to the moves per second, and lowers the energy per spin in equal time by under 0.005",
      checks: roundingGains,
      ...common,
    },
  ],
  figures: { "figure-remarks": remarksFigure },
  choices: [
    "All sizes and models here are ours: M = 16, a 21³ lattice, and as many spins in the 3-spin model and the graph.",
    "Rounding is tested on the readable samplers, which have the paper's class lists and sum tree. The kernels draw real rates in O(1) without rounding.",
  ],
};

if (import.meta.main) runAsScript(remarksStudy);
