// What the quantum and robust studies share: an SK model in replicas, under three samplers.
import * as is from "../../lib/base/options.ts";
import { MAX_SPINS } from "../../lib/models/model.ts";
import type { RunContext } from "../../lib/study/mod.ts";
import type { Point } from "../../lib/study/tables.ts";
import type { SamplerName } from "../../mod.ts";
import { LARGEST_SK } from "./common.ts";
import { budgetOf, type Duration, relax, type Relaxation, RELAXATION_RULES } from "./relaxation.ts";

export const SAMPLERS = ["metropolis", "rrr", "heat-bath"] as const;
export type BySampler = Record<typeof SAMPLERS[number], number>;

export function ensembleRules(
  { size }: { size: number },
  mostReplicas: number,
): Record<string, is.Rule<unknown>> {
  return {
    ...RELAXATION_RULES,
    size: is.integer(2, LARGEST_SK),
    replicas: is.integer(
      2,
      Math.max(2, Math.min(mostReplicas, Math.floor(MAX_SPINS / Math.max(1, size)))),
    ),
    sampler: is.oneOf(SAMPLERS),
  };
}

export function relaxEnsemble(
  condition: Duration & { size: number; beta: number; sampler: SamplerName & keyof BySampler },
  { ensemble, stepsPerSecond }: { ensemble: Relaxation["ensemble"]; stepsPerSecond: BySampler },
  context: RunContext,
): Point[] {
  const { size, beta, sampler } = condition, budget = budgetOf(condition, stepsPerSecond[sampler]);
  return relax({
    model: { generator: "sherringtonKirkpatrick", size },
    ensemble,
    beta,
    sampler,
    budget,
  }, context);
}

export const HEAT_BATH_NOTE =
  "The site heat-bath is our addition. It never rejects: its flip rate is the share of redrawn spins that change. " +
  "Where its runs end is taken as equilibrium.";
