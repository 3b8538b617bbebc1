// Figures 1 to 3 of the paper (section 5.1): four samplers on random regular graphs of degree 3.
import { regularGraph, relax } from "@rrr/monte-carlo";
import { study } from "@rrr/monte-carlo/study";
import { checkSparse } from "./paper/parameter_checks.ts";
import { PAPER, rounded, runAsScript } from "./paper/common.ts";
import { stepsLasting } from "./paper/run_lengths.ts";
import { REPORT } from "./paper/sparse_report.ts";
import { type GraphRun, graphSpeed } from "./paper/speeds.ts";

export default study({
  name: "sparse",
  title: "Random regular graphs",
  paper: PAPER,

  parameters: {
    couplings: ["binary", "gaussian"] as const,
    size: 10_000,
    beta: [2, 3, 4],
    sampler: ["metropolis", "bkl", "wtm", "rrr"] as const,
    // The sizes at which RRR's acceptance is measured.
    sizes: [100, 316, 1000, 3162, 10_000, 31_622, 100_000],
    // Runs end after a number of steps that takes about these seconds, or with "clock" after
    // exactly these seconds, as the paper's do.
    until: "steps",
    seconds: 0.35,
    instances: 20,
  },
  profiles: {
    smoke: { size: 200, sizes: [50, 100, 200], seconds: 0.001, instances: 3 },
    paper: { until: "clock", seconds: 60 },
  },

  conditions({ sizes, ...run }) {
    checkSparse({ ...run, sizes });
    // The samplers differ least at β = 2, where the paper has 100 runs for figure 1a. A run here is
    // a pair of chains, so 20 instances become 50. The 3 of the smoke profile stay as they are.
    const graphs = run.beta === 2 && run.instances > 3 ? 2.5 * run.instances : run.instances;
    return [
      // The samplers' relaxation against time, on the fast WebAssembly kernels.
      { part: "time", ...run, instances: Math.ceil(graphs) },
      // The same on the readable TypeScript samplers, which have the paper's data structures.
      { part: "readable", ...run },
      // RRR's acceptance against N.
      { part: "size", ...run, size: sizes, sampler: "rrr" as const },
    ].map((run) => ({ ...run, ...stepsLasting(shareOfSeconds(run), graphSpeed(run), run) }));
  },

  measure({ part, couplings, size, beta, sampler, steps, seconds }, { seed, instanceSeed }) {
    const model = regularGraph({ size, degree: 3, couplings, seed: instanceSeed });
    const rows = relax(model, {
      beta,
      sampler,
      ...steps ? { steps } : { seconds },
      seed,
      readable: part === "readable",
      overlaps: true,
    });
    // The acceptance is taken over the second half of a run, for which the last five rows suffice.
    const kept = part === "size" ? rows.slice(-5) : rows;
    return kept.map((row) => rounded({ ...row, energy: row.energy / size }));
  },

  // Claims 1 to 6 and 16, figures 1 to 3, and the tables.
  ...REPORT,
});

/** The length of a run, as a share of `seconds`. */
function shareOfSeconds({ part, couplings, size, beta, sampler }: GraphRun): number {
  if (part === "readable") return 0.6;
  // Small graphs settle long before large ones.
  if (part === "size") return Math.min(0.7, Math.max(0.03, size / 70_000));
  // In this one setting RRR's acceptance is still falling when the others end.
  return couplings === "binary" && beta === 4 && sampler === "rrr" ? 4 : 1;
}

if (import.meta.main) runAsScript();
