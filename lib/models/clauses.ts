import { displayAs } from "../base/display.ts";
import type { Model, Tracker } from "./model.ts";
import { type Polynomial, polynomialTable, TermModel } from "./polynomial.ts";
import { requireTermCount, TermsBuilder } from "./terms.ts";

/** A clause of k literals multiplies out into 2ᵏ terms. Beyond this, counting literals is faster. */
const LONGEST_EXPANDED = 5;

/** The clauses in a list of DIMACS literals, where 0 ends a clause. */
export function* clausesOf(literals: Int32Array): Generator<Int32Array> {
  for (let from = 0, to = 0; from < literals.length; from = to + 1) {
    to = literals.indexOf(0, from);
    yield literals.subarray(from, to);
  }
}

/** A formula whose clauses are too long to multiply out. It runs on the readable samplers. */
export class ClauseModel implements Polynomial {
  readonly vartype = "spin";
  readonly objective = "violated clauses";
  readonly offset = 0;
  readonly labels: readonly number[];
  /** Each clause without repeats. Those that hold a literal and its negation are left out. */
  readonly #clauses: number[][];
  /** For each site, the clauses that hold it, as ± (their number + 1) by the literal's sign. */
  readonly #occurrences: number[][];

  constructor(
    readonly size: number,
    readonly clauses: Int32Array,
    readonly source?: Polynomial["source"],
  ) {
    this.labels = numberedFromOne(size);
    this.#clauses = clausesOf(clauses).map((clause) => new Set(clause))
      .filter((clause) => !clause.values().some((literal) => clause.has(-literal))).map((
        clause,
      ) => [...clause]).toArray();
    this.#occurrences = this.labels.map(() => []);
    this.#clauses.forEach((clause, index) => {
      for (const literal of clause) {
        this.#occurrences[Math.abs(literal) - 1].push(Math.sign(literal) * (index + 1));
      }
    });
    displayAs<Polynomial>(
      this,
      (model) => polynomialTable(model, ["clauses", String(this.#clauses.length)]),
    );
  }

  #trueLiterals(clause: number, spins: Int8Array): number {
    let count = 0;
    for (const literal of this.#clauses[clause]) {
      count += Number(literal * spins[Math.abs(literal) - 1] > 0);
    }
    return count;
  }

  #cost(spins: Int8Array, site: number, trueIn: (clause: number) => number): number {
    let cost = 0;
    for (const signed of this.#occurrences[site]) {
      const count = trueIn(Math.abs(signed) - 1);
      cost += signed * spins[site] > 0 ? Number(count === 1) : -Number(count === 0);
    }
    return cost;
  }

  energy(spins: Int8Array): number {
    return this.#clauses.filter((_, clause) => this.#trueLiterals(clause, spins) === 0).length;
  }

  flipCost(spins: Int8Array, site: number): number {
    return this.#cost(spins, site, (clause) => this.#trueLiterals(clause, spins));
  }

  neighbors(site: number): Iterable<number> {
    const literals = this.#occurrences[site].flatMap((signed) =>
      this.#clauses[Math.abs(signed) - 1]
    );
    return new Set(literals.map((literal) => Math.abs(literal) - 1));
  }

  track(spins: Int8Array): Tracker {
    const counts = Int32Array.from(this.#clauses, (_, clause) => this.#trueLiterals(clause, spins));
    const trueIn = (clause: number): number => counts[clause];
    return {
      flipCost: (site) => this.#cost(spins, site, trueIn),
      flipped: (site) => {
        for (const signed of this.#occurrences[site]) {
          counts[Math.abs(signed) - 1] += Math.sign(signed) * spins[site];
        }
      },
    };
  }

  *terms(): Iterable<[number[], number]> {
    const expanded = expand(this.size, this.clauses);
    yield [[], expanded.offset];
    yield* expanded.terms();
  }
}

export function numberedFromOne(size: number): number[] {
  return Array.from({ length: size }, (_, site) => site + 1);
}

export function expand(
  size: number,
  clauses: Int32Array,
  source?: Polynomial["source"],
): TermModel {
  requireTermCount(clausesOf(clauses).reduce((count, { length }) => count + 2 ** length - 1, 0));
  const builder = new TermsBuilder("spin");
  for (const clause of clausesOf(clauses)) {
    const sites = clause.map((literal) => Math.abs(literal) - 1);
    builder.addProduct(sites, clause.map((literal) => -Math.sign(literal)), 1);
  }
  const labels = numberedFromOne(size);
  const written = builder.finish();
  return new TermModel({
    size,
    vartype: "spin",
    written,
    objective: "violated clauses",
    labels,
    clauses,
    source,
  });
}

/** The number of violated clauses. Spin +1 is true, and variables count from 1. */
export function clauseModel(
  size: number,
  clauses: Int32Array,
  source?: Polynomial["source"],
): BuiltIn {
  const isShort = clausesOf(clauses).every(({ length }) => length <= LONGEST_EXPANDED);
  return isShort ? expand(size, clauses, source) : new ClauseModel(size, clauses, source);
}

/** The classes that implement {@linkcode Polynomial}. */
export type BuiltIn = TermModel | ClauseModel;

export function isBuiltIn(model: Model): model is BuiltIn {
  return model instanceof TermModel || model instanceof ClauseModel;
}
