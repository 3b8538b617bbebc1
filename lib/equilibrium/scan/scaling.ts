// What a scan of a lattice adds for finite-size scaling, and what it says when it has no ξ.
import { type LatticeShape, orderParametersOf } from "../../models/geometry.ts";
import { latticeOf } from "../../models/polynomial.ts";
import { type ClassicalSystem, kindOf } from "../../systems/system.ts";
import { correlatedQuantityOf } from "../observables.ts";
import type { ScalingQuantity } from "./types.ts";

/** The lattice of a model, or of the model whose pairs a Potts model has. */
export function scannedLatticeOf(model: ClassicalSystem): LatticeShape | undefined {
  const { base, values } = kindOf(model), lattice = latticeOf(base);
  return lattice && !values.isSigned ? { ...lattice, states: values.count } : lattice;
}

/** The quantities whose curves for different sizes cross at a transition of this lattice. */
export function scalingQuantitiesOf(lattice: Partial<LatticeShape>): ScalingQuantity[] {
  const binders = orderParametersOf(lattice).map((name) =>
    name === "m" ? "binder" : "overlapBinder"
  );
  return correlatedQuantityOf(lattice) ? [...binders, "correlationLength"] : binders;
}

export function correlationLengthWarnings(lattice?: LatticeShape): string[] {
  if (!lattice) return [];
  if (lattice.boundary === "open") {
    return ["The correlation length is left out, since its estimator needs periodic boundaries."];
  }
  if (lattice.states) {
    return ["The correlation length is left out, since it is measured only for spins."];
  }
  if (!correlatedQuantityOf(lattice)) {
    return [
      "The correlation length is left out, since its estimator would mistake the spins' " +
      "alignment with the field for long-range order.",
    ];
  }
  if (lattice.couplings !== "antiferromagnetic") return [];
  return [
    "The correlation length is that of the overlap, whose correlation is the square of " +
    "that of the spins.",
  ];
}
