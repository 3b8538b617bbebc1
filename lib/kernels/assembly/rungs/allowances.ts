import { bits } from "../random";
import { Vector } from "../vector";
import { LAZINESS } from "./rungs";

export const MOST_ALLOWANCES = 128;
/** The action that a flip may cost, in each lane: −log u − LAZINESS, with u resolved to 2⁻³². */
export const ALLOWANCES = changetype<Vector<v128>>(memory.data(16 * MOST_ALLOWANCES, 16));

/** Four streams of xoshiro128+, a word of each to a vector. */
const STREAMS = changetype<Vector<v128>>(memory.data(64, 16));

// V8 builds a literal vector anew at each use, so these lie in memory.
const KNOWN = changetype<Vector<v128>>(memory.data(16 * 10, 16));
KNOWN[0] = f32x4.splat(0.5);
KNOWN[1] = f32x4.splat(1);
KNOWN[2] = f32x4.splat(<f32> Math.SQRT1_2);
KNOWN[3] = i32x4.splat(0x7fffff);
KNOWN[4] = f32x4.splat(<f32> Math.LN2);
KNOWN[5] = f32x4.splat(<f32> (31 * Math.LN2 - LAZINESS));
for (let term = 0; term < 4; term++) KNOWN[6 + term] = f32x4.splat(<f32> (1 / (<f64> term + 0.5)));

export function seedAllowances(): void {
  for (let word = 0; word < 8; word++) changetype<Vector<u64>>(STREAMS)[word] = bits();
}

/** The logarithm is a count of octaves, plus the series of 2 artanh for what is left. */
export function fillAllowances(count: i32): void {
  const half = KNOWN[0], one = KNOWN[1], rootHalf = KNOWN[2], mantissaBits = KNOWN[3];
  let s0 = STREAMS[0], s1 = STREAMS[1], s2 = STREAMS[2], s3 = STREAMS[3];
  for (let k = 0; k < count; k++) {
    const x = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.add(s0, s3), 1)), half);
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));

    const moved = i32x4.sub(x, rootHalf), rest = i32x4.add(v128.and(moved, mantissaBits), rootHalf);
    const s = f32x4.div(f32x4.sub(rest, one), f32x4.add(rest, one)), square = f32x4.mul(s, s);
    const low = f32x4.add(f32x4.mul(square, KNOWN[7]), KNOWN[6]);
    const high = f32x4.add(f32x4.mul(square, KNOWN[9]), KNOWN[8]);
    const sum = f32x4.add(low, f32x4.mul(f32x4.mul(square, square), high));
    const octaves = f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_s(moved, 23)), KNOWN[4]);
    ALLOWANCES[k] = f32x4.sub(f32x4.sub(KNOWN[5], octaves), f32x4.mul(s, sum));
  }
  STREAMS[0] = s0;
  STREAMS[1] = s1;
  STREAMS[2] = s2;
  STREAMS[3] = s3;
}
