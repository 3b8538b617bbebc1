// The claims, the figures and the tables of the conclusions study.
import type { Row } from "../../lib/base/csv.ts";
import { round } from "../../lib/base/display.ts";
import { type Curve, curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry, type Panel } from "../../lib/figures/mod.ts";
import type { Check, Claim, Tables } from "../../lib/study/mod.ts";
import type { Report } from "./common.ts";
import { gainText } from "./gain.ts";
import { samplerLegend, spreadNote, TIME_AXIS, timeCurves } from "./panels.ts";
import { POTTS_CLAIMS, pottsFigure } from "./potts_report.ts";
import { isTimed, type RunLength, secondsOf } from "./run_lengths.ts";
import { POTTS_SPEEDS, SPLIT_SPEEDS } from "./speeds.ts";
import {
  bklGainIn,
  commonLevel,
  gainIn,
  isChosenByAuto,
  labelOf,
  meetsPremises,
  type Setting,
  settingsOf,
} from "./split_gains.ts";
import { storyOf } from "./story.ts";
import { energyOf, lateAcceptance, relaxationRow } from "./traces.ts";

function pays(setting: Setting): Check {
  return { label: `gain on the ${labelOf(setting)}`, value: gainIn(setting), above: 1 };
}

const CLAIMS: Claim[] = [
  {
    id: 17,
    statement: "RRR pays wherever a sparse part dominates and suits kinetic Monte Carlo",
    rule: "RRR's mean energy comes down to the level sooner than Metropolis's, in every setting " +
      "in which the sparse part has over 95% of the squared couplings, and BKL is faster than " +
      "Metropolis on that part alone",
    checks: (tables) =>
      settingsOf(tables).filter((setting) => meetsPremises(tables, setting)).map(pays),
    source: "paper",
    figure: "figure-split",
    timed: true,
  },
  {
    id: "S",
    statement: "Does the default sampler split the energy only where that pays",
    rule:
      "RRR reaches the level sooner in every setting in which auto chooses it on most instances",
    checks: (tables) => settingsOf(tables).filter(isChosenByAuto).map(pays),
    figure: "figure-split",
    timed: true,
  },
];

const FILM_STYLE: LegendEntry = { label: "Dipolar film", color: "#009e73", dashed: true };

function gainCurve(settings: Setting[], style: LegendEntry): Curve {
  const points = settings.map((setting) => {
    const { mean, error } = gainIn(setting);
    return { x: setting.beta, y: mean, spread: error };
  });
  return { style, points: points.sort((a, b) => a.x - b.x) };
}

function relaxationPanel(setting: Setting): Panel {
  const level = commonLevel(setting.runs), margin = Number(setting.runs.parameters.margin);
  const curves = timeCurves(setting.runs, energyOf);
  const lowest = Math.min(...curves.flatMap(({ points }) => points.map(({ y }) => y)));
  return curvePanel(curves, {
    title: `The ${labelOf(setting)}; the dotted line is the level`,
    x: TIME_AXIS,
    y: { label: "Energy per spin", domain: [lowest - margin, lowest + 12 * margin] },
    level,
  });
}

