import { Vector } from "./vector";

/** Adding this to a small double leaves the nearest integer in its low bits. */
export const ROUNDER: f64 = 6755399441055744;
/** Past this, exp(−x) is taken as 0. */
const UNDERFLOW: f64 = 700;

const STEPS_PER_OCTAVE = 256;
const POWERS = changetype<Vector<u64>>(memory.data(8 * STEPS_PER_OCTAVE, 8));
for (let step = 0; step < STEPS_PER_OCTAVE; step++) {
  POWERS[step] = reinterpret<u64>(Math.exp(Math.LN2 * step / STEPS_PER_OCTAVE));
}

/** exp(−x) for x ≥ −700: a tabled power of two, times a series whose next term is below 10⁻¹⁶. */
export function decay(x: f64): f64 {
  if (x > UNDERFLOW) return 0;
  const rounded = ROUNDER - x * (STEPS_PER_OCTAVE / Math.LN2);
  const steps = reinterpret<u64>(rounded);
  const rest = (ROUNDER - rounded) * (Math.LN2 / STEPS_PER_OCTAVE) - x;
  const power = reinterpret<f64>(POWERS[<i32> steps & STEPS_PER_OCTAVE - 1] + (steps >> 8 << 52));
  const square = rest * rest;
  return power * (1 + rest + square * (0.5 + rest * (1.0 / 6) + square * (1.0 / 24)));
}

/** exp(−x) for any x, held below overflow. */
export function boltzmann(x: f64): f64 {
  return x < -UNDERFLOW / 2 ? decay(-UNDERFLOW / 2) : decay(x);
}

/** max(x, 0), without a branch for the processor to guess. */
export function positivePart(x: f64): f64 {
  const pattern = reinterpret<i64>(x);
  return reinterpret<f64>(pattern & ~(pattern >> 63));
}

/** min(1, exp(−action)), the Metropolis rate of a move whose β ΔE is `action`. */
export function rateOf(action: f64): f64 {
  return decay(positivePart(action));
}

/** −log(1 − x) for x in [0, 1]. Small x, the usual case, takes the series of 2 artanh. */
export function minusLogOneMinus(x: f64): f64 {
  if (x > 0.125) return -Math.log1p(-x);
  const y = x / (2 - x), square = y * y, fourth = square * square;
  const tail = 1.0 / 9 + square * (1.0 / 11) + fourth * (1.0 / 13);
  return 2 * y * (1 + square * (1.0 / 3) + fourth * (1.0 / 5 + square * (1.0 / 7) + fourth * tail));
}

export function logTwoCosh(x: f64): f64 {
  return abs(x) + Math.log1p(decay(2 * abs(x)));
}
