// @ts-types="@types/d3-array"
import { every, sum } from "d3-array";
import { displayAs } from "../base/display.ts";
import { type IndexedClauses, indexedClauses } from "./clause_index.ts";
import { clausesOf, type Formula, HARD, numberedFromOne, penaltyOf } from "./formula.ts";
import type { Tracker } from "./model.ts";
import { Perceptron } from "./perceptron.ts";
import { type Objective, type Polynomial, polynomialTable, TermModel } from "./polynomial.ts";
import { MAX_TERMS, requireTermCount, TermsBuilder } from "./terms.ts";

/**
 * A clause of k literals multiplies out into 2ᵏ terms. Beyond this, counting literals is faster.
 */
const LONGEST_EXPANDED = 5;
/** Multiplying out divides weights by up to 2⁵, and their sums must still be exact. */
const HEAVIEST_EXPANDED = 2 ** (53 - LONGEST_EXPANDED);

function objectiveOf({ weights }: Formula): Objective {
  return weights ? "violated weight" : "violated clauses";
}

/** A formula that is too long or too heavy to multiply out. It runs on the readable samplers. */
export class ClauseModel implements Polynomial {
  readonly vartype = "spin";
  readonly offset = 0;
  readonly size: number;
  readonly objective: Objective;
  readonly labels: readonly number[];
  readonly #clauses: IndexedClauses;
  readonly #penalty: number;

  constructor(readonly formula: Formula, readonly source?: Polynomial["source"]) {
    this.size = formula.size;
    this.objective = objectiveOf(formula);
    this.labels = numberedFromOne(this.size);
    this.#penalty = penaltyOf(formula);
    const { weights } = this.#clauses = indexedClauses(formula);
    displayAs<Polynomial>(
      this,
      (model) => polynomialTable(model, ["clauses", String(weights.length)]),
    );
  }

  #trueLiterals(clause: number, spins: Int8Array): number {
    const { literals, start } = this.#clauses;
    let count = 0;
    for (let k = start[clause]; k < start[clause + 1]; k++) {
      count += Number(literals[k] * spins[Math.abs(literals[k]) - 1] > 0);
    }
    return count;
  }

  energy(spins: Int8Array): number {
    const { literals, start, weights } = this.#clauses;
    let soft = 0, hard = 0;
    for (let clause = 0; clause < weights.length; clause++) {
      let k = start[clause];
      while (k < start[clause + 1] && literals[k] * spins[Math.abs(literals[k]) - 1] < 0) k++;
      if (k < start[clause + 1]) continue;
      if (weights[clause] === HARD) hard++;
      else soft += weights[clause];
    }
    return soft + hard * this.#penalty;
  }

  /**
   * Hard and soft clauses are summed separately, so large penalties that cancel lose no precision.
   */
  flipCost(spins: Int8Array, site: number): number {
    const { first, occurrences, weights } = this.#clauses;
    let soft = 0, hard = 0;
    for (let k = first[site]; k < first[site + 1]; k++) {
      const signed = occurrences[k], clause = Math.abs(signed) - 1;
      const count = this.#trueLiterals(clause, spins), weight = weights[clause];
      const change = signed * spins[site] > 0 ? Number(count === 1) : -Number(count === 0);
      if (weight === HARD) hard += change;
      else soft += change * weight;
    }
    return soft + hard * this.#penalty;
  }

  neighbors(site: number): Iterable<number> {
    const { literals, start, first, occurrences } = this.#clauses, near = new Set<number>();
    for (const signed of occurrences.subarray(first[site], first[site + 1])) {
      const clause = Math.abs(signed) - 1;
      for (let k = start[clause]; k < start[clause + 1]; k++) near.add(Math.abs(literals[k]) - 1);
    }
    return near;
  }

  /** A clause adds to flip costs only while it is violated, or holds by a single literal. */
  track(spins: Int8Array): Tracker {
    const { literals, start, weights, first, occurrences } = this.#clauses;
    const soft = new Float64Array(this.size), hard = new Float64Array(this.size);
    const counts = new Int32Array(weights.length);
    /** The XOR of the sites that satisfy each clause. If only one does, this is that site. */
    const satisfiers = new Int32Array(weights.length);
    /** Adds a clause's contribution to the flip costs, or removes it if `sign` is −1. */
    const contribute = (clause: number, sign: number): void => {
      if (counts[clause] > 1) return;
      const isHard = weights[clause] === HARD;
      const costs = isHard ? hard : soft, weight = isHard ? sign : sign * weights[clause];
      if (counts[clause] === 1) return void (costs[satisfiers[clause]] += weight);
      for (let k = start[clause]; k < start[clause + 1]; k++) {
        costs[Math.abs(literals[k]) - 1] -= weight;
      }
    };
    for (let clause = 0; clause < weights.length; clause++) {
      for (let k = start[clause]; k < start[clause + 1]; k++) {
        const site = Math.abs(literals[k]) - 1;
        if (literals[k] * spins[site] < 0) continue;
        counts[clause]++;
        satisfiers[clause] ^= site;
      }
      contribute(clause, 1);
    }
    return {
      flipCost: (site) => soft[site] + hard[site] * this.#penalty,
      flipped: (site) => {
        for (let k = first[site]; k < first[site + 1]; k++) {
          const signed = occurrences[k], clause = Math.abs(signed) - 1;
          contribute(clause, -1);
          counts[clause] += Math.sign(signed) * spins[site];
          satisfiers[clause] ^= site;
          contribute(clause, 1);
        }
      },
    };
  }

  *terms(): Iterable<[number[], number]> {
    const expanded = expand(this.formula);
    yield [[], expanded.offset];
    yield* expanded.terms();
  }
}

