// The claims, the figure and the tables of the robust study.
import type { Figure } from "../../lib/figures/mod.ts";
import type { Check, Claim, Tables } from "../../lib/study/mod.ts";
import { grid } from "../../lib/study/parameters.ts";
import { agreementNote } from "./reference_acceptances.ts";
import type { Report } from "./common.ts";
import { ensembleFigure } from "./ensemble_figure.ts";
import { ensembleOverview, ensembleSummary, HEAT_BATH_NOTE } from "./ensemble_tables.ts";
import { estimateGain, GAIN_IN_WORDS } from "./gain.ts";
import { ratio } from "./paired.ts";
import { isTimed, type RunLength, secondsOf } from "./run_lengths.ts";
import { ROBUST_SPEEDS } from "./speeds.ts";
import { storyOf } from "./story.ts";
import { lateAcceptance, movesPerSecond } from "./traces.ts";

function onlyMetropolisCollapses(tables: Tables): Check[] {
  const measures = [["acceptance", lateAcceptance], ["moves per second", movesPerSecond]] as const;
  return grid({ sampler: ["rrr", "metropolis"], measure: measures }).map(
    ({ sampler, measure: [name, value] }) => {
      const [loose, tight] = [4, 10].map((gamma) => tables.where({ sampler, gamma }).each(value));
      return {
        label: `${sampler}'s ${name} at γ = 10 over that at 4`,
        value: ratio(tight, loose),
        ...sampler === "rrr" ? { above: 0.5, below: 2 } : { below: 0.1 },
      };
    },
  );
}

const robust = { source: "paper", figure: "figure-5", timed: true } as const;

const CLAIMS: Claim[] = [
  {
    id: 11,
    statement: "Robust: RRR's acceptance and speed hardly vary with γ, unlike Metropolis's",
    rule:
      "From γ = 4 to 10, RRR's acceptance and moves per second change by less than a factor of 2, and Metropolis's fall over tenfold. " +
      "The paper's text gives no range of γ: this one is inferred from the author's scripts. " +
      "Our acceptance is flat up to γ = 8 and falls at 10, just as in his code, where after 6×10⁷ attempts it is 0.41 to 0.42 of that at γ = 4. " +
      "His moves per second stay flat (in one or two timings), where ours halve",
    checks: onlyMetropolisCollapses,
    ...robust,
  },
  {
    id: 12,
    statement: "Robust: RRR is clearly ahead of Metropolis at large γ",
    rule: `${GAIN_IN_WORDS} is above 3 at γ = 6, 8 and 10`,
    checks: (tables) =>
      [6, 8, 10].map((gamma) => ({
        label: `gain at γ = ${gamma}`,
        value: estimateGain(tables.where({ gamma })),
        above: 3,
      })),
    ...robust,
  },
];

/** Of the default values of γ, only the paper's get a panel of energy against time. */
function plottedGammas(gammas: number[]): number[] {
  const papers = gammas.filter((gamma) => ![2, 3, 5].includes(gamma));
  return String(papers) === "4,6,8,10" ? papers : gammas;
}

function figure5(tables: Tables): Figure {
  const { size, beta, replicas } = tables.parameters;
  return ensembleFigure(tables, {
    title: `Robust SK model, N = ${size}, M = ${replicas}, β = ${beta}`,
    energy: "Replica energy per spin",
    varied: { label: "gamma", symbol: "γ", axis: "Coupling" },
    plotted: plottedGammas(tables.values("gamma")),
  });
}

export const REPORT: Report = {
  cost: (run: RunLength & { sampler: string }) => secondsOf(run, ROBUST_SPEEDS[run.sampler]),
  timed: isTimed,
  summary: (tables) => ensembleSummary(tables, "gamma"),
  overview: (tables) => ensembleOverview(tables, { label: "gamma", symbol: "γ" }),
  claims: CLAIMS,
  figures: { "figure-5": figure5 },
  story: storyOf("robust"),
  notes: [
    "The paper does not give γ. We use 2, 3, 4, 5, 6, 8 and 10, and plot 4, 6, 8 and 10 against time.",
    "The factor 2 in γ: the paper's formula has γ/2 where the author's Julia code has γ, so that code's 2, 3, 4, 5 are the paper's 4, 6, 8, 10. We follow the paper's formula and cover both grids.",
    "The level of −0.3 per spin is ours: about half way from random spins to equilibrium.",
    "Short runs are not why RRR's acceptance is lower at γ = 10. It goes on falling as the run ages: on one instance it is 0.19 after 3.6×10⁸ attempts, where γ = 4 stays at 0.57.",
    HEAT_BATH_NOTE,
    agreementNote("robust"),
  ],
};
