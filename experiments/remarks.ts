// Three things that the paper reports without showing data, at modest size.
import {
  lattice,
  pSpin,
  quantum,
  regularGraph,
  relax,
  type SamplerName,
  sherringtonKirkpatrick,
  type System,
} from "@rrr/monte-carlo";
import { study } from "@rrr/monte-carlo/study";
import { checkRemarks } from "./paper/parameter_checks.ts";
import { PAPER, rounded, runAsScript } from "./paper/common.ts";
import { FAMILIES, REPORT } from "./paper/remarks_report.ts";
import { roundCouplings } from "./paper/rounding.ts";
import { type RunLength, stepsLasting } from "./paper/run_lengths.ts";
import { remarksSpeed } from "./paper/speeds.ts";

interface Condition extends RunLength {
  part: string;
  sampler: SamplerName;
  size: number;
  beta: number;
  replicas?: number;
  rounding?: number;
}

export default study({
  name: "remarks",
  title: "Remarks without data",
  paper: PAPER,

  parameters: {
    size: 21 ** 3,
    beta: 2,
    sampler: ["metropolis", "bkl", "wtm", "rrr"] as const,
    // RRR proposes from couplings that are rounded to multiples of this.
    rounding: [0, 0.5, 1],
    // The size and the slices of the quantum model.
    sites: 1024,
    replicas: 16,
    until: "steps",
    seconds: 0.3,
    instances: 16,
  },
  profiles: {
    smoke: { size: 6 ** 3, sites: 48, seconds: 0.001, instances: 3 },
    paper: { until: "clock", seconds: 60, instances: 20 },
  },

  conditions(given): Condition[] {
    checkRemarks(given);
    const { sampler, rounding, sites, replicas, ...rest } = given, run = { sampler, ...rest };
    const withLength = (run: Condition): Condition => ({
      ...run,
      ...stepsLasting(1, remarksSpeed(run), run),
    });
    // Metropolis, BKL and WTM simulate the same chain, so they get the same number of attempts and
    // their times are compared.
    const steps = Math.ceil(1e9 / sites * run.seconds * (run.until === "steps" ? 5 : 1));
    const readable = sampler === "rrr" || sampler === "bkl" ? FAMILIES : [];
    return [
      ...FAMILIES.map((part) => withLength({ part, ...run })),
      sampler === "rrr"
        ? withLength({ part: "rounding", ...run, rounding })
        : { part: "quantum", ...run, size: sites, replicas, steps },
      ...readable.map((family) => withLength({ part: `${family}, readable`, ...run })),
    ];
  },

  measure(condition, { seed, instanceSeed }) {
    const { part, beta, sampler, steps, seconds } = condition;
    const system = systemOf(condition, instanceSeed);
    const spins = ("base" in system ? system.base : system).size;
    const readable = part === "rounding" || part.endsWith("readable");
    const rows = relax(system, {
      beta,
      sampler,
      ...steps ? { steps } : { seconds },
      seed,
      readable,
    });
    return rows.map((row) => rounded({ ...row, energy: row.energy / spins }));
  },

  // Claims 10, 14 and 15, their figure, and the tables.
  ...REPORT,
});

function systemOf({ part, size, replicas, rounding }: Condition, seed: number): System {
  if (part === "quantum") {
    return quantum(sherringtonKirkpatrick({ size, seed }), { transverseField: 0.3, replicas });
  }
  if (part === "rounding") {
    const graph = regularGraph({ size: size + size % 2, degree: 3, couplings: "gaussian", seed });
    return rounding ? roundCouplings(graph, rounding) : graph;
  }
  return part.startsWith("3-spin")
    ? pSpin({ size, order: 3, degree: 3, seed })
    : lattice({ length: Math.round(Math.cbrt(size)), dimension: 3, seed });
}

if (import.meta.main) runAsScript();
