import { InputError } from "../base/errors.ts";
import { TermModel } from "./polynomial.ts";
import { requireTermCount, TermsBuilder } from "./terms.ts";

/** A clause of k literals multiplies out into 2ᵏ terms. */
export const MAX_CLAUSE_LENGTH = 20;

/** The clauses in a list of DIMACS literals, where 0 ends a clause. */
export function* clausesOf(literals: Int32Array): Generator<Int32Array> {
  for (let from = 0, to = 0; from < literals.length; from = to + 1) {
    to = literals.indexOf(0, from);
    yield literals.subarray(from, to);
  }
}

/** The number of violated clauses as a polynomial. Spin +1 is true; variables count from 1. */
export function clauseModel(size: number, literals: Int32Array): TermModel {
  let expanded = 0;
  for (const { length } of clausesOf(literals)) {
    if (length > MAX_CLAUSE_LENGTH) {
      throw new InputError(
        `A clause can have at most ${MAX_CLAUSE_LENGTH} literals: one has ${length}`,
      );
    }
    expanded += 2 ** length - 1;
  }
  requireTermCount(expanded);
  const builder = new TermsBuilder("spin");
  for (const clause of clausesOf(literals)) {
    const sites = clause.map((literal) => Math.abs(literal) - 1);
    builder.addProduct(sites, clause.map((literal) => -Math.sign(literal)), 1);
  }
  return new TermModel({
    size,
    vartype: "spin",
    written: builder.finish(),
    objective: "violated clauses",
    labels: Array.from({ length: size }, (_, site) => site + 1),
    clauses: literals,
  });
}
