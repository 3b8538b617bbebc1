// Figure 4 of the paper (section 5.2): the SK model in a transverse field, as M Trotter slices.
import { quantum, relax, sherringtonKirkpatrick } from "@rrr/monte-carlo";
import { study } from "@rrr/monte-carlo/study";
import { checkQuantum } from "./paper/parameter_checks.ts";
import { PAPER, rounded, runAsScript } from "./paper/common.ts";
import { REPORT } from "./paper/quantum_report.ts";
import { stepsFrom } from "./paper/run_lengths.ts";

export default study({
  name: "quantum",
  title: "The quantum SK model",
  paper: PAPER,

  parameters: {
    size: 1024,
    beta: 2,
    transverseField: 0.3,
    // The number M of Trotter slices.
    replicas: [8, 16, 32, 64],
    // The last two are not in the paper. The heat-bath redraws all slices of a site at once, and
    // "continuous" is the same in continuous imaginary time, where it redraws a site's world line.
    sampler: ["metropolis", "rrr", "heat-bath", "continuous"] as const,
    // The samplers are compared by the time that they take to come down to this energy per spin.
    level: -0.6,
    // Runs end after the STEPS below, or with "clock" after these seconds, as the paper's do.
    until: "steps",
    seconds: 6,
    instances: 20,
  },
  profiles: {
    smoke: { size: 64, instances: 3, seconds: 0.03 },
    paper: { until: "clock", seconds: 250 },
  },

  // The runs do not depend on the level, and continuous time has no slices.
  conditions({ level: _, replicas, ...run }) {
    checkQuantum({ ...run, replicas });
    const slices = run.sampler === "continuous" ? {} : { replicas };
    return [{ ...run, ...slices, ...stepsFrom(STEPS, replicas, run) }];
  },

  measure({ size, beta, transverseField, replicas, sampler, steps, seconds }, context) {
    const model = sherringtonKirkpatrick({ size, seed: context.instanceSeed });
    const system = quantum(model, { transverseField, replicas });
    const rows = relax(system, {
      beta,
      sampler: sampler === "continuous" ? "heat-bath" : sampler,
      ...steps ? { steps } : { seconds },
      seed: context.seed,
    });
    return rows.map((row) => rounded({ ...row, energy: row.energy / size }));
  },

  // Claims 7 to 9, figure 4, and the tables.
  ...REPORT,
});

/**
 * The steps of a run, by M: enough for Metropolis to pass the level, and for RRR to equilibrate.
 * They are for `seconds` = 6, and scale with it.
 */
const STEPS = {
  8: { metropolis: 1e7, rrr: 5e6, "heat-bath": 3e6, continuous: 8e5 },
  16: { metropolis: 2e7, rrr: 1.2e7, "heat-bath": 5e6, continuous: 8e5 },
  32: { metropolis: 7e7, rrr: 3.5e7, "heat-bath": 8e6, continuous: 8e5 },
  64: { metropolis: 4.2e8, rrr: 1.1e8, "heat-bath": 1.4e7, continuous: 8e5 },
};

if (import.meta.main) runAsScript();
