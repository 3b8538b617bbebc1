// Acceptance thresholds for simd.ts. The Metropolis test u < exp(−β ΔE) is the same as
// β ΔE < −log u, and −log u − LAZINESS is the threshold.
import { bits } from "../random";
import { Vector } from "../vector";
import { LAZINESS } from "./replicas";

const MANTISSA_BITS = 23;
/** Rough thresholds count in steps, of which 2⁸ make a factor of 2 in u. */
const STEP_BITS = 8, STEPS_PER_OCTAVE = 1 << STEP_BITS;
export const STEPS_PER_ACTION: f64 = <f64> STEPS_PER_OCTAVE / Math.LN2;
/**
 * A rough threshold leaves out the laziness and the parabola's height. Over all mantissas it is
 * therefore too high by 57.9 to 64.4 steps. So its lead over an action decides the attempt, unless
 * it lies between these two.
 */
export const REJECTED_UP_TO = 57, ACCEPTED_ABOVE = 64;

/** Random numbers are drawn up to this many sites ahead. It must be a power of 2. */
export const SITES_AHEAD = 64;
/**
 * A ring with a place for each attempt at a site. It holds the draws of the two copies: in each
 * lane x = 2³¹ u as a float, where u has 31 random bits.
 */
const RING = memory.data(2 * SITES_AHEAD * 32, 16);

@unmanaged
export class Draws {
  first: v128;
  second: v128;
}

/** The draws of an attempt, by its number since the streams were seeded. */
export function drawsOf(attempt: i32): Draws {
  return changetype<Draws>(RING + 32 * <usize> (attempt & 2 * SITES_AHEAD - 1));
}

/** Four streams of xoshiro128+. Vector k holds word k of each stream's state. */
const STREAMS = changetype<Vector<v128>>(memory.data(64, 16));

// V8 rebuilds a literal vector at each use, so the constants are kept in memory, at these indices.
const HALF = 0, ONE = 1, ROOT_HALF = 2, MANTISSA_MASK = 3, LN2 = 4, LOG_RANGE = 5;
const ROUGH_RANGE = 6, HALF_OCTAVE = 7, CURVATURE = 8;
/** The first of the four coefficients of 2 artanh(s) / s, as a series in s². */
const SERIES = 9;
const CONSTANTS = changetype<Vector<v128>>(memory.data(16 * (SERIES + 4), 16));
CONSTANTS[HALF] = f32x4.splat(0.5);
CONSTANTS[ONE] = f32x4.splat(1);
CONSTANTS[ROOT_HALF] = f32x4.splat(<f32> Math.SQRT1_2);
CONSTANTS[MANTISSA_MASK] = i32x4.splat(0x7fffff);
CONSTANTS[LN2] = f32x4.splat(<f32> Math.LN2);
CONSTANTS[LOG_RANGE] = f32x4.splat(<f32> (31 * Math.LN2 - LAZINESS));
CONSTANTS[ROUGH_RANGE] = i16x8.splat(
  <i16> (reinterpret<i32>(<f32> 2147483648) >> MANTISSA_BITS - STEP_BITS),
);
CONSTANTS[HALF_OCTAVE] = i16x8.shr_u(i16x8.splat(<i16> STEPS_PER_OCTAVE), 1);
CONSTANTS[CURVATURE] = i16x8.splat(11);
for (let term = 0; term < 4; term++) {
  CONSTANTS[SERIES + term] = f32x4.splat(<f32> (1 / (<f64> term + 0.5)));
}

export function seedDraws(): void {
  for (let word = 0; word < 8; word++) changetype<Vector<u64>>(STREAMS)[word] = bits();
}

function drawFrom(word0: v128, word3: v128): v128 {
  return f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.add(word0, word3), 1)), CONSTANTS[HALF]);
}

function rotated(word: v128): v128 {
  return v128.or(i32x4.shl(word, 11), i32x4.shr_u(word, 21));
}

/**
 * Makes the draws of an attempt, by two steps of the streams. Each step must wait for the last, so
 * a sweep calls this in between its own work, and not many times in a row.
 */
export function draw(attempt: i32): void {
  const s0 = STREAMS[0], s1 = STREAMS[1], s2 = v128.xor(STREAMS[2], s0), s3 = STREAMS[3];
  const mixed = v128.xor(s3, s1), t0 = v128.xor(s0, mixed), t1 = v128.xor(s1, s2);
  const t2 = v128.xor(v128.xor(s2, i32x4.shl(s1, 9)), t0), t3 = rotated(mixed);
  const mixedAgain = v128.xor(t3, t1), draws = drawsOf(attempt);
  STREAMS[0] = v128.xor(t0, mixedAgain);
  STREAMS[1] = v128.xor(t1, t2);
  STREAMS[2] = v128.xor(t2, i32x4.shl(t1, 9));
  STREAMS[3] = rotated(mixedAgain);
  draws.first = drawFrom(s0, s3);
  draws.second = drawFrom(t0, t3);
}

/**
 * The largest β ΔE that each lane accepts. Write a draw x as 2ᵉ m, with m between √½ and √2. Then
 * log x = e log 2 + 2 artanh(s), where s = (m − 1) / (m + 1) is small enough for four terms of the
 * series.
 */
export function thresholdOf(x: v128): v128 {
  const one = CONSTANTS[ONE], rootHalf = CONSTANTS[ROOT_HALF];
  // Subtracting the bits of √½ leaves e in the exponent's place, and the rest gives m.
  const moved = i32x4.sub(x, rootHalf);
  const mantissa = i32x4.add(v128.and(moved, CONSTANTS[MANTISSA_MASK]), rootHalf);
  const s = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const square = f32x4.mul(s, s);
  const low = f32x4.add(f32x4.mul(square, CONSTANTS[SERIES + 1]), CONSTANTS[SERIES]);
  const high = f32x4.add(f32x4.mul(square, CONSTANTS[SERIES + 3]), CONSTANTS[SERIES + 2]);
  const sum = f32x4.add(low, f32x4.mul(f32x4.mul(square, square), high));
  const exponentLog = f32x4.mul(
    f32x4.convert_i32x4_s(i32x4.shr_s(moved, MANTISSA_BITS)),
    CONSTANTS[LN2],
  );
  return f32x4.sub(f32x4.sub(CONSTANTS[LOG_RANGE], exponentLog), f32x4.mul(s, sum));
}

/**
 * −log u in steps, for the first copy's draws in the upper halves of the lanes and for the second's
 * in the lower. A float's bits, read as an integer, are e + f plus a constant, where the float is
 * 2ᵉ (1 + f). The parabola 0.086 − 0.344 (f − ½)² then makes up most of log₂(1 + f) − f.
 */
export function roughThresholds(draws: Draws): v128 {
  const dropped = MANTISSA_BITS - STEP_BITS;
  const upper = i32x4.shl(draws.first, 16 - dropped), lower = i32x4.shr_u(draws.second, dropped);
  const steps = i16x8.shuffle(lower, upper, 0, 9, 2, 11, 4, 13, 6, 15);
  // The low byte is f. This is 2⁷ (f − ½), and the parabola falls by 11 / 2¹¹ times its square.
  const centred = i16x8.shr_s(i16x8.shl(i16x8.add(steps, CONSTANTS[HALF_OCTAVE]), 8), 9);
  const fall = i16x8.shr_u(i16x8.mul(i16x8.mul(centred, centred), CONSTANTS[CURVATURE]), 11);
  return i16x8.add(i16x8.sub(CONSTANTS[ROUGH_RANGE], steps), fall);
}
