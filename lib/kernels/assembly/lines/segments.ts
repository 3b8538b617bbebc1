// Lines that have been cut up for a move, end to end. A line's last segment ends at 1.
import { exponential } from "../random";
import { spins, strength } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { kinksOf, setKinks } from "./lines";

export let ends: Vector<f64> = changetype<Vector<f64>>(0);
export let signs: Vector<i8> = changetype<Vector<i8>>(0);
// A move's own notes on each segment. They do not survive `reserve`.
export let pulls: Vector<f64> = changetype<Vector<f64>>(0);
export let shifts: Vector<f64> = changetype<Vector<f64>>(0);
export let links: Vector<i32> = changetype<Vector<i32>>(0);
export let turns: Vector<i8> = changetype<Vector<i8>>(0);
let room: i32;

export function reserve(count: i32): void {
  if (count > room) enlarge(max(count, room + room / 2 + 64));
}

function enlarge(count: i32): void {
  const oldEnds = ends, oldSigns = signs;
  ends = vector<f64>(count);
  signs = vector<i8>(count);
  memory.copy(ends.address(0), oldEnds.address(0), <usize> room * sizeof<f64>());
  memory.copy(signs.address(0), oldSigns.address(0), room);
  pulls = vector<f64>(count);
  shifts = vector<f64>(count);
  links = vector<i32>(count);
  turns = vector<i8>(count);
  room = count;
}

/** The earlier of two times, without `min`'s care for NaN. */
export function earlier(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

/**
 * Cuts a line at the rate βΓ into the segments from `at` on, and returns where they stop. The wait
 * for a cut has no memory, so it is drawn anew after a kink, and no step needs a branch.
 */
export function cut(site: i32, at: i32): i32 {
  const gap = 1 / strength, kinks = kinksOf(site), down = <i32> spins[site] >> 1;
  let passed = 0, time: f64 = 0;
  do {
    reserve(at + 1);
    const wait = exponential() * gap, kink = kinks[passed];
    signs[at] = <i8> (1 - 2 * ((passed ^ down) & 1));
    passed += <i32> (kink <= time + wait);
    time = earlier(kink, time + wait);
    ends[at++] = time;
  } while (time < 1);
  return at;
}

/** For four ends, a lane each that is set if it is after the time. */
function after(address: usize, time: v128): v128 {
  const low = f64x2.lt(time, v128.load(address)), high = f64x2.lt(time, v128.load(address, 16));
  return i16x8.narrow_i32x4_s(low, high);
}

/** The first segment from `at` on that ends after a time below 1. It looks at eight at once. */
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

/** Makes the line of these segments, whose first sign is already in `spins`. It spoils their ends. */
export function mend(site: i32, from: i32, to: i32): void {
  const times = vectorAt<f64>(ends.address(from)), values = signs;
  let count = 0;
  for (let at = from; at < to - 1; at++) {
    times[count] = times[at - from];
    count += <i32> (values[at] != values[at + 1]);
  }
  setKinks(site, times, count);
}
