import type { ContinuousQuantum, Ensemble } from "../models/ensembles.ts";
import { type Model, requireModel } from "../models/model.ts";
import type { PottsModel } from "../models/potts.ts";
import { PottsObjective } from "../models/potts_objective.ts";
import { Classical } from "./classical.ts";
import { Continuous } from "./continuous.ts";
import type { Kind } from "./kind.ts";
import { Potts } from "./potts.ts";
import { Robust } from "./robust.ts";
import { Trotter } from "./trotter.ts";

/** Anything that can be sampled. */
export type System = Model | Ensemble | ContinuousQuantum | PottsModel;

/** The one place that tells kinds apart. It refuses what is not a system. */
export function kindOf(system: System, action: string = "use the system"): Kind {
  // A user's model, which has `flipCost`, may have an unrelated property called `kind`.
  if (typeof system === "object" && system !== null && !("flipCost" in system)) {
    if (system.kind === "quantum") return new Trotter(system);
    if (system.kind === "continuous") return new Continuous(system);
    if (system.kind === "robust") return new Robust(system);
    if (system.kind === "potts") return new Potts(system);
  }
  if (system instanceof PottsObjective) return new Potts(system.potts);
  requireModel(action, system);
  return new Classical(system);
}

/** A system without replicas, which has an energy of its own in every state. */
export type ClassicalSystem = Model | PottsModel;

/** A system as the optimisers take it. It refuses an ensemble, and what is not a system. */
export function searchable(action: string, system: ClassicalSystem): Model {
  const isPotts = (system as PottsModel)?.kind === "potts" && !("flipCost" in system);
  if (isPotts) return new PottsObjective(system);
  requireModel(action, system);
  return system;
}

/** The kind of a caller's system, which must be defined at this temperature. */
export function requireSystem(action: string, system: System, beta: number): Kind {
  const kind = kindOf(system, action);
  kind.require(action, beta);
  return kind;
}
