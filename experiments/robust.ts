// Figure 5: the robust ensemble of the SK model, as the replicas are tied ever more tightly.
import { runAsScript } from "../lib/cli/program.ts";
import type { Figure } from "../lib/figures/figure.ts";
import {
  acceptance,
  gainOverMetropolis,
  jackknife,
  movesPerSecond,
  ratio,
  relaxationSummary,
} from "../lib/study/analysis.ts";
import type { Check } from "../lib/study/claims.ts";
import { RELAXATION, type Relaxation, relaxation } from "../lib/study/relaxation.ts";
import { grid, type Profile, range, type Run, type Study } from "../lib/study/study.ts";
import type { Tables } from "../lib/study/tables.ts";
import { ensembleFigure } from "./ensemble_figure.ts";

const BETA = 0.4;
const REPLICAS = 5;
const GAMMAS = [2, 3, 4, 5, 6, 8, 10];
const PLOTTED = [4, 6, 8, 10];
const STEPS_PER_SECOND = { metropolis: 1.5e8, rrr: 1.8e7, "heat-bath": 4e7 };

const SCALES = {
  smoke: { size: 64, instances: 3, seconds: () => 0.01 },
  default: {
    size: 1024,
    instances: 20,
    seconds: (gamma: number) => PLOTTED.includes(gamma) ? 0.45 : 0.12,
  },
  paper: { size: 1024, instances: 20, seconds: () => 250 },
};

function runs(profile: Profile): Run<Relaxation>[] {
  const { size, instances, seconds } = SCALES[profile];
  const axes = {
    instance: range(instances),
    gamma: GAMMAS,
    sampler: ["metropolis", "rrr", "heat-bath"],
  } as const;
  return grid(axes).map(({ instance, gamma, sampler }) =>
    relaxation({ size, gamma, sampler, instance }, {
      model: { generator: "sherringtonKirkpatrick", size, instance },
      ensemble: { gamma, replicas: REPLICAS },
      beta: BETA,
      sampler,
      stepsPerSecond: STEPS_PER_SECOND[sampler],
      seconds: seconds(gamma),
      profile,
    })
  );
}

function onlyMetropolisCollapses(tables: Tables): Check[] {
  const measures = [["acceptance", acceptance], ["moves per second", movesPerSecond]] as const;
  return grid({ sampler: ["rrr", "metropolis"], measure: measures }).map(
    ({ sampler, measure: [name, value] }) => {
      const [loose, tight] = [2, 10].map((gamma) => tables.where({ sampler, gamma }).each(value));
      return {
        label: `${sampler}, ${name} at γ = 10 over that at 2`,
        value: ratio(tight, loose),
        ...sampler === "rrr" ? { above: 0.5, below: 2 } : { below: 0.1 },
      };
    },
  );
}

function gains(tables: Tables): Check[] {
  return [6, 8, 10].map((gamma) => ({
    label: `gain at γ = ${gamma}`,
    value: jackknife(tables.where({ gamma }), gainOverMetropolis),
    above: 3,
  }));
}

function figure5(tables: Tables): Figure {
  return ensembleFigure(tables, {
    title: `Robust SK model, N = ${tables.values("size")}, M = ${REPLICAS}, β = ${BETA}`,
    energy: "Replica energy per spin",
    varied: { label: "gamma", symbol: "γ", axis: "Coupling" },
    plotted: PLOTTED,
  });
}

export const robustStudy: Study<Relaxation> = {
  name: "robust",
  title: "The robust ensemble",
  method: RELAXATION,
  runs,
  summary: relaxationSummary,
  claims: [
    {
      id: 11,
      paper:
        "Robust: RRR's acceptance and moves per second are almost constant in γ, while Metropolis's collapse",
      rule:
        "From γ = 2 to 10, RRR's change by less than a factor of 2, and Metropolis's fall over tenfold",
      figure: "figure-5",
      timed: true,
      checks: onlyMetropolisCollapses,
    },
    {
      id: 12,
      paper: "Robust: RRR equilibrates much faster at large γ",
      rule: "At γ ≥ 6, RRR gets as near equilibrium as Metropolis does over 3 times sooner",
      figure: "figure-5",
      timed: true,
      checks: gains,
    },
  ],
  figures: { "figure-5": figure5 },
  choices: [
    "The paper does not give γ. We use 2, 3, 4, 5, 6, 8 and 10, and plot 4, 6, 8 and 10 against time.",
    "The factor 2 in γ: the paper's formula has γ/2 where the author's Julia code has γ, so that code's 2, 3, 4, 5 are the paper's 4, 6, 8, 10. We follow the paper's formula and cover both grids.",
  ],
};

if (import.meta.main) runAsScript(robustStudy);
