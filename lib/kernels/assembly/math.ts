import { create, the } from "./singleton";
import { Vector } from "./vector";

/** Adding this to a small double leaves the nearest integer in its low bits. */
export const ROUNDER: f64 = 6755399441055744;
/** Past this, exp(−x) is taken as 0. */
const UNDERFLOW: f64 = 700;

const STEPS_PER_OCTAVE = 1024;
const POWERS = changetype<Vector<u64>>(memory.data(8 * STEPS_PER_OCTAVE, 8));
for (let step = 0; step < STEPS_PER_OCTAVE; step++) {
  POWERS[step] = reinterpret<u64>(Math.exp(Math.LN2 * step / STEPS_PER_OCTAVE));
}

/** V8 spends two or three instructions on a literal double, and none on one that lies in memory. */
@unmanaged
export class Constants {
  rounder: f64 = ROUNDER;
  underflow: f64 = UNDERFLOW;
  stepsPerUnit: f64 = STEPS_PER_OCTAVE / Math.LN2;
  step: f64 = Math.LN2 / STEPS_PER_OCTAVE;
  half: f64 = 0.5;
  sixth: f64 = 1.0 / 6;
}
create<Constants>();

/** exp(−x) for x ≥ −700: a tabled power of two, times a series whose next term is below 10⁻¹⁵. */
export function decay(x: f64): f64 {
  const known = the<Constants>();
  if (x > known.underflow) return 0;
  const rounded = known.rounder - x * known.stepsPerUnit, steps = reinterpret<u64>(rounded);
  const rest = (known.rounder - rounded) * known.step - x;
  const power = reinterpret<f64>(POWERS[<i32> steps & STEPS_PER_OCTAVE - 1] + (steps >> 10 << 52));
  return power + power * (rest + rest * rest * (known.half + rest * known.sixth));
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

/** Gregory's coefficients, of the series 1 / −log(1 − x) = 1/x − 1/2 − x/12 − ... */
const GREGORY = changetype<Vector<f64>>(memory.data<f64>([
  1.0 / 2,
  1.0 / 12,
  1.0 / 24,
  19.0 / 720,
  3.0 / 160,
  863.0 / 60480,
  275.0 / 24192,
  33953.0 / 3628800,
  8183.0 / 1036800,
  3250433.0 / 479001600,
]));

/** 1 / −log(1 − x), for x in (0, 1]. Where the series is used, it is right to a part in 10¹². */
export function meanGap(x: f64): f64 {
  const c = GREGORY, square = x * x, fourth = square * square;
  if (x > 0.125) return -1 / Math.log1p(-min(x, 1));
  const tail = c[4] + x * c[5] + square * (c[6] + x * c[7]) + fourth * (c[8] + x * c[9]);
  return 1 / x - (c[0] + x * c[1] + square * (c[2] + x * c[3]) + fourth * tail);
}

export function logTwoCosh(x: f64): f64 {
  return abs(x) + Math.log1p(decay(2 * abs(x)));
}
