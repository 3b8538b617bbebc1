import { formulaOf } from "../models/clauses.ts";
import { energyOf } from "../models/formula.ts";
import { type Model, trackerOf } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";

/** The model with the opposite energy. */
export function negated(model: Model): Model {
  if (model instanceof TermModel) {
    const { size, vartype, written } = model.data;
    const weights = written.weights.map((weight) => -weight);
    return new TermModel({
      size,
      vartype,
      written: { ...written, offset: -written.offset, weights },
    });
  }
  const { size, split } = model;
  return {
    size,
    energy: (spins) => -model.energy(spins),
    flipCost: (spins, site) => -model.flipCost(spins, site),
    neighbors: model.neighbors?.bind(model),
    split: split && { sparse: negated(split.sparse), dense: negated(split.dense) },
    track(spins) {
      const tracker = trackerOf(model, spins);
      return {
        flipCost: (site) => -tracker.flipCost(site),
        flipped: (site) => tracker.flipped(site),
      };
    },
  };
}

export function isCut(model: Model): model is TermModel & { objective: "cut" } {
  return model instanceof TermModel && model.objective === "cut";
}

/** Whether the objective rises as the energy falls, so that it is always maximised. */
export function isGain(model: Model): boolean {
  return isCut(model) || model instanceof TermModel && model.objective === "profit";
}

/** What the search minimises, counted from the model as it was written: −cut, or the energy. */
export function scoreOf(model: Model, spins: Int8Array): number {
  const formula = formulaOf(model);
  if (formula) return energyOf(formula, spins);
  if (!isCut(model)) return model.energy(spins);
  const { sites, weights } = model.data.written;
  let score = 0;
  for (let edge = 0; edge < weights.length; edge++) {
    score += weights[edge] * (spins[sites[2 * edge]] * spins[sites[2 * edge + 1]] - 1 >> 1);
  }
  return score;
}

/** The energy at which a score is reached. */
export function energyAtScore(model: Model, score: number): number {
  return isCut(model)
    ? model.data.written.weights.reduce((a, b) => a + b, model.offset) + 2 * score
    : score;
}

/** A score that no state can beat, where one is known: every clause or every term satisfied. */
export function lowestScore(model: Model): number {
  if (formulaOf(model)) return 0;
  if (!(model instanceof TermModel)) return -Infinity;
  const { weights, offset } = model.data.written;
  if (isCut(model)) return weights.reduce((sum, weight) => sum - Math.max(0, weight), 0);
  const best = (weight: number): number =>
    model.vartype === "spin" ? -Math.abs(weight) : Math.min(0, weight);
  return weights.reduce((sum, weight) => sum + best(weight), 0) + offset;
}
