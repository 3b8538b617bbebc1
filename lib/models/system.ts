import { InputError } from "../base/errors.ts";
import { formulaOf } from "./clauses.ts";
import { type Ensemble, kinkWeight } from "./ensembles.ts";
import { hardClauseWarnings } from "./formula.ts";
import { type Model, requireModel } from "./model.ts";
import type { PottsModel } from "./potts.ts";

/** Anything that can be sampled. */
export type System = Model | Ensemble | PottsModel;

/** Below this, products of kink weights leave the range of a double. */
const SMALLEST_KINK_WEIGHT = 1e-60;

export function isEnsemble(system: System): system is Ensemble {
  const { kind } = system as Ensemble;
  return (kind === "quantum" || kind === "robust") && !("flipCost" in system);
}

export function isPotts(system: System): system is PottsModel {
  return (system as PottsModel).kind === "potts" && !("flipCost" in system);
}

/** The model that a system is made of, without its replicas. */
export function baseOf(system: System): Model | PottsModel {
  return isEnsemble(system) ? system.base : system;
}

export function replicasOf(system: System): number {
  return isEnsemble(system) ? system.replicas : 1;
}

/** The number of variables, replicas included: the attempts in one sweep. */
export function spinCount(system: System): number {
  return baseOf(system).size * replicasOf(system);
}

/** What `sample` and `exact` must say of how they treat a system. */
export function warningsOn(system: System): string[] {
  return hardClauseWarnings(formulaOf(baseOf(system)));
}

/** Refuses what is not a system, or is not defined at this temperature. */
export function requireSystem(action: string, system: System, beta: number): void {
  if (typeof system !== "object" || system === null) requireModel(action, system);
  if (isPotts(system)) return;
  if (!isEnsemble(system)) return requireModel(action, system);
  if (beta === 0) {
    throw new InputError(
      `Cannot ${action} as the coupling between replicas needs beta above 0: beta is 0`,
    );
  }
  if (system.kind === "quantum" && kinkWeight(system, beta) < SMALLEST_KINK_WEIGHT) {
    throw new InputError(
      `Cannot ${action} as beta × transverseField / replicas must be at least ` +
        `${SMALLEST_KINK_WEIGHT}: it is ${kinkWeight(system, beta)}`,
    );
  }
}
