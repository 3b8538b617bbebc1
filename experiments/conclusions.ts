// What the paper's conclusions claim without showing data.
import { createChain, relax, type SamplerName } from "@rrr/monte-carlo";
import { study } from "@rrr/monte-carlo/study";
import { PAPER, rounded, runAsScript } from "./paper/common.ts";
import { REPORT } from "./paper/conclusions_report.ts";
import {
  dipolarFilm,
  FILM_THRESHOLD,
  GRAPH_THRESHOLD,
  sparsePlusDense,
} from "./paper/long_range_models.ts";
import { checkConclusions } from "./paper/parameter_checks.ts";
import { type PottsCondition, pottsConditions, relaxPotts } from "./paper/potts_runs.ts";
import { type RunLength, stepsFrom } from "./paper/run_lengths.ts";

interface Condition extends RunLength {
  part: string;
  length: number;
  beta: number;
  strength: number;
  sampler: SamplerName;
}

export default study({
  name: "conclusions",
  title: "The paper's conclusions",
  paper: PAPER,

  parameters: {
    // The side of the film. The graph has as many spins.
    length: 32,
    beta: [1, 2, 3, 4],
    // The dense part of the graph is this times an SK model.
    strength: [0.03, 0.1, 0.3, 1],
    sampler: ["metropolis", "rrr"] as const,
    // The samplers race to an energy per spin that lies this far above where the slower one ends.
    margin: 0.02,
    // The side of the square Potts ferromagnet, and its numbers of states.
    pottsLength: 128,
    states: [2, 3, 10],
    // Runs end after the STEPS below, or with "clock" after these seconds.
    until: "steps",
    seconds: 6,
    instances: 12,
  },
  profiles: {
    smoke: { length: 8, pottsLength: 16, seconds: 0.02, instances: 3 },
    paper: { length: 48, pottsLength: 256, until: "clock", seconds: 10, instances: 20 },
  },

  conditions({ margin: _, strength, pottsLength, states, ...run }): (Condition | PottsCondition)[] {
    checkConclusions({ strength, pottsLength, states, ...run });
    const { sampler, until, seconds } = run;
    const steps = stepsFrom(STEPS, run.beta, run);
    // The claim presumes that BKL beats Metropolis on the sparse part alone, so that is timed too.
    const alone = {
      ...run,
      strength: 0,
      sampler: run.sampler === "rrr" ? "bkl" as const : run.sampler,
      ...stepsFrom(STEPS, run.beta, { ...run, sampler: "metropolis" }),
    };
    return [
      { part: "graph", ...run, strength, ...steps },
      { part: "film", ...run, strength: 1, ...steps },
      { part: "graph", ...alone },
      { part: "film", ...alone },
      ...pottsConditions({ length: pottsLength, states, sampler, until, seconds }),
    ];
  },

  measure(condition, { seed, instanceSeed }) {
    if ("states" in condition) {
      return relaxPotts(condition, seed).map((row) => rounded({ ...row, autoSplits: 0 }));
    }
    const { part, length, strength, beta, sampler, steps, seconds } = condition;
    const size = length ** 2;
    const [model, threshold] = part === "film"
      ? [dipolarFilm({ length, strength }), FILM_THRESHOLD]
      : [sparsePlusDense({ size: size + size % 2, strength, seed: instanceSeed }), GRAPH_THRESHOLD];
    const split = sampler === "rrr" ? threshold : undefined;
    const rows = relax(model, { beta, sampler, split, ...steps ? { steps } : { seconds }, seed });
    const autoSplits = Number(sampler === "rrr" && !!createChain(model, { beta }).split);
    return rows.map((row) => rounded({ ...row, energy: row.energy / model.size, autoSplits }));
  },

  // Claims 17 and 18, their figures, and the tables.
  ...REPORT,
});

/**
 * The steps of a run, by β. A β that is not listed takes the next row above it, or the last. The
 * steps are for `seconds` = 6, and scale with it.
 */
const STEPS = {
  1: { metropolis: 1e6, rrr: 1e5 },
  2: { metropolis: 2e7, rrr: 7e5 },
  3: { metropolis: 6e7, rrr: 1.5e6 },
  4: { metropolis: 8e7, rrr: 2e6 },
};

if (import.meta.main) runAsScript();
