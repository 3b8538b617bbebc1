// The claims, the figure and the tables of the quantum study.
import type { Figure } from "../../lib/figures/mod.ts";
import type { Check, Claim, Tables } from "../../lib/study/mod.ts";
import { grid } from "../../lib/study/parameters.ts";
import { agreementNote } from "./reference_acceptances.ts";
import type { Report } from "./common.ts";
import { ensembleFigure } from "./ensemble_figure.ts";
import { ensembleOverview, ensembleSummary, HEAT_BATH_NOTE } from "./ensemble_tables.ts";
import { estimateGain, GAIN_IN_WORDS, gainOf, quotient } from "./gain.ts";
import { difference, neighbors, samplerPair, speedRatio } from "./paired.ts";
import { isTimed, type RunLength, secondsOf } from "./run_lengths.ts";
import { QUANTUM_SPEEDS } from "./speeds.ts";
import { storyOf } from "./story.ts";
import { lateAcceptance } from "./traces.ts";

function gainsGrow(tables: Tables): Check[] {
  const slices = tables.values("replicas"), [fewest, most] = [slices[0], slices[slices.length - 1]];
  return [
    ...slices.map((replicas) => ({
      label: `gain at M = ${replicas}`,
      value: estimateGain(tables.where({ replicas })),
      above: 3,
    })),
    {
      label: `gain at M = ${most} over that at ${fewest}`,
      value: estimateGain(
        tables,
        (runs) =>
          quotient(
            gainOf(runs.where({ replicas: most })),
            gainOf(runs.where({ replicas: fewest })),
          ),
      ),
      above: 1,
    },
  ];
}

function acceptancesDiverge(tables: Tables): Check[] {
  return grid({ sampler: ["rrr", "metropolis"], pair: neighbors(tables.values("replicas")) }).map(
    ({ sampler, pair }) => {
      const [fewer, more] = pair.map((replicas) =>
        tables.where({ sampler, replicas }).each(lateAcceptance)
      );
      return {
        label: `change in ${sampler}'s acceptance from M = ${pair.join(" to ")}`,
        value: difference(more, fewer),
        ...sampler === "rrr" ? { above: 0 } : { below: 0 },
      };
    },
  );
}

const quantum = { source: "paper", figure: "figure-4" } as const;

const CLAIMS: Claim[] = [
  {
    id: 7,
    statement: "Quantum: RRR equilibrates much faster, and the gain grows with M",
    rule: `${GAIN_IN_WORDS} is above 3 at every M, and larger at M = 64 than at 8`,
    timed: true,
    checks: gainsGrow,
    ...quantum,
  },
  {
    id: 8,
    statement: "Quantum: acceptance rises with M for RRR and falls for Metropolis",
    rule: "Every doubling of M moves each acceptance that way",
    checks: acceptancesDiverge,
    ...quantum,
  },
  {
    id: 9,
    statement: "Quantum: RRR accepts at least 3 times as many moves per second",
    rule: "The ratio to Metropolis is above 3 at every M",
    timed: true,
    checks: (tables) =>
      tables.values("replicas").map((replicas) => ({
        label: `ratio at M = ${replicas}`,
        value: speedRatio(...samplerPair(tables.where({ replicas }), "rrr", "metropolis")),
        above: 3,
      })),
    ...quantum,
  },
];

function figure4(tables: Tables): Figure {
  const { size, beta, transverseField } = tables.parameters;
  return ensembleFigure(tables, {
    title: `Quantum SK model, N = ${size}, β = ${beta}, Γ = ${transverseField}`,
    energy: "Estimator of ⟨H⟩ per spin",
    varied: { label: "replicas", symbol: "M", axis: "Trotter slices", log: true },
    plotted: tables.values("replicas"),
  });
}

export const REPORT: Report = {
  cost: (run: RunLength & { sampler: string }) => secondsOf(run, QUANTUM_SPEEDS[run.sampler]),
  timed: isTimed,
  summary: (tables) => ensembleSummary(tables, "replicas"),
  overview: (tables) => ensembleOverview(tables, { label: "replicas", symbol: "M" }),
  claims: CLAIMS,
  figures: { "figure-4": figure4 },
  story: storyOf("quantum"),
  notes: [
    "The paper does not give M. We use 8, 16, 32 and 64.",
    "The level of −0.6 per spin is ours. It lies on the falling branch of Metropolis and of RRR at every M, and Metropolis can reach it within minutes.",
    HEAT_BATH_NOTE,
    "Continuous time is ours too: the heat-bath without slices. It has no M, so every panel shows the same runs.",
    agreementNote("quantum"),
  ],
};
