// Bit-sliced arithmetic: 128 counts are held in binary, with one vector (a plane) for each digit.
import { Vector } from "../vector";

const PENDING = changetype<Vector<v128>>(memory.data(16 * 8, 16));
/** Plane p holds bit p of every count. */
const PLANES = changetype<Vector<v128>>(memory.data(16 * 32, 16));

/** The carry of adding three bits. */
export function majority(a: v128, b: v128, c: v128): v128 {
  return v128.bitselect(c, a, v128.xor(a, b));
}

/**
 * One digit of the comparison `count ≥ least`, from the lowest up. `plane` and the lowest bit of
 * `least` are that digit of each, and `below` is the result for the lower digits.
 */
export function reaches(plane: v128, least: i32, below: v128): v128 {
  return majority(plane, below, i32x4.splat((least & 1) - 1));
}

/** Adds two bits to a plane, and returns the carry. */
function addTo(plane: i32, a: v128, b: v128): v128 {
  const before = PLANES[plane];
  PLANES[plane] = v128.xor(v128.xor(a, b), before);
  return majority(a, b, before);
}

/**
 * Counts the ones at each of the 128 bit positions of many vectors, by Harley and Seal's carry-save
 * adders.
 */
@final
export class Counter {
  private pending: i32;
  private depth: i32;

  /** Starts from zero, with enough planes for counts up to `most`. */
  begin(most: i32): void {
    this.depth = max(3, 32 - clz(most));
    for (let plane = 0; plane < this.depth; plane++) PLANES[plane] = i32x4.splat(0);
  }

  @inline
  add(bits: v128): void {
    PENDING[this.pending] = bits;
    if (++this.pending == 8) this.take();
  }

  /** Adds the eight pending vectors to the planes. */
  private take(): void {
    const low = addTo(1, addTo(0, PENDING[0], PENDING[1]), addTo(0, PENDING[2], PENDING[3]));
    const high = addTo(1, addTo(0, PENDING[4], PENDING[5]), addTo(0, PENDING[6], PENDING[7]));
    let carry = addTo(2, low, high);
    for (let plane = 3, depth = this.depth; plane < depth; plane++) {
      const before = PLANES[plane];
      PLANES[plane] = v128.xor(before, carry);
      carry = v128.and(before, carry);
    }
    this.pending = 0;
  }

  /** Writes the counts as integers. That of bit b of the 32-bit word w goes to index 4b + w. */
  fill(counts: Vector<i32>): void {
    while (this.pending > 0) this.add(i32x4.splat(0));
    const one = i32x4.splat(1);
    for (let bit = 0; bit < 32; bit += 4) {
      let a = i32x4.splat(0), b = a, c = a, d = a;
      for (let plane = this.depth - 1; plane >= 0; plane--) {
        const bits = i32x4.shr_u(PLANES[plane], bit);
        a = i32x4.add(i32x4.add(a, a), v128.and(bits, one));
        b = i32x4.add(i32x4.add(b, b), v128.and(i32x4.shr_u(bits, 1), one));
        c = i32x4.add(i32x4.add(c, c), v128.and(i32x4.shr_u(bits, 2), one));
        d = i32x4.add(i32x4.add(d, d), v128.and(i32x4.shr_u(bits, 3), one));
      }
      const at = counts.address(4 * bit);
      v128.store(at, a);
      v128.store(at, b, 16);
      v128.store(at, c, 32);
      v128.store(at, d, 48);
    }
  }
}
