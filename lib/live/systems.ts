// Builds the system that a scene describes, and the scenes for a user's model.
// @ts-types="@types/d3-array"
import { mean, sum } from "d3-array";
import type { BuiltIn } from "../models/clauses.ts";
import { quantum, robust } from "../models/ensembles.ts";
import { HARD } from "../models/formula.ts";
import { lattice, regularGraph, sherringtonKirkpatrick } from "../models/generators.ts";
import type { Model } from "../models/model.ts";
import { isPairwise } from "../models/pair_lists.ts";
import { Perceptron } from "../models/perceptron.ts";
import type { Polynomial, TermModel } from "../models/polynomial.ts";
import { kindOf, type System } from "../systems/system.ts";
import { type ModelName, NO_SLICES, ownScenes, type Scene, type Setup } from "./scenes.ts";

export const GENERATORS: Record<Exclude<ModelName, "own">, (size: number) => Polynomial> = {
  sparse: (size) => regularGraph({ size, degree: 3 }),
  sk: (size) => sherringtonKirkpatrick({ size }),
  ferromagnet: (size) =>
    lattice({ length: Math.sqrt(size), dimension: 2, couplings: "ferromagnetic" }),
};

export function systemOf(base: Model, { ensemble, values }: Setup): System {
  const { transverseField = 0, gamma = 0, replicas = NO_SLICES } = values;
  if (ensemble === "classical") return base;
  if (ensemble === "robust") return robust(base, { gamma, replicas });
  return quantum(base, {
    transverseField,
    replicas: replicas === NO_SLICES ? undefined : replicas,
  });
}

/** The root mean square of the soft clauses' weights, or of the local field in a random state. */
function scaleOf(model: BuiltIn): number {
  if (model instanceof Perceptron) {
    // A flip changes the side of a pattern with probability √(2/πN), and a field is half a cost.
    return Math.sqrt(model.patterns.count * Math.sqrt(2 / Math.PI / model.size)) / 2 || 1;
  }
  if (model.formula) {
    const soft = model.formula.weights?.filter((weight) => weight !== HARD) ?? [];
    return Math.sqrt(mean(soft, (weight) => weight ** 2) || 1);
  }
  const { start, weights } = (model as TermModel).spinTerms;
  const squares = sum(weights, (weight, term) => weight ** 2 * (start[term + 1] - start[term]));
  return Math.sqrt(squares / model.size) || 1;
}

export function scenesOf(model: BuiltIn): Scene[] {
  const { isMagnet } = kindOf(model);
  return ownScenes({ scale: scaleOf(model), isPairwise: isPairwise(model), isMagnet });
}
