// Acceptance thresholds for simd.ts. The Metropolis test u < exp(−β ΔE) is the same as
// β ΔE < −log u, so the logarithms can be computed in advance, four at a time.
import { bits } from "../random";
import { Vector } from "../vector";
import { LAZINESS } from "./replicas";

const MANTISSA_BITS = 23;

export const MOST_THRESHOLDS = 128;
/** The largest β ΔE that each lane accepts: −log u − LAZINESS, where u has 31 random bits. */
export const THRESHOLDS = changetype<Vector<v128>>(memory.data(16 * MOST_THRESHOLDS, 16));

/** Four streams of xoshiro128+. Vector k holds word k of each stream's state. */
const STREAMS = changetype<Vector<v128>>(memory.data(64, 16));

// V8 rebuilds a literal vector at each use, so the constants are kept in memory, at these indices.
const HALF = 0, ONE = 1, ROOT_HALF = 2, MANTISSA_MASK = 3, LN2 = 4, LOG_RANGE = 5;
/** The first of the four coefficients of 2 artanh(s) / s, as a series in s². */
const SERIES = 6;
const CONSTANTS = changetype<Vector<v128>>(memory.data(16 * (SERIES + 4), 16));
CONSTANTS[HALF] = f32x4.splat(0.5);
CONSTANTS[ONE] = f32x4.splat(1);
CONSTANTS[ROOT_HALF] = f32x4.splat(<f32> Math.SQRT1_2);
CONSTANTS[MANTISSA_MASK] = i32x4.splat(0x7fffff);
CONSTANTS[LN2] = f32x4.splat(<f32> Math.LN2);
CONSTANTS[LOG_RANGE] = f32x4.splat(<f32> (31 * Math.LN2 - LAZINESS));
for (let term = 0; term < 4; term++) {
  CONSTANTS[SERIES + term] = f32x4.splat(<f32> (1 / (<f64> term + 0.5)));
}

export function seedThresholds(): void {
  for (let word = 0; word < 8; word++) changetype<Vector<u64>>(STREAMS)[word] = bits();
}

/**
 * Draws `count` vectors of thresholds. Write x = 2³¹ u as 2ᵉ m, with m between √½ and √2. Then
 * log x = e log 2 + 2 artanh(s), where s = (m − 1) / (m + 1) is small enough for four terms of the
 * series.
 */
export function fillLogThresholds(count: i32): void {
  const half = CONSTANTS[HALF];
  const one = CONSTANTS[ONE];
  const rootHalf = CONSTANTS[ROOT_HALF];
  const mantissaMask = CONSTANTS[MANTISSA_MASK];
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

    // Subtracting the bits of √½ leaves e in the exponent's place, and the rest gives m.
    const moved = i32x4.sub(x, rootHalf);
    const mantissa = i32x4.add(v128.and(moved, mantissaMask), rootHalf);
    const s = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
    const square = f32x4.mul(s, s);
    const low = f32x4.add(f32x4.mul(square, CONSTANTS[SERIES + 1]), CONSTANTS[SERIES]);
    const high = f32x4.add(f32x4.mul(square, CONSTANTS[SERIES + 3]), CONSTANTS[SERIES + 2]);
    const sum = f32x4.add(low, f32x4.mul(f32x4.mul(square, square), high));
    const exponentLog = f32x4.mul(
      f32x4.convert_i32x4_s(i32x4.shr_s(moved, MANTISSA_BITS)),
      CONSTANTS[LN2],
    );
    THRESHOLDS[k] = f32x4.sub(f32x4.sub(CONSTANTS[LOG_RANGE], exponentLog), f32x4.mul(s, sum));
  }
  STREAMS[0] = s0;
  STREAMS[1] = s1;
  STREAMS[2] = s2;
  STREAMS[3] = s3;
}
