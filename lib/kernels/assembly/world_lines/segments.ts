// Scratch arrays that hold world lines, one after another, cut into segments for a move. Each
// segment has an end time and a spin, and a line's last segment ends at 1.
import { exponential } from "../random";
import { kinkRate, spins } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { kinksOf, setKinks } from "./lines";

export let ends: Vector<f64> = changetype<Vector<f64>>(0);
export let signs: Vector<i8> = changetype<Vector<i8>>(0);
// What a move computes for each segment. These arrays do not survive `reserve`.
/** The local field, integrated over the segment. */
export let fieldIntegrals: Vector<f64> = changetype<Vector<f64>>(0);
/** By how much the neighbours' kinks within the segment change the local field. */
export let fieldJumps: Vector<f64> = changetype<Vector<f64>>(0);
/** The union-find forest of the clusters. */
export let clusterParents: Vector<i32> = changetype<Vector<i32>>(0);
/** −1 if the segment's cluster flips, and otherwise 1. */
export let clusterSigns: Vector<i8> = changetype<Vector<i8>>(0);
let capacity: i32;

export function reserve(count: i32): void {
  if (count > capacity) enlarge(max(count, capacity + capacity / 2 + 64));
}

function enlarge(count: i32): void {
  const oldEnds = ends, oldSigns = signs;
  ends = vector<f64>(count);
  signs = vector<i8>(count);
  memory.copy(ends.address(0), oldEnds.address(0), <usize> capacity * sizeof<f64>());
  memory.copy(signs.address(0), oldSigns.address(0), capacity);
  fieldIntegrals = vector<f64>(count);
  fieldJumps = vector<f64>(count);
  clusterParents = vector<i32>(count);
  clusterSigns = vector<i8>(count);
  capacity = count;
}

/** The earlier of two times, without `min`'s care for NaN. */
export function earlier(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

/**
 * Cuts a line at its kinks and at the times of a Poisson process of rate βΓ. Writes the segments
 * from index `at` on, and returns the index after the last. The process has no memory, so it is
 * exact to draw the wait anew after each kink, and the loop then needs no branch.
 */
export function cutLine(site: i32, at: i32): i32 {
  const meanWait = 1 / kinkRate, kinks = kinksOf(site), down = <i32> spins[site] >> 1;
  let passed = 0, time: f64 = 0;
  do {
    reserve(at + 1);
    const wait = exponential() * meanWait, kink = kinks[passed];
    signs[at] = <i8> (1 - 2 * ((passed ^ down) & 1));
    passed += <i32> (kink <= time + wait);
    time = earlier(kink, time + wait);
    ends[at++] = time;
  } while (time < 1);
  return at;
}

/** Compares four end times with `time`. Each 32-bit lane is set if its end is later. */
function after(address: usize, time: v128): v128 {
  const low = f64x2.lt(time, v128.load(address)), high = f64x2.lt(time, v128.load(address, 16));
  return i16x8.narrow_i32x4_s(low, high);
}

/** The first segment from `at` on that ends after `time`, which is below 1. Tests eight at once. */
export function segmentAt(ends: Vector<f64>, at: i32, time: f64): i32 {
  const times = f64x2.splat(time);
  while (true) {
    const address = ends.address(at);
    const later = i8x16.narrow_i16x8_s(after(address, times), after(address + 32, times));
    const mask = i8x16.bitmask(later);
    if (mask != 0) return at + (ctz(mask) >> 1);
    at += 8;
  }
}

/**
 * Rebuilds a line from its segments, with a kink wherever their signs differ. The first sign must
 * already be in `spins`. This overwrites the segments' end times.
 */
export function mergeSegments(site: i32, from: i32, to: i32): void {
  const times = vectorAt<f64>(ends.address(from)), values = signs;
  let count = 0;
  for (let at = from; at < to - 1; at++) {
    times[count] = times[at - from];
    count += <i32> (values[at] != values[at + 1]);
  }
  setKinks(site, times, count);
}
