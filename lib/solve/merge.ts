import { realPairs } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";

/** Flips each connected piece of the sites where `spins` × `other` is `sign`, if that gains. */
function takePieces(model: TermModel, spins: Int8Array, other: Int8Array, sign: number): void {
  const { linear, first, entries, weights } = realPairs(model), { size } = model;
  const OUTSIDE = 0, WAITING = 1, SEEN = 2;
  const marks = new Uint8Array(size), piece = new Int32Array(size);
  for (let site = 0; site < size; site++) marks[site] = Number(spins[site] * other[site] === sign);
  for (let origin = 0; origin < size; origin++) {
    if (marks[origin] !== WAITING) continue;
    // The energy of the terms that cross the piece's boundary, which flipping it negates.
    let crossing = 0, length = 1;
    marks[piece[0] = origin] = SEEN;
    for (let next = 0; next < length; next++) {
      const site = piece[next];
      let field = linear[site];
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const partner = entries[entry];
        if (marks[partner] === OUTSIDE) field += weights[entry] * spins[partner];
        else if (marks[partner] === WAITING) marks[piece[length++] = partner] = SEEN;
      }
      crossing += field * spins[site];
    }
    if (crossing >= 0) { for (let k = 0; k < length; k++) spins[piece[k]] *= -1; }
  }
}

/**
 * Improves `spins` with what is better in `other`. No term joins two pieces of their difference, so
 * each can be taken by itself, and the result is as low as both. For models of pairs.
 */
export function merge(model: TermModel, spins: Int8Array, other: Int8Array): void {
  if (!structureOf(model).isEven) return takePieces(model, spins, other, -1);
  // Without fields, the opposite of a state is as good. The nearer of the two has smaller pieces.
  let overlap = 0;
  for (let site = 0; site < spins.length; site++) overlap += spins[site] * other[site];
  for (const sign of overlap < 0 ? [1, -1] : [-1, 1]) takePieces(model, spins, other, sign);
}
