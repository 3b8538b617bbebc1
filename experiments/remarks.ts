// Three things that the paper reports without showing data, at modest size.
import { round } from "../lib/base/display.ts";
import * as is from "../lib/base/options.ts";
import { runAsScript } from "../lib/cli/script.ts";
import { study } from "../lib/study/mod.ts";
import type { SamplerName } from "../mod.ts";
import { LARGEST_SK, PAPER, requireValid } from "./paper/common.ts";
import {
  budgetOf,
  type Duration,
  isTimed,
  relax,
  type Relaxation,
  RELAXATION_RULES,
} from "./paper/relaxation.ts";
import { FAMILIES, REMARKS_CLAIMS, remarksFigure } from "./paper/remarks_results.ts";
import { SPARSE_SAMPLERS } from "./paper/sparse_speeds.ts";
import { storyOf } from "./paper/story.ts";
import { relaxationRow } from "./paper/traces.ts";

/** Attempts per second, simulated ones for BKL and WTM. The readable samplers make a tenth. */
const STEPS_PER_SECOND: Record<string, Partial<Record<SamplerName, number>>> = {
  "Edwards–Anderson": { metropolis: 2e8, bkl: 2e8, wtm: 1.2e8, rrr: 1.6e7 },
  "3-spin": { metropolis: 4e8, bkl: 9e8, wtm: 5e8, rrr: 8e6 },
};

interface Condition extends Duration {
  part: string;
  sampler: SamplerName;
  size: number;
  beta: number;
  replicas?: number;
  rounding?: number;
}

function relaxationOf(
  { part, sampler, size, beta, replicas = 0, rounding, ...duration }: Condition,
): Relaxation {
  const length = Math.round(Math.cbrt(size)), family = part.replace(", readable", "");
  if (part === "quantum") {
    // These three are one chain, so they are given the same attempts, and their times are compared.
    const budget = budgetOf({ ...duration, until: "steps" }, 1e9 / size);
    const ensemble = { transverseField: 0.3, replicas };
    return {
      model: { generator: "sherringtonKirkpatrick", size },
      ensemble,
      beta,
      sampler,
      budget,
    };
  }
  if (part === "rounding") {
    const model = {
      generator: "regularGraph",
      size: size + size % 2,
      degree: 3,
      couplings: "gaussian",
    } as const;
    return { model, beta, sampler, plain: true, rounding, budget: budgetOf(duration, 1.2e6) };
  }
  const model = family === "3-spin"
    ? { generator: "pSpin", size, order: 3, degree: 3 } as const
    : { generator: "lattice", length, dimension: 3 } as const;
  const plain = family !== part;
  return {
    model,
    beta,
    sampler,
    plain,
    budget: budgetOf(duration, STEPS_PER_SECOND[family][sampler]! / (plain ? 10 : 1)),
  };
}

export default study({
  name: "remarks",
  title: "Remarks without data",
  paper: PAPER,
  parameters: {
    size: 21 ** 3,
    beta: 2,
    sampler: SPARSE_SAMPLERS,
    rounding: [0, 0.5, 1],
    sites: 1024,
    replicas: 16,
    seconds: 0.3,
    until: "steps",
    instances: 16,
  },
  profiles: {
    smoke: { size: 6 ** 3, sites: 48, seconds: 0.001, instances: 3 },
    paper: { seconds: 60, until: "clock", instances: 20 },
  },
  conditions(given): Condition[] {
    const { sampler, rounding, sites, replicas, ...run } = given;
    requireValid(given, {
      ...RELAXATION_RULES,
      beta: is.positive,
      size: is.integer(6, 10 ** 7),
      sampler: is.oneOf(SPARSE_SAMPLERS),
      rounding: is.nonNegative,
      sites: is.integer(2, LARGEST_SK),
      replicas: is.integer(2, 1024),
    });
    const lasting = (share: number): number =>
      isTimed(run) ? run.seconds : round(share * run.seconds, 3);
    const isRival = sampler === "rrr" || sampler === "bkl";
    return [
      ...FAMILIES.map((part) => ({ part, sampler, ...run })),
      sampler === "rrr"
        ? { part: "rounding", sampler, ...run, rounding }
        : { part: "quantum", sampler, ...run, size: sites, replicas, seconds: lasting(5) },
      ...isRival ? FAMILIES.map((part) => ({ part: `${part}, readable`, sampler, ...run })) : [],
    ];
  },
  measure: (condition, context) => relax(relaxationOf(condition), context),
  cost: ({ part, sampler, seconds }) =>
    part === "quantum" && sampler === "metropolis" ? seconds / 100 : seconds,
  timed: (condition) => isTimed(condition) && condition.part !== "quantum",
  summary: (tables) => tables.conditions().map(relaxationRow),
  claims: REMARKS_CLAIMS,
  figures: { "figure-remarks": remarksFigure },
  story: storyOf("remarks"),
  notes: [
    "All sizes and models here are ours: a quantum SK model of 1024 sites with M = 16, a 21³ lattice, and as many spins in the 3-spin model and the graph.",
    "Rounding is tested on the readable samplers, which have the paper's class lists and sum tree. The kernels draw real rates in O(1) without rounding.",
  ],
});

if (import.meta.main) runAsScript();
