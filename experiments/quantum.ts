// Figure 4: the SK model in a transverse field, as a ring of M Trotter slices and without.
import { round } from "../lib/base/display.ts";
import * as is from "../lib/base/options.ts";
import { runAsScript } from "../lib/cli/script.ts";
import { study } from "../lib/study/mod.ts";
import { PAPER, requireValid } from "./paper/common.ts";
import { QUANTUM_CLAIMS } from "./paper/ensemble_claims.ts";
import { ensembleFigure } from "./paper/ensemble_figure.ts";
import {
  ensembleRules,
  HEAT_BATH_NOTE,
  type Racer,
  relaxEnsemble,
  SAMPLERS,
} from "./paper/ensembles.ts";
import { ensembleSummary } from "./paper/gain.ts";
import { isTimed } from "./paper/relaxation.ts";
import { storyOf } from "./paper/story.ts";

const STEPS_PER_SECOND = { metropolis: 1.05e8, rrr: 2.6e7, "heat-bath": 4e7, continuous: 4e6 };
const RACERS: Racer[] = [...SAMPLERS, "continuous"];

/** Time goes where it is needed to reach the level: most of it to Metropolis, with many slices. */
function shareOfTime(sampler: Racer, replicas: number): number {
  if (sampler === "continuous") return 1 / 30;
  const slices = Math.min(1, replicas / 64);
  return sampler === "metropolis"
    ? Math.max(slices ** 2.5, slices / 8)
    : slices ** 0.75 / (sampler === "rrr" ? 12 : 18);
}

export default study({
  name: "quantum",
  title: "The quantum SK model",
  paper: PAPER,
  parameters: {
    size: 1024,
    beta: 2,
    transverseField: 0.3,
    replicas: [8, 16, 32, 64],
    sampler: RACERS,
    level: -0.6,
    seconds: 6,
    until: "steps",
    instances: 20,
  },
  profiles: {
    smoke: { size: 64, instances: 3, seconds: 0.03 },
    paper: { seconds: 250, until: "clock" },
  },
  conditions({ level: _, ...run }) {
    requireValid(run, {
      ...ensembleRules(run, { mostReplicas: Infinity, samplers: RACERS }),
      transverseField: is.positive,
      beta: is.positive,
    });
    const { replicas, ...unsliced } = run, { sampler, seconds } = run;
    return [{
      ...sampler === "continuous" ? unsliced as typeof run : run,
      seconds: isTimed(run) ? seconds : round(seconds * shareOfTime(sampler, replicas), 3),
    }];
  },
  measure: ({ transverseField, replicas, ...run }, context) =>
    relaxEnsemble(run, {
      ensemble: { transverseField, replicas },
      stepsPerSecond: STEPS_PER_SECOND[run.sampler],
    }, context),
  cost: ({ seconds }) => seconds,
  timed: isTimed,
  summary: (tables) => ensembleSummary(tables, "replicas"),
  claims: QUANTUM_CLAIMS,
  figures: {
    "figure-4"(tables) {
      const { size, beta, transverseField } = tables.parameters;
      return ensembleFigure(tables, {
        title: `Quantum SK model, N = ${size}, β = ${beta}, Γ = ${transverseField}`,
        energy: "Estimator of ⟨H⟩ per spin",
        varied: { label: "replicas", symbol: "M", axis: "Trotter slices", log: true },
        plotted: tables.values("replicas"),
      });
    },
  },
  story: storyOf("quantum"),
  notes: [
    "The paper does not give M. We use 8, 16, 32 and 64.",
    "The level of −0.6 per spin is ours. It lies on the falling branch of Metropolis and of RRR at every M, and Metropolis can reach it within minutes.",
    HEAT_BATH_NOTE,
    "Continuous time is ours too: the heat-bath without slices. It has no M, so every panel shows the same runs.",
  ],
});

if (import.meta.main) runAsScript();
