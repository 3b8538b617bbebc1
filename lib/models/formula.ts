// A weighted CNF formula (MaxSAT), and the weight that a state violates.
import { memoize } from "../base/memoize.ts";

/** The weight of a clause that must hold. */
export const HARD = Infinity;

export interface Formula {
  readonly size: number;
  /** DIMACS literals, each clause ending in 0. */
  readonly clauses: Int32Array;
  /** One per clause. Without them, each is soft and weighs 1. */
  readonly weights?: Float64Array;
}

export function* clausesOf(literals: Int32Array): Generator<Int32Array> {
  for (let from = 0, to = 0; from < literals.length; from = to + 1) {
    to = literals.indexOf(0, from);
    yield literals.subarray(from, to);
  }
}

export function clauseCount(literals: Int32Array): number {
  return literals.reduce((count, literal) => count + Number(literal === 0), 0);
}

export function numberedFromOne(size: number): number[] {
  return Array.from({ length: size }, (_, site) => site + 1);
}

export const softTotalOf: (formula: Formula) => number = memoize(({ clauses, weights }) =>
  weights
    ? weights.reduce((total, weight) => weight === HARD ? total : total + weight, 0)
    : clauseCount(clauses)
);

export function hasHardClauses(formula?: Formula): formula is Formula {
  return formula?.weights?.includes(HARD) ?? false;
}

/** What a violated hard clause adds to the energy: more than all the soft ones can. */
export function penaltyOf(formula: Formula): number {
  const total = softTotalOf(formula);
  return total < 2 ** 53 ? total + 1 : 2 * total;
}

export function hardClauseWarnings(formula?: Formula): string[] {
  if (!hasHardClauses(formula)) return [];
  return [
    `Hard clauses are not enforced: each one that is violated adds ${penaltyOf(formula)} to the ` +
    "energy, which is more than all soft clauses together.",
  ];
}

/** The weight of the violated soft clauses, and the number of violated hard ones. */
export function violationsOf(
  { clauses, weights }: Formula,
  spins: Int8Array,
): { soft: number; hard: number } {
  let soft = 0, hard = 0, clause = 0, holds = false;
  for (let k = 0; k < clauses.length; k++) {
    const literal = clauses[k];
    if (literal !== 0) {
      holds ||= literal * spins[Math.abs(literal) - 1] > 0;
      continue;
    }
    const weight = weights?.[clause++] ?? 1;
    if (!holds && weight === HARD) hard++;
    else if (!holds) soft += weight;
    holds = false;
  }
  return { soft, hard };
}

export function energyOf(formula: Formula, spins: Int8Array): number {
  const { soft, hard } = violationsOf(formula, spins);
  return soft + hard * penaltyOf(formula);
}
