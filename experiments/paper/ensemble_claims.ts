import type { Check, Claim, Tables } from "../../lib/study/mod.ts";
import { grid } from "../../lib/study/parameters.ts";
import { estimateGain, gainOf, quotient } from "./gain.ts";
import { difference, neighbors, ratio, rivals, speedRatio } from "./paired.ts";
import { movesPerSecond } from "./traces.ts";

const GAIN =
  "The ratio of Metropolis's time to RRR's, for the mean energy to come down to the level,";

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
        tables.where({ sampler, replicas }).each("acceptance")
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

export const QUANTUM_CLAIMS: Claim[] = [
  {
    id: 7,
    statement: "Quantum: RRR equilibrates much faster than Metropolis, and the gain grows with M",
    rule: `${GAIN} is above 3 at every M, and larger at M = 64 than at 8`,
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
        value: speedRatio(...rivals(tables.where({ replicas }), "rrr", "metropolis")),
        above: 3,
      })),
    ...quantum,
  },
];

function onlyMetropolisCollapses(tables: Tables): Check[] {
  const measures = [["acceptance", "acceptance"], ["moves per second", movesPerSecond]] as const;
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

export const ROBUST_CLAIMS: Claim[] = [
  {
    id: 11,
    statement:
      "Robust: RRR's acceptance and moves per second are almost constant in γ, while Metropolis's collapse",
    rule:
      "Over the paper's range, from γ = 4 to 10, RRR's change by less than a factor of 2, and Metropolis's fall over tenfold",
    checks: onlyMetropolisCollapses,
    ...robust,
  },
  {
    id: 12,
    statement: "Robust: RRR is clearly ahead of Metropolis at large γ",
    rule: `${GAIN} is above 3 at γ = 6, 8 and 10`,
    checks: (tables) =>
      [6, 8, 10].map((gamma) => ({
        label: `gain at γ = ${gamma}`,
        value: estimateGain(tables.where({ gamma })),
        above: 3,
      })),
    ...robust,
  },
];
