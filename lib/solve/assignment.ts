import { type IndexedClauses, indexedClauses } from "../models/clause_index.ts";
import { type Formula, HARD, penaltyOf } from "../models/formula.ts";

/** A set of integers below a bound, with insertion, deletion and random choice in O(1). */
export class IndexedSet {
  length = 0;
  readonly items: Int32Array;
  readonly #positions: Int32Array;

  constructor(bound: number) {
    this.items = new Int32Array(bound);
    this.#positions = new Int32Array(bound);
  }

  add(item: number): void {
    this.items[this.#positions[item] = this.length++] = item;
  }

  delete(item: number): void {
    const last = this.items[--this.length];
    this.items[this.#positions[last] = this.#positions[item]] = last;
  }
}

/**
 * A truth assignment for local search. It keeps the violated clauses, each variable's break count
 * (the clauses that flipping it would violate) and the best assignment so far up to date.
 */
export class Assignment {
  readonly clauses: IndexedClauses;
  /**
   * The violated hard and soft clauses. Empty clauses are left out, as no flip can satisfy them.
   */
  readonly hard: IndexedSet;
  readonly soft: IndexedSet;
  /** For each site: how many hard clauses, and what weight of soft ones, only it satisfies. */
  readonly hardBreaks: Int32Array;
  readonly softBreaks: Float64Array;
  /** The lowest energy so far, and its state. */
  bestEnergy: number;
  readonly best: Int8Array;
  readonly #spins: Int8Array;
  readonly #penalty: number;
  /**
   * For each clause: the number of true literals, and the XOR of their sites. When exactly one
   * literal is true, the XOR is its site, so no search is needed.
   */
  readonly #trueCounts: Int32Array;
  readonly #trueSiteXors: Int32Array;
  /** The sites that differ from `best`, so that a new best does not copy the whole state. */
  readonly #changed: IndexedSet;
  /** The weight of the violated soft clauses, and of the empty ones. */
  #violatedWeight = 0;

  constructor(formula: Formula, spins: Int8Array) {
    const { literals, start, weights } = this.clauses = indexedClauses(formula);
    this.#spins = spins;
    this.#penalty = penaltyOf(formula);
    this.hard = new IndexedSet(weights.length);
    this.soft = new IndexedSet(weights.length);
    this.hardBreaks = new Int32Array(spins.length);
    this.softBreaks = new Float64Array(spins.length);
    this.#trueCounts = new Int32Array(weights.length);
    this.#trueSiteXors = new Int32Array(weights.length);
    this.#changed = new IndexedSet(spins.length);
    for (let clause = 0; clause < weights.length; clause++) {
      for (let k = start[clause]; k < start[clause + 1]; k++) {
        const site = Math.abs(literals[k]) - 1;
        if (literals[k] * spins[site] < 0) continue;
        this.#trueCounts[clause]++;
        this.#trueSiteXors[clause] ^= site;
      }
      if (start[clause] === start[clause + 1]) {
        this.#violatedWeight += Math.min(weights[clause], this.#penalty);
      } else if (this.#trueCounts[clause] === 0) this.#markViolated(clause, 1);
      else if (this.#trueCounts[clause] === 1) {
        this.#countBreak(clause, this.#trueSiteXors[clause], 1);
      }
    }
    this.best = spins.slice();
    this.bestEnergy = this.energy;
  }

  get energy(): number {
    return this.#violatedWeight + this.#penalty * this.hard.length;
  }

  /** Marks a clause as violated if `sign` is 1, or as satisfied again if it is −1. */
  #markViolated(clause: number, sign: number): void {
    const weight = this.clauses.weights[clause], violated = weight === HARD ? this.hard : this.soft;
    if (sign > 0) violated.add(clause);
    else violated.delete(clause);
    if (weight !== HARD) this.#violatedWeight += sign * weight;
  }

  /** Adds a clause to a site's break count if `sign` is 1, or removes it if it is −1. */
  #countBreak(clause: number, site: number, sign: number): void {
    const weight = this.clauses.weights[clause];
    if (weight === HARD) this.hardBreaks[site] += sign;
    else this.softBreaks[site] += sign * weight;
  }

  flip(site: number): void {
    const { first, occurrences } = this.clauses,
      trueCounts = this.#trueCounts,
      trueSiteXors = this.#trueSiteXors;
    const spin = this.#spins[site] *= -1, changed = this.#changed;
    for (let k = first[site], end = first[site + 1]; k < end; k++) {
      const signed = occurrences[k], clause = Math.abs(signed) - 1;
      // The change is +1 if the literal's sign now agrees with the spin, and otherwise −1.
      const change = (signed ^ spin) >> 31 | 1, before = trueCounts[clause];
      trueCounts[clause] = before + change;
      const trueSiteXor = trueSiteXors[clause] ^= site;
      // The old and new counts sum to 1 for a change between 0 and 1, and to 3 between 1 and 2.
      if (2 * before + change === 1) {
        this.#markViolated(clause, -change);
        this.#countBreak(clause, site, change);
      } else if (2 * before + change === 3) {
        this.#countBreak(clause, change > 0 ? trueSiteXor ^ site : trueSiteXor, -change);
      }
    }
    if (spin === this.best[site]) changed.delete(site);
    else changed.add(site);
    if (this.energy >= this.bestEnergy) return;
    this.bestEnergy = this.energy;
    while (changed.length > 0) this.best[changed.items[--changed.length]] *= -1;
  }
}
