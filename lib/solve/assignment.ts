import { type IndexedClauses, indexedClauses } from "../models/clause_index.ts";
import { type Formula, HARD, penaltyOf } from "../models/formula.ts";

/** Numbers below a bound, any of which can be added, removed or drawn at once. */
class Bag {
  length = 0;
  readonly items: Int32Array;
  readonly #places: Int32Array;

  constructor(bound: number) {
    this.items = new Int32Array(bound);
    this.#places = new Int32Array(bound);
  }

  add(item: number): void {
    this.items[this.#places[item] = this.length++] = item;
  }

  delete(item: number): void {
    const last = this.items[--this.length];
    this.items[this.#places[last] = this.#places[item]] = last;
  }
}

/** A state of a formula that knows its violated clauses, what each flip would break, and its best. */
export class Assignment {
  readonly clauses: IndexedClauses;
  /** The violated clauses, but for empty ones. */
  readonly hard: Bag;
  readonly soft: Bag;
  /** By site: the count of the hard clauses, and the weight of the soft ones, that it alone holds. */
  readonly hardBreaks: Int32Array;
  readonly softBreaks: Float64Array;
  /** The lowest energy so far, and its state. */
  lowest: number;
  readonly best: Int8Array;
  readonly #spins: Int8Array;
  readonly #penalty: number;
  /** By clause: its true literals, and the XOR of their sites, which is the site if there is one. */
  readonly #counts: Int32Array;
  readonly #holders: Int32Array;
  /** The sites in which the state differs from the best, which spares copying all at each record. */
  readonly #changed: Bag;
  /** The weight of the violated soft clauses, and of the empty ones. */
  #weight = 0;

  constructor(formula: Formula, spins: Int8Array) {
    const { literals, start, weights } = this.clauses = indexedClauses(formula);
    this.#spins = spins;
    this.#penalty = penaltyOf(formula);
    this.hard = new Bag(weights.length);
    this.soft = new Bag(weights.length);
    this.hardBreaks = new Int32Array(spins.length);
    this.softBreaks = new Float64Array(spins.length);
    this.#counts = new Int32Array(weights.length);
    this.#holders = new Int32Array(weights.length);
    this.#changed = new Bag(spins.length);
    for (let clause = 0; clause < weights.length; clause++) {
      for (let k = start[clause]; k < start[clause + 1]; k++) {
        const site = Math.abs(literals[k]) - 1;
        if (literals[k] * spins[site] < 0) continue;
        this.#counts[clause]++;
        this.#holders[clause] ^= site;
      }
      if (start[clause] === start[clause + 1]) {
        this.#weight += Math.min(weights[clause], this.#penalty);
      } else if (this.#counts[clause] === 0) this.#violate(clause, 1);
      else if (this.#counts[clause] === 1) this.#charge(clause, this.#holders[clause], 1);
    }
    this.best = spins.slice();
    this.lowest = this.energy;
  }

  get energy(): number {
    return this.#weight + this.#penalty * this.hard.length;
  }

  #violate(clause: number, sign: number): void {
    const weight = this.clauses.weights[clause], bag = weight === HARD ? this.hard : this.soft;
    if (sign > 0) bag.add(clause);
    else bag.delete(clause);
    if (weight !== HARD) this.#weight += sign * weight;
  }

  #charge(clause: number, site: number, sign: number): void {
    const weight = this.clauses.weights[clause];
    if (weight === HARD) this.hardBreaks[site] += sign;
    else this.softBreaks[site] += sign * weight;
  }

  flip(site: number): void {
    const { first, occurrences } = this.clauses, counts = this.#counts, holders = this.#holders;
    const spin = this.#spins[site] *= -1, changed = this.#changed;
    for (let k = first[site], end = first[site + 1]; k < end; k++) {
      const signed = occurrences[k], clause = Math.abs(signed) - 1;
      const change = (signed ^ spin) >> 31 | 1, before = counts[clause];
      counts[clause] = before + change;
      const holder = holders[clause] ^= site;
      // The clause goes between no true literal and one, or between one and two.
      if (2 * before + change === 1) {
        this.#violate(clause, -change);
        this.#charge(clause, site, change);
      } else if (2 * before + change === 3) {
        this.#charge(clause, change > 0 ? holder ^ site : holder, -change);
      }
    }
    if (spin === this.best[site]) changed.delete(site);
    else changed.add(site);
    if (this.energy >= this.lowest) return;
    this.lowest = this.energy;
    while (changed.length > 0) this.best[changed.items[--changed.length]] *= -1;
  }
}
