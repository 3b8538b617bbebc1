// What the quantum and robust studies share: an SK model in replicas, under three samplers.
import * as is from "../../lib/base/options.ts";
import { MAX_SPINS } from "../../lib/models/model.ts";
import type { RunContext } from "../../lib/study/mod.ts";
import type { Point } from "../../lib/study/tables.ts";
import { LARGEST_SK } from "./common.ts";
import { budgetOf, type Duration, relax, type Relaxation, RELAXATION_RULES } from "./relaxation.ts";

export const SAMPLERS = ["metropolis", "rrr", "heat-bath"] as const;
/** `continuous` is the heat-bath of a quantum model without slices. */
export type Racer = typeof SAMPLERS[number] | "continuous";

export function ensembleRules(
  { size }: { size: number },
  { mostReplicas, samplers }: { mostReplicas: number; samplers: readonly Racer[] },
): Record<string, is.Rule<unknown>> {
  return {
    ...RELAXATION_RULES,
    size: is.integer(2, LARGEST_SK),
    replicas: is.integer(
      2,
      Math.max(2, Math.min(mostReplicas, Math.floor(MAX_SPINS / Math.max(1, size)))),
    ),
    sampler: is.oneOf(samplers),
  };
}

export function relaxEnsemble(
  condition: Duration & { size: number; beta: number; sampler: Racer },
  { ensemble, stepsPerSecond }: { ensemble: Relaxation["ensemble"]; stepsPerSecond: number },
  context: RunContext,
): Point[] {
  const { size, beta, sampler } = condition;
  return relax({
    model: { generator: "sherringtonKirkpatrick", size },
    beta,
    budget: budgetOf(condition, stepsPerSecond),
    ...sampler === "continuous"
      ? { sampler: "heat-bath", ensemble: { ...ensemble, replicas: undefined } as typeof ensemble }
      : { sampler, ensemble },
  }, context);
}

export const HEAT_BATH_NOTE =
  "The site heat-bath is our addition. It never rejects: its flip rate is the share of redrawn spins that change. " +
  "Where its runs end is taken as equilibrium.";
