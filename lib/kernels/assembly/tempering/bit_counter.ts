// Bit-sliced arithmetic: 128 counts are held in binary, with one vector (a plane) for each digit.
import { the } from "../singleton";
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

/** Adds eight vectors to the three planes from `plane` up, and returns the carry. */
function addEight(
  plane: i32,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  e: v128,
  f: v128,
  g: v128,
  h: v128,
): v128 {
  const low = addTo(plane + 1, addTo(plane, a, b), addTo(plane, c, d));
  return addTo(plane + 2, low, addTo(plane + 1, addTo(plane, e, f), addTo(plane, g, h)));
}

/** Two rounds of `addEight` fill this many planes. */
const ADDER_PLANES = 6;

/**
 * Counts the ones at each of the 128 bit positions of many vectors, by Harley and Seal's carry-save
 * adders. Eight vectors make one carry of weight 8, and eight of those make one of weight 64.
 */
@final
export class Counter {
  private pending: i32;
  private depth: i32;

  /**
   * Counts over the vectors `at(0)` to `at(length − 1)` of `the<Source>()`. The count of bit b of
   * the 32-bit word w goes to index 4b + w.
   */
  fill<Source>(length: i32, counts: Vector<i32>): void {
    const source: Source = the<Source>(), none = i32x4.splat(0);
    this.depth = max(ADDER_PLANES, 32 - clz(length));
    for (let plane = 0; plane < this.depth; plane++) PLANES[plane] = none;
    let k = 0;
    for (; k + 8 <= length; k += 8) {
      this.addCarry(
        addEight(
          0,
          source.at(k),
          source.at(k + 1),
          source.at(k + 2),
          source.at(k + 3),
          source.at(k + 4),
          source.at(k + 5),
          source.at(k + 6),
          source.at(k + 7),
        ),
      );
    }
    // The last few vectors make at most one more carry between them.
    let carry = none;
    for (; k < length; k++) {
      carry = v128.or(carry, addTo(2, addTo(1, addTo(0, source.at(k), none), none), none));
    }
    if (length & 7) this.addCarry(carry);
    for (let rest = this.pending; rest < 8; rest++) PENDING[rest] = none;
    if (this.pending > 0) this.take();
    this.fillFromPlanes(counts);
  }

  @inline
  private addCarry(bits: v128): void {
    PENDING[this.pending] = bits;
    if (++this.pending == 8) this.take();
  }

  /** Adds the eight pending carries to the planes. */
  private take(): void {
    let carry = addEight(
      3,
      PENDING[0],
      PENDING[1],
      PENDING[2],
      PENDING[3],
      PENDING[4],
      PENDING[5],
      PENDING[6],
      PENDING[7],
    );
    for (let plane = ADDER_PLANES, depth = this.depth; plane < depth; plane++) {
      const before = PLANES[plane];
      PLANES[plane] = v128.xor(before, carry);
      carry = v128.and(before, carry);
    }
    this.pending = 0;
  }

  /**
   * Turns the planes into integers. Each byte gathers eight digits of a count, 16 counts at once.
   */
  private fillFromPlanes(counts: Vector<i32>): void {
    const lowBits = i8x16.splat(1), lowByte = i32x4.splat(255), depth = this.depth;
    for (let bit = 0; bit < 8; bit++) {
      let a = i32x4.splat(0), b = a, c = a, d = a;
      for (let plane = depth - 1; plane >= 0;) {
        let bytes = i32x4.splat(0);
        for (const lowest = plane & ~7; plane >= lowest; plane--) {
          const digits = v128.and(i32x4.shr_u(PLANES[plane], bit), lowBits);
          bytes = v128.or(i8x16.add(bytes, bytes), digits);
        }
        a = v128.or(i32x4.shl(a, 8), v128.and(bytes, lowByte));
        b = v128.or(i32x4.shl(b, 8), v128.and(i32x4.shr_u(bytes, 8), lowByte));
        c = v128.or(i32x4.shl(c, 8), v128.and(i32x4.shr_u(bytes, 16), lowByte));
        d = v128.or(i32x4.shl(d, 8), i32x4.shr_u(bytes, 24));
      }
      v128.store(counts.address(4 * bit), a);
      v128.store(counts.address(4 * (bit + 8)), b);
      v128.store(counts.address(4 * (bit + 16)), c);
      v128.store(counts.address(4 * (bit + 24)), d);
    }
  }
}