function splitFigure(tables: Tables): Figure {
  const settings = settingsOf(tables),
    of = (part: string): Setting[] => settings.filter((setting) => setting.part === part);
  const strengths = [...new Set(of("graph").map(({ strength }) => strength))];
  const graphCurves = strengths.map((strength, k) =>
    gainCurve(of("graph").filter((setting) => setting.strength === strength), {
      label: `Graph + ${strength} SK`,
      color: `hsl(275,45%,${20 + Math.round(70 * k / strengths.length)}%)`,
    })
  );
  const filmCurve = gainCurve(of("film"), FILM_STYLE);
  const gainPanel = (title: string, curves: Curve[]): Panel =>
    curvePanel(curves, {
      title,
      x: { label: "β", ticks: tables.values("beta") },
      y: { label: "Metropolis's time over RRR's", log: true, domain: [0.01, 100] },
      level: 1,
      bars: true,
    });
  // The relaxation is shown at the lowest temperature, and for a middling strength.
  const coldest = Math.max(...settings.map(({ beta }) => beta));
  const middle = strengths[strengths.length - 1 >> 1];
  const shown = settings.filter(({ part, beta, strength }) =>
    beta === coldest && (part === "film" || strength === middle)
  ).sort((a, b) => b.part.localeCompare(a.part));
  return figure([
    gainPanel("RRR's gain on a ±1 graph plus an SK model", graphCurves),
    gainPanel("RRR's gain on a dipolar film", [filmCurve]),
    ...shown.map(relaxationPanel),
  ], {
    title: `A sparse and a dense part, N = ${Number(tables.parameters.length) ** 2}: ${
      spreadNote(tables, "error (a, b) or deviation (c, d)")
    }`,
    legend: [
      ...[...graphCurves, filmCurve].map(({ style }) => style),
      ...shown.slice(0, 1).flatMap(({ runs }) => samplerLegend(runs)),
    ],
  });
}

function overviewRow(tables: Tables, setting: Setting): Row {
  const accepts = (sampler: string): number =>
    round(setting.runs.where({ sampler }).estimate(lateAcceptance).mean, 2);
  return {
    setting: labelOf(setting),
    "RRR's gain": gainText(gainIn(setting)),
    "BKL's on E_s": gainText({ mean: bklGainIn(tables, setting) }),
    "Metropolis accepts": accepts("metropolis"),
    "RRR accepts": accepts("rrr"),
    "auto splits": isChosenByAuto(setting) ? "yes" : "no",
  };
}

/** A row for each condition. Those of RRR also have its gain over Metropolis. */
function summary(tables: Tables): Row[] {
  return tables.conditions().map(([labels, runs]) => {
    const { part, beta, strength, sampler } = labels;
    const [setting] = sampler === "rrr" ? settingsOf(tables.where({ part, beta, strength })) : [];
    const gain = setting && gainIn(setting);
    return {
      ...relaxationRow([labels, runs]),
      ...gain && { gain: round(gain.mean, 3), gainError: round(gain.error, 2) },
    };
  });
}

/** Building a dense model takes about this long for each of its pairs. */
const SECONDS_PER_PAIR = 5e-7;

export const REPORT: Report = {
  cost: (run: RunLength & { sampler: string; length: number; strength: number }) =>
    secondsOf(run, ("states" in run ? POTTS_SPEEDS : SPLIT_SPEEDS)[run.sampler]) +
    (run.strength > 0 ? SECONDS_PER_PAIR * run.length ** 4 / 2 : 0),
  timed: isTimed,
  summary,
  overview: (tables) => settingsOf(tables).map((setting) => overviewRow(tables, setting)),
  claims: [...CLAIMS, ...POTTS_CLAIMS],
  figures: { "figure-split": splitFigure, "figure-potts": pottsFigure },
  story: storyOf("conclusions"),
  notes: [
    "The paper names no model for claim 17, so both are ours. One is a ±1 graph of degree 3 plus a multiple of a Gaussian SK model, split at 1/2. The other is a dipolar film with an exchange of 2, split at 1/16, which leaves 20 partners in E_s. Its instances differ only in their random numbers.",
    "The level lies 0.02 per spin above the energy at which the slower sampler ends. Cold runs are far from equilibrium, so the gain depends on the level, and grows as it falls.",
    "The model of claim 18 is ours too. Its runs begin ordered, so they are in equilibrium almost at once, and Q = 2 shows the cost of a move with two states. RRR rejects more once the lattice holds only about one excited site, because a move then changes z by a large factor. The claim is not tested on graph colouring, where moves that cost nothing keep Metropolis's acceptance high at any temperature.",
  ],
};
