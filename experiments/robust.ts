// Figure 5 of the paper (section 5.3): M replicas of the SK model, tied together by a coupling γ.
import { relax, robust, sherringtonKirkpatrick } from "@rrr/monte-carlo";
import { study } from "@rrr/monte-carlo/study";
import { checkRobust } from "./paper/parameter_checks.ts";
import { PAPER, rounded, runAsScript } from "./paper/common.ts";
import { REPORT } from "./paper/robust_report.ts";
import { stepsFrom } from "./paper/run_lengths.ts";

export default study({
  name: "robust",
  title: "The robust ensemble",
  paper: PAPER,

  parameters: {
    size: 1024,
    beta: 0.4,
    replicas: 5,
    gamma: [2, 3, 4, 5, 6, 8, 10],
    // The heat-bath is not in the paper. It redraws all replicas of a site at once.
    sampler: ["metropolis", "rrr", "heat-bath"] as const,
    // The samplers are compared by the time that they take to come down to this energy per spin.
    level: -0.3,
    // Runs end after the STEPS below, or with "clock" after these seconds, as the paper's do.
    until: "steps",
    seconds: 6,
    instances: 20,
  },
  profiles: {
    smoke: { size: 64, instances: 3, seconds: 0.02 },
    paper: { until: "clock", seconds: 250 },
  },

  // The runs do not depend on the level.
  conditions({ level: _, ...run }) {
    checkRobust(run);
    return [{ ...run, ...stepsFrom(STEPS, run.gamma, run) }];
  },

  measure({ size, beta, replicas, gamma, sampler, steps, seconds }, { seed, instanceSeed }) {
    const model = sherringtonKirkpatrick({ size, seed: instanceSeed });
    const system = robust(model, { gamma, replicas });
    const rows = relax(system, { beta, sampler, ...steps ? { steps } : { seconds }, seed });
    return rows.map((row) => rounded({ ...row, energy: row.energy / size }));
  },

  // Claims 11 and 12, figure 5, and the tables.
  ...REPORT,
});

/**
 * The steps of a run, by γ. A γ that is not listed takes the next row above it, or the last.
 * Strongly coupled replicas relax more slowly, except under the heat-bath. The steps are for
 * `seconds` = 6, and scale with it.
 */
const STEPS = {
  4: { metropolis: 2.25e7, rrr: 1.5e6, "heat-bath": 4.5e6 },
  5: { metropolis: 2.8e7, rrr: 1.9e6, "heat-bath": 4.5e6 },
  6: { metropolis: 5.6e7, rrr: 3.75e6, "heat-bath": 4.5e6 },
  8: { metropolis: 2.25e8, rrr: 1.5e7, "heat-bath": 4.5e6 },
  10: { metropolis: 9e8, rrr: 6e7, "heat-bath": 4.5e6 },
};

if (import.meta.main) runAsScript();
