// Figure 5: the robust ensemble of the SK model, as the replicas are tied ever more tightly.
import { round } from "../lib/base/display.ts";
import * as is from "../lib/base/options.ts";
import { runAsScript } from "../lib/cli/script.ts";
import { study } from "../lib/study/mod.ts";
import { PAPER, requireValid } from "./paper/common.ts";
import { ROBUST_CLAIMS } from "./paper/ensemble_claims.ts";
import { ensembleFigure } from "./paper/ensemble_figure.ts";
import { ensembleRules, HEAT_BATH_NOTE, relaxEnsemble, SAMPLERS } from "./paper/ensembles.ts";
import { ensembleSummary } from "./paper/gain.ts";
import { isTimed } from "./paper/relaxation.ts";
import { storyOf } from "./paper/story.ts";

const STEPS_PER_SECOND = { metropolis: 1.5e8, rrr: 1.5e7, "heat-bath": 3e7 };
const PAPER_GAMMAS = [4, 6, 8, 10];

/** Tighter replicas relax more slowly, except under the heat-bath, so they get more of the time. */
function shareOfTime(sampler: string, gamma: number): number {
  return sampler === "heat-bath"
    ? 1 / 40
    : Math.max(1 / 40, Math.min(1, 2 ** (gamma - 10))) / (sampler === "rrr" ? 1.5 : 1);
}

export default study({
  name: "robust",
  title: "The robust ensemble",
  paper: PAPER,
  parameters: {
    size: 1024,
    beta: 0.4,
    replicas: 5,
    gamma: [2, 3, 4, 5, 6, 8, 10],
    sampler: SAMPLERS,
    level: -0.3,
    seconds: 6,
    until: "steps",
    instances: 20,
  },
  profiles: {
    smoke: { size: 64, instances: 3, seconds: 0.02 },
    paper: { seconds: 250, until: "clock" },
  },
  conditions({ level: _, ...run }) {
    requireValid(run, {
      ...ensembleRules(run, { mostReplicas: 8192, samplers: SAMPLERS }),
      gamma: is.nonNegative,
      beta: is.positive,
    });
    return [
      isTimed(run)
        ? run
        : { ...run, seconds: round(run.seconds * shareOfTime(run.sampler, run.gamma), 3) },
    ];
  },
  measure: ({ gamma, replicas, ...run }, context) =>
    relaxEnsemble(
      run,
      { ensemble: { gamma, replicas }, stepsPerSecond: STEPS_PER_SECOND[run.sampler] },
      context,
    ),
  cost: ({ seconds }) => seconds,
  timed: isTimed,
  summary: (tables) => ensembleSummary(tables, "gamma"),
  claims: ROBUST_CLAIMS,
  figures: {
    "figure-5"(tables) {
      const { size, beta, replicas } = tables.parameters, gammas = tables.values("gamma");
      const isPapers = String(gammas.filter((gamma) =>
        ![2, 3, 5].includes(gamma)
      )) === String(PAPER_GAMMAS);
      return ensembleFigure(tables, {
        title: `Robust SK model, N = ${size}, M = ${replicas}, β = ${beta}`,
        energy: "Replica energy per spin",
        varied: { label: "gamma", symbol: "γ", axis: "Coupling" },
        plotted: isPapers ? PAPER_GAMMAS : gammas,
      });
    },
  },
  story: storyOf("robust"),
  notes: [
    "The paper does not give γ. We use 2, 3, 4, 5, 6, 8 and 10, and plot 4, 6, 8 and 10 against time.",
    "The factor 2 in γ: the paper's formula has γ/2 where the author's Julia code has γ, so that code's 2, 3, 4, 5 are the paper's 4, 6, 8, 10. We follow the paper's formula and cover both grids.",
    "The level of −0.3 per spin is ours: about half way from random spins to equilibrium.",
    "Short runs are not why RRR's acceptance is lower at γ = 10. It goes on falling as the run ages: on one instance it is 0.19 after 3.6×10⁸ attempts, where γ = 4 stays at 0.57.",
    HEAT_BATH_NOTE,
  ],
});

if (import.meta.main) runAsScript();
