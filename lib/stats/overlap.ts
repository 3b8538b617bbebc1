import { MOST_STATES } from "../models/potts.ts";

/**
 * The overlap of two states that agree at `equal` sites: 0 if they are unrelated, and 1 if equal.
 */
export function overlapOf(
  equal: number,
  { size, states }: { size: number; states: number },
): number {
  return size === 0 ? 0 : (states * equal / size - 1) / (states - 1);
}

/** For spins, q = (1/N) Σ σᵢ σ′ᵢ. */
export function overlap(a: Int8Array, b: Int8Array, states: number = 2): number {
  let equal = 0;
  for (let site = 0; site < a.length; site++) equal += Number(a[site] === b[site]);
  return overlapOf(equal, { size: a.length, states });
}

/** Scratch space for `symmetricOverlap`, which leaves it all 0. */
const meetings = new Int32Array(MOST_STATES * MOST_STATES);
const inFirst = new Int32Array(MOST_STATES), inSecond = new Int32Array(MOST_STATES);

/**
 * The root mean square of the overlap over all Q! relabellings of one state: |q| for two states.
 *
 * Let n be the table of how often a state in `a` meets a state in `b`, and d the same with the mean
 * of each row and column taken off. A relabelling picks one cell from each row and column. By
 * Hoeffding (1951), their sum has the mean N / Q and the variance Σ d² / (Q − 1).
 */
export function symmetricOverlap(a: Int8Array, b: Int8Array, states: number = 2): number {
  if (states === 2 || a.length === 0) return Math.abs(overlap(a, b));
  const size = a.length;
  let cells = 0, margins = 0;
  for (let site = 0; site < size; site++) {
    cells += 2 * meetings[a[site] * states + b[site]]++ + 1;
    inFirst[a[site]]++;
    inSecond[b[site]]++;
  }
  for (let state = 0; state < states; state++) {
    margins += inFirst[state] ** 2 + inSecond[state] ** 2;
    if (inFirst[state] > 0) meetings.fill(0, state * states, (state + 1) * states);
    inFirst[state] = inSecond[state] = 0;
  }
  // This is Q² Σ d², in whole numbers.
  const squares = states * states * cells - states * margins + size * size;
  return Math.sqrt(Math.max(0, squares) / (states - 1) ** 3) / size;
}
