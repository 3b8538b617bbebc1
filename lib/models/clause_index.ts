// A formula as flat arrays, with the list of each variable's occurrences.
import { heedDeadline } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import { clauseCount, clausesOf, type Formula } from "./formula.ts";

/** A formula without repeated literals, or clauses that hold a literal and its negation. */
interface Simplified {
  literals: Int32Array;
  /** Clause c has the literals from `start[c]` to `start[c + 1]`. */
  start: Int32Array;
  weights: Float64Array;
}

function simplified({ size, clauses, weights }: Formula): Simplified {
  const count = clauseCount(clauses);
  const literals = new Int32Array(clauses.length - count), start = new Int32Array(count + 1);
  const kept = new Float64Array(count);
  /** For each variable, the last clause that held it, counted from 1, with the literal's sign. */
  const last = new Int32Array(size + 1);
  let number = 0, keptCount = 0;
  for (const clause of clausesOf(clauses)) {
    let end = start[keptCount], isTautology = false;
    heedDeadline(number++);
    for (const literal of clause) {
      const variable = Math.abs(literal), mark = Math.sign(literal) * number;
      isTautology ||= last[variable] === -mark;
      if (last[variable] !== mark) literals[end++] = literal;
      last[variable] = mark;
    }
    if (isTautology) continue;
    kept[keptCount] = weights?.[number - 1] ?? 1;
    start[++keptCount] = end;
  }
  return {
    literals: literals.subarray(0, start[keptCount]),
    start: start.subarray(0, keptCount + 1),
    weights: kept.subarray(0, keptCount),
  };
}

export interface IndexedClauses extends Simplified {
  /**
   * The clauses that hold a site are the `occurrences` from `first[site]` up to `first[site + 1]`.
   * Each is stored as its number plus 1, negated if the literal is.
   */
  first: Int32Array;
  occurrences: Int32Array;
}

export const indexedClauses: (formula: Formula) => IndexedClauses = memoize((formula) => {
  const { literals, start, weights } = simplified(formula);
  const first = new Int32Array(formula.size + 1);
  for (const literal of literals) first[Math.abs(literal)]++;
  for (let site = 0; site < formula.size; site++) first[site + 1] += first[site];
  const occurrences = new Int32Array(literals.length), next = first.slice();
  for (let clause = 0; clause < weights.length; clause++) {
    heedDeadline(clause);
    for (let k = start[clause]; k < start[clause + 1]; k++) {
      occurrences[next[Math.abs(literals[k]) - 1]++] = Math.sign(literals[k]) * (clause + 1);
    }
  }
  return { literals, start, weights, first, occurrences };
});