function termCountOf({ clauses }: Formula): number {
  return sum(clausesOf(clauses), ({ length }) => 2 ** length - 1);
}

/** Multiplies a formula out into a polynomial in spins. */
export function expand(formula: Formula, source?: Polynomial["source"]): TermModel {
  const { size, clauses, weights } = formula;
  requireTermCount(termCountOf(formula));
  const builder = new TermsBuilder("spin");
  let index = 0;
  for (const clause of clausesOf(clauses)) {
    const weight = weights?.[index++] ?? 1, sites: number[] = [], signs: number[] = [];
    for (const literal of clause) {
      sites.push(Math.abs(literal) - 1);
      signs.push(-Math.sign(literal));
    }
    builder.addProduct(sites, signs, weight === HARD ? penaltyOf(formula) : weight);
  }
  return new TermModel({
    size,
    vartype: "spin",
    written: builder.finish(),
    objective: objectiveOf(formula),
    labels: numberedFromOne(size),
    formula,
    source,
  });
}

/** The weight of the violated clauses. Spin +1 is true, and variables count from 1. */
export function clauseModel(
  formula: Formula,
  source?: Polynomial["source"],
): TermModel | ClauseModel {
  const penalty = penaltyOf(formula);
  const total = formula.weights?.reduce((sum, weight) => sum + Math.min(weight, penalty), 0) ?? 0;
  const isExpandable = total <= HEAVIEST_EXPANDED && termCountOf(formula) <= MAX_TERMS &&
    every(clausesOf(formula.clauses), ({ length }) => length <= LONGEST_EXPANDED);
  return isExpandable ? expand(formula, source) : new ClauseModel(formula, source);
}

/** The classes of the models that are made of data, and so can be stored or sent to a thread. */
export type BuiltIn = TermModel | ClauseModel | Perceptron;

export function isBuiltIn(model: unknown): model is BuiltIn {
  return model instanceof TermModel || model instanceof ClauseModel || model instanceof Perceptron;
}

/** The clauses that a model is made of, if it is. */
export function formulaOf(model: unknown): Formula | undefined {
  return model instanceof TermModel || model instanceof ClauseModel ? model.formula : undefined;
}
