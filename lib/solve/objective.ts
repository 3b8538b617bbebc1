// The user's objective may be an energy, a cut, a profit or violated clauses, and may be maximised.
// The search always minimises a score, and this file converts between score, objective and energy.
import { formulaOf } from "../models/clauses.ts";
import { energyOf, hasHardClauses, softTotalOf, violationsOf } from "../models/formula.ts";
import { type Model, trackerOf } from "../models/model.ts";
import { Perceptron } from "../models/perceptron.ts";
import { TermModel } from "../models/polynomial.ts";
import { labelledState } from "../models/state.ts";
import { kindOf } from "../systems/system.ts";
import type { ScoredState } from "./solutions.ts";
import type { Solution } from "./types.ts";

/** A target that was printed, or summed in another order, may be off in its last digits. */
const TARGET_TOLERANCE = 1e-12;

/** The model with the opposite energy. */
export function negated(model: Model): Model {
  if (model instanceof TermModel) {
    const { size, vartype, written } = model.data;
    const weights = new Float64Array(written.weights.length);
    for (let term = 0; term < weights.length; term++) weights[term] = -written.weights[term];
    return new TermModel({
      size,
      vartype,
      written: { ...written, offset: -written.offset, weights },
    });
  }
  const { search } = kindOf(model);
  if (search) return search.negated();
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
function isAlwaysMaximised(model: Model): boolean {
  return isCut(model) || model instanceof TermModel && model.objective === "profit";
}

/**
 * The score: minus the cut, or else the energy. It is evaluated from the model as it was written.
 */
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

/** The energy of a state that has this score. */
export function energyAtScore(model: Model, score: number): number {
  return isCut(model) && Number.isFinite(score)
    ? model.data.written.weights.reduce((a, b) => a + b, model.offset) + 2 * score
    : score;
}

/** A lower bound on the score: that of satisfying every clause, pattern or term, or else −∞. */
export function scoreLowerBound(model: Model): number {
  if (formulaOf(model) || model instanceof Perceptron) return 0;
  if (!(model instanceof TermModel)) return kindOf(model).search?.lowerBound ?? -Infinity;
  const { weights, offset } = model.data.written;
  const isSpin = model.vartype === "spin", cuts = isCut(model);
  let score = 0;
  for (let term = 0; term < weights.length; term++) {
    const weight = weights[term], size = Math.abs(weight);
    // If adding the offset can round a term away, a state may meet the bound and violate that term.
    if (!cuts && size <= Number.EPSILON * Math.abs(offset)) return -Infinity;
    score -= cuts ? (size + weight) / 2 : isSpin ? size : (size - weight) / 2;
  }
  return cuts ? score : score + offset;
}

/** A model with a direction of optimisation. The score is the objective or its negative. */
export class Problem {
  readonly minimised: Model;
  readonly #sign: number;

  constructor(readonly model: Model, maximize: boolean) {
    this.minimised = maximize && !isAlwaysMaximised(model) ? negated(model) : model;
    this.#sign = maximize || isAlwaysMaximised(model) ? -1 : 1;
  }

  objectiveAt(score: number): number {
    // Adding 0 turns −0 into 0.
    return this.#sign * score + 0;
  }

  /** The highest score that meets a target for the objective. */
  scoreAtTarget(target?: number): number {
    if (target === undefined) return -Infinity;
    const formula = formulaOf(this.model), score = this.#sign * target;
    // Sums of integer weights are exact, so they need no tolerance.
    const isExact = formula &&
      (formula.weights?.every((weight) => weight === Math.round(weight)) ?? true);
    const tolerant = isExact ? score : score + TARGET_TOLERANCE * Math.abs(score);
    // A score above the total soft weight violates a hard clause, and so never meets a target.
    return hasHardClauses(formula) ? Math.min(tolerant, softTotalOf(formula)) : tolerant;
  }

  scored(spins: Int8Array): ScoredState {
    return { spins, score: scoreOf(this.minimised, spins), count: 1 };
  }

  solutionOf({ spins, score }: ScoredState): Omit<Solution, "count"> {
    const formula = formulaOf(this.model);
    const violations = formula?.weights && violationsOf(formula, spins);
    return {
      ...violations
        ? { objective: violations.soft, feasible: violations.hard === 0 }
        : { objective: this.objectiveAt(score) },
      state: labelledState(this.model, spins),
    };
  }
}
