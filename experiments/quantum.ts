// Figure 4: the SK model in a transverse field, as a ring of M Trotter slices.
import { runAsScript } from "../lib/cli/program.ts";
import type { Figure } from "../lib/figures/figure.ts";
import {
  acceptance,
  difference,
  gainOverMetropolis,
  jackknife,
  movesPerSecond,
  ratio,
  relaxationSummary,
} from "../lib/study/analysis.ts";
import { type Check, neighbors } from "../lib/study/claims.ts";
import { RELAXATION, type Relaxation, relaxation } from "../lib/study/relaxation.ts";
import { grid, type Profile, range, type Run, type Study } from "../lib/study/study.ts";
import type { Tables } from "../lib/study/tables.ts";
import { ensembleFigure } from "./ensemble_figure.ts";

const BETA = 2;
const TRANSVERSE_FIELD = 0.3;
const SLICES = [8, 16, 32, 64];
const STEPS_PER_SECOND = { metropolis: 1.2e8, rrr: 2.6e7, "heat-bath": 3.8e7 };

const SCALES = {
  smoke: { size: 64, instances: 3, seconds: () => 0.01 },
  // More slices relax more slowly, so they get more of the time.
  default: { size: 1024, instances: 20, seconds: (slices: number) => 0.15 + slices / 80 },
  paper: { size: 1024, instances: 20, seconds: () => 250 },
};

function runs(profile: Profile): Run<Relaxation>[] {
  const { size, instances, seconds } = SCALES[profile];
  const axes = {
    instance: range(instances),
    replicas: SLICES,
    sampler: ["metropolis", "rrr", "heat-bath"],
  } as const;
  return grid(axes).map(({ instance, replicas, sampler }) =>
    relaxation({ size, replicas, sampler, instance }, {
      model: { generator: "sherringtonKirkpatrick", size, instance },
      ensemble: { transverseField: TRANSVERSE_FIELD, replicas },
      beta: BETA,
      sampler,
      stepsPerSecond: STEPS_PER_SECOND[sampler],
      seconds: seconds(replicas),
      profile,
    })
  );
}

function gainsGrow(tables: Tables): Check[] {
  const [fewest, most] = [SLICES[0], SLICES[SLICES.length - 1]];
  const gainAt = (runs: Tables, replicas: number): number =>
    gainOverMetropolis(runs.where({ replicas }));
  return [
    ...SLICES.map((replicas) => ({
      label: `gain at M = ${replicas}`,
      value: jackknife(tables, (runs) => gainAt(runs, replicas)),
      above: 3,
    })),
    {
      label: `gain at M = ${most} over that at ${fewest}`,
      value: jackknife(tables, (runs) => gainAt(runs, most) / gainAt(runs, fewest)),
      above: 1,
    },
  ];
}

function acceptancesDiverge(tables: Tables): Check[] {
  return grid({ sampler: ["rrr", "metropolis"], pair: neighbors(SLICES) }).map(
    ({ sampler, pair }) => {
      const [fewer, more] = pair.map((replicas) =>
        tables.where({ sampler, replicas }).each(acceptance)
      );
      return {
        label: `${sampler}, change from M = ${pair[0]} to ${pair[1]}`,
        value: difference(more, fewer),
        ...sampler === "rrr" ? { above: 0 } : { below: 0 },
      };
    },
  );
}

function moveRatios(tables: Tables): Check[] {
  return SLICES.map((replicas) => {
    const [rrr, metropolis] = ["rrr", "metropolis"].map((sampler) =>
      tables.where({ sampler, replicas }).each(movesPerSecond)
    );
    return { label: `M = ${replicas}`, value: ratio(rrr, metropolis), above: 3 };
  });
}

function figure4(tables: Tables): Figure {
  return ensembleFigure(tables, {
    title: `Quantum SK model, N = ${tables.values("size")}, β = ${BETA}, Γ = ${TRANSVERSE_FIELD}`,
    energy: "Estimator of ⟨H⟩ per spin",
    varied: { label: "replicas", symbol: "M", axis: "Trotter slices", log: true },
    plotted: SLICES,
  });
}

export const quantumStudy: Study<Relaxation> = {
  name: "quantum",
  title: "The quantum SK model",
  method: RELAXATION,
  runs,
  summary: relaxationSummary,
  claims: [
    {
      id: 7,
      paper: "Quantum: RRR equilibrates much faster than Metropolis, and the gain grows with M",
      rule:
        "RRR gets as near equilibrium as Metropolis does over 3 times sooner at every M, and the gain is larger at M = 64 than at 8",
      figure: "figure-4",
      timed: true,
      checks: gainsGrow,
    },
    {
      id: 8,
      paper: "Quantum: acceptance rises with M for RRR and falls for Metropolis",
      rule: "Every doubling of M moves each acceptance that way",
      figure: "figure-4",
      checks: acceptancesDiverge,
    },
    {
      id: 9,
      paper: "Quantum: RRR accepts at least 3 times as many moves per second",
      rule: "The ratio to Metropolis is above 3 at every M",
      figure: "figure-4",
      timed: true,
      checks: moveRatios,
    },
  ],
  figures: { "figure-4": figure4 },
  choices: [
    "The paper does not give M. We use 8, 16, 32 and 64.",
    "The site heat-bath is our addition. Where its runs end is taken as equilibrium.",
  ],
};

if (import.meta.main) runAsScript(quantumStudy);
