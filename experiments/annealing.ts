// The paper's open question: where does RRR help an optimiser?
import { lattice, type Model, perceptron, regularGraph } from "@rrr/monte-carlo";
import { study } from "@rrr/monte-carlo/study";
import { GLASSES, REPORT } from "./paper/annealing_report.ts";
import { checkAnnealing } from "./paper/parameter_checks.ts";
import { PAPER, runAsScript } from "./paper/common.ts";
import { optimiseCounting } from "./paper/optimisation.ts";
import { LOADS } from "./paper/perceptron_report.ts";

/**
 * Each optimiser, with the approximate nanoseconds per site of a sweep on a lattice. "sa lanes" is
 * the default annealer, which runs many reads at once as SIMD replicas.
 */
const OPTIMISERS = {
  "sa lanes": { method: "sa", nanoseconds: 20 },
  "sa metropolis": { method: "sa", sampler: "metropolis", nanoseconds: 30 },
  "sa bkl": { method: "sa", sampler: "bkl", nanoseconds: 45 },
  "sa rrr": { method: "sa", sampler: "rrr", nanoseconds: 180 },
  "tempering": { method: "tempering", nanoseconds: 500 },
  "extremal": { method: "extremal", nanoseconds: 700 },
  "sqa metropolis": { method: "sqa", sampler: "metropolis", nanoseconds: 200 },
  "sqa rrr": { method: "sqa", sampler: "rrr", nanoseconds: 700 },
  "sqa heat-bath": { method: "sqa", sampler: "heat-bath", nanoseconds: 400 },
  "robust metropolis": { method: "robust", sampler: "metropolis", nanoseconds: 120 },
  "robust rrr": { method: "robust", sampler: "rrr", nanoseconds: 400 },
  "robust heat-bath": { method: "robust", sampler: "heat-bath", nanoseconds: 180 },
} as const;
type Optimiser = keyof typeof OPTIMISERS;

/** On the ±1 graph, extremal optimisation runs on a kernel. */
const EXTREMAL_KERNEL_NANOSECONDS = 50;

/** The nanoseconds per site of a sweep on the perceptron. */
const PERCEPTRON_NANOSECONDS: Partial<Record<Optimiser, number>> = {
  "sa metropolis": 12,
  "sqa metropolis": 550,
  "sqa rrr": 1500,
  "sqa heat-bath": 800,
  "robust metropolis": 75,
  "robust rrr": 190,
  "robust heat-bath": 100,
};
const NAMES = Object.keys(OPTIMISERS) as Optimiser[];
const FAMILIES = [...GLASSES, "perceptron"] as const;

function glassOf(family: typeof GLASSES[number], size: number, seed: number): Model {
  if (family === "±1 graph") return regularGraph({ size: size + size % 2, degree: 3, seed });
  return lattice({
    length: Math.round(Math.cbrt(size)),
    dimension: 3,
    couplings: "gaussian",
    seed,
  });
}

export default study({
  name: "annealing",
  title: "RRR inside optimisers",
  paper: PAPER,

  parameters: {
    family: FAMILIES,
    optimiser: NAMES,
    size: 1000,
    weights: 1001,
    load: Object.values<number>(LOADS),
    beta: null as number | null,
    seconds: 0.2,
    instances: 16,
  },
  profiles: {
    smoke: { size: 64, weights: 31, seconds: 0.001, instances: 3 },
    paper: { size: 4096, seconds: 30, instances: 40 },
  },

  conditions({ weights, load, ...run }) {
    checkAnnealing({ ...run, weights, load }, { families: FAMILIES, optimisers: NAMES });
    if (run.family === "perceptron") {
      return run.optimiser in PERCEPTRON_NANOSECONDS
        ? [{ ...run, size: weights, load, seconds: Number((3 * run.seconds).toPrecision(6)) }]
        : [];
    }
    // These two optimisers differ least, so they get more instances.
    const isClose = ["sa rrr", "sa metropolis"].includes(run.optimiser) && run.instances > 3;
    const glass: typeof run & { load?: number } = run;
    return [{ ...glass, instances: (isClose ? 6 : 1) * run.instances }];
  },

  measure({ family, optimiser, size, load, beta, seconds }, { seed, instanceSeed }) {
    const { nanoseconds, ...choice } = OPTIMISERS[optimiser];
    const perSite = family === "perceptron"
      ? PERCEPTRON_NANOSECONDS[optimiser]!
      : family === "±1 graph" && optimiser === "extremal"
      ? EXTREMAL_KERNEL_NANOSECONDS
      : nanoseconds;
    const longest = 1e9 * seconds / size / perSite;
    const sweeps = [...new Set([81, 27, 9, 3, 1].map((share) => Math.ceil(longest / share)))];
    const model = family === "perceptron"
      ? perceptron({ size, patterns: Math.round(load! * size), seed: instanceSeed })
      : glassOf(family, size, instanceSeed);
    return optimiseCounting(model, { ...choice, beta, sweeps }, seed);
  },

  // Questions A to F and T1 to T3, their figures, and the tables.
  ...REPORT,
});

if (import.meta.main) runAsScript();
