// Finds the cheapest of many flips without a branch. The lowest bits of each cost are replaced by
// its index, so that the minimum carries its own index. That affects only the choice between costs
// that agree in all their other bits, and XORing the indices with a random mask makes it random.
import { bits } from "../random";
import { size } from "../state";

/** A scan takes this many doubles at a time, in two vectors. */
export const SCAN_BLOCK = 4;
export const VECTOR_BYTES = 16;

/**
 * A flip's cost is its field times its sign, which is −spin. This sign marks a site that may not
 * flip, since `pmin` passes over a NaN in its second argument.
 */
export const LOCKED: f64 = NaN;

let indexBits: i64, tieBreak: i64;

export function drawTieBreak(): void {
  indexBits = (<i64> 1 << 32 - clz(size + SCAN_BLOCK)) - 1;
  tieBreak = <i64> bits() & indexBits;
}

/** The lesser of `least` and two more costs, in each lane. */
export function cheaper(least: v128, costs: v128, indices: v128): v128 {
  const tags = v128.xor(indices, i64x2.splat(tieBreak));
  return f64x2.pmin(least, v128.or(v128.andnot(costs, i64x2.splat(indexBits)), tags));
}

/** The index in the least of four tagged costs, or −1 if every site was locked. */
export function cheapestIndex(low: v128, high: v128): i32 {
  const both = f64x2.pmin(low, high);
  const least = f64x2.extract_lane(f64x2.pmin(both, v128.shuffle<f64>(both, both, 1, 0)), 0);
  return least == Infinity ? -1 : <i32> ((reinterpret<i64>(least) ^ tieBreak) & indexBits);
}
