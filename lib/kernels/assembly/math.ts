import { create, the } from "./singleton";
import { Vector } from "./vector";

/** 1.5 × 2⁵². Adding it to a small double leaves the nearest integer in the sum's low bits. */
export const ROUNDER: f64 = 6755399441055744;
/** Past this, exp(−x) is taken as 0. */
const UNDERFLOW: f64 = 700;

const MANTISSA_BITS = 52;
const TABLE_BITS = 10;
const TABLE_SIZE = 1 << TABLE_BITS;
/** The bit patterns of 2^(step / TABLE_SIZE). */
const POWERS = changetype<Vector<u64>>(memory.data(8 * TABLE_SIZE, 8));
for (let step = 0; step < TABLE_SIZE; step++) {
  POWERS[step] = reinterpret<u64>(Math.exp(Math.LN2 * step / TABLE_SIZE));
}

/** V8 needs two or three instructions for a literal double, and none for one kept in memory. */
@unmanaged
export class Constants {
  rounder: f64 = ROUNDER;
  underflow: f64 = UNDERFLOW;
  stepsPerUnit: f64 = TABLE_SIZE / Math.LN2;
  step: f64 = Math.LN2 / TABLE_SIZE;
  half: f64 = 0.5;
  sixth: f64 = 1.0 / 6;
}
create<Constants>();

/**
 * exp(−x) for x ≥ −700, as a power of two from a table times a Taylor series for the remainder. The
 * first term that is left out is below 10⁻¹⁵.
 */
export function expMinus(x: f64): f64 {
  const constants = the<Constants>();
  if (x > constants.underflow) return 0;
  const rounded = constants.rounder - x * constants.stepsPerUnit, steps = reinterpret<u64>(rounded);
  const rest = (constants.rounder - rounded) * constants.step - x;
  // The low bits of `steps` index the table, and the others add to the exponent of the double.
  const power = reinterpret<f64>(
    POWERS[<i32> steps & TABLE_SIZE - 1] + (steps >> TABLE_BITS << MANTISSA_BITS),
  );
  return power + power * (rest + rest * rest * (constants.half + rest * constants.sixth));
}

/** exp(−x) for any x, capped at exp(350) so that it cannot overflow. */
export function boltzmann(x: f64): f64 {
  return x < -UNDERFLOW / 2 ? expMinus(-UNDERFLOW / 2) : expMinus(x);
}

/** max(x, 0), by masking with the sign bit, which avoids an unpredictable branch. */
export function positivePart(x: f64): f64 {
  const pattern = reinterpret<i64>(x);
  return reinterpret<f64>(pattern & ~(pattern >> 63));
}

/** min(1, exp(−action)), the Metropolis rate of a move whose β ΔE is `action`. */
export function rateOf(action: f64): f64 {
  return expMinus(positivePart(action));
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

/**
 * 1 / −log(1 − x), for x in (0, 1]. An exponential draw times this, rounded down, is the geometric
 * number of failures before a success of probability x. The series is right to a part in 10¹².
 */
export function geometricScale(x: f64): f64 {
  const c = GREGORY, square = x * x, fourth = square * square;
  if (x > 0.125) return -1 / Math.log1p(-min(x, 1));
  const tail = c[4] + x * c[5] + square * (c[6] + x * c[7]) + fourth * (c[8] + x * c[9]);
  return 1 / x - (c[0] + x * c[1] + square * (c[2] + x * c[3]) + fourth * tail);
}

export function logTwoCosh(x: f64): f64 {
  return abs(x) + Math.log1p(expMinus(2 * abs(x)));
}
