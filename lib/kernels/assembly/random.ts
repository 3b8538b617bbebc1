// The kernels' random numbers: one stream for each instance of the module.
import { expMinus } from "./math";
import { Vector } from "./vector";

export const STATE = changetype<Vector<u64>>(memory.data(32, 16));

/** Where the caller writes 256 bits to start a stream. */
export function seedAddress(): usize {
  return STATE.address(0);
}

/** Blackman and Vigna's xoshiro256++. */
export function bits(): u64 {
  const s0 = STATE[0], s1 = STATE[1], s2 = STATE[2] ^ s0, s3 = STATE[3];
  STATE[0] = s0 ^ s3 ^ s1;
  STATE[1] = s1 ^ s2;
  STATE[2] = s2 ^ s1 << 17;
  STATE[3] = rotl(s3 ^ s1, 45);
  return rotl(s0 + s3, 23) + s0;
}

/** The second draw of the latest call of `twoWords`, as a fraction in [0, 1). */
export let secondFraction: f64;

/**
 * Makes the two draws that a proposal needs, with one load and store of the generator's state.
 * Returns the first, and leaves the second in `secondFraction`.
 */
export function twoWords(): u64 {
  const s0 = STATE[0], s1 = STATE[1], s2 = STATE[2] ^ s0, s3 = STATE[3], mixed = s3 ^ s1;
  const t0 = s0 ^ mixed, t1 = s1 ^ s2, t2 = s2 ^ s1 << 17 ^ t0, t3 = rotl(mixed, 45);
  STATE[0] = t0 ^ t3 ^ t1;
  STATE[1] = t1 ^ t2;
  STATE[2] = t2 ^ t1 << 17;
  STATE[3] = rotl(t3 ^ t1, 45);
  secondFraction = fractionOf(rotl(t0 + t3, 23) + t0);
  return rotl(s0 + s3, 23) + s0;
}

/** The top 53 bits of a word, as a fraction in [0, 1). */
export function fractionOf(word: u64): f64 {
  return <f64> <i64> (word >> 11) * (1.0 / 9007199254740992);
}

export function uniform(): f64 {
  return fractionOf(bits());
}

/** The top 40 bits of a word, as an index below a bound of at most 2²⁴. */
export function indexOf(word: u64, bound: i32): i32 {
  return <i32> ((word >> 24) * <u64> <u32> bound >> 40);
}

/** The fractional part that `indexOf` discards, as a word from which to take a second index. */
export function remainderOf(word: u64, bound: i32): u64 {
  return (word >> 24) * <u64> <u32> bound << 24;
}

/** A uniform integer from 0 to `bound` − 1. */
export function below(bound: i32): i32 {
  return indexOf(bits(), bound);
}

// Marsaglia and Tsang's ziggurat: layers of equal area under exp(−x), the widest first.
const LAYERS = 256;
const TAIL_START = 7.69711747013104972;
const WIDTH = changetype<Vector<f64>>(memory.data(8 * (LAYERS + 1), 8));
WIDTH[0] = TAIL_START + 1;
WIDTH[1] = TAIL_START;
for (let layer = 1; layer < LAYERS - 1; layer++) {
  const area = WIDTH[0] * expMinus(TAIL_START);
  WIDTH[layer + 1] = -Math.log(expMinus(WIDTH[layer]) + area / WIDTH[layer]);
}

/** A draw from the exponential distribution of mean 1. */
export function exponential(): f64 {
  const word = bits(), layer = <i32> word & LAYERS - 1;
  const x = fractionOf(word) * WIDTH[layer];
  return x < WIDTH[layer + 1] ? x : exponentialAtEdge(layer, x);
}

/** The next `count` draws of `exponential`, made with the generator's state in registers. */
export function fillExponentials(draws: Vector<f64>, count: i32): void {
  for (let k = 0; k < count; k++) {
    let s0 = STATE[0], s1 = STATE[1], s2 = STATE[2], s3 = STATE[3], layer = 0;
    for (; k < count; k++) {
      const word = rotl(s0 + s3, 23) + s0, shifted = s1 << 17;
      s2 ^= s0;
      s3 ^= s1;
      s1 ^= s2;
      s0 ^= s3;
      s2 ^= shifted;
      s3 = rotl(s3, 45);
      layer = <i32> word & LAYERS - 1;
      const x = fractionOf(word) * WIDTH[layer];
      draws[k] = x;
      if (x >= WIDTH[layer + 1]) break;
    }
    STATE[0] = s0;
    STATE[1] = s1;
    STATE[2] = s2;
    STATE[3] = s3;
    if (k < count) draws[k] = exponentialAtEdge(layer, draws[k]);
  }
}

/** The ziggurat's rare cases: the tail, and the wedge of a layer that the curve cuts. */
function exponentialAtEdge(layer: i32, x: f64): f64 {
  if (layer == 0) return TAIL_START - Math.log(1 - uniform());
  const bottom = expMinus(WIDTH[layer]), top = expMinus(WIDTH[layer + 1]);
  return bottom + uniform() * (top - bottom) < expMinus(x) ? x : -Math.log(1 - uniform());
}
