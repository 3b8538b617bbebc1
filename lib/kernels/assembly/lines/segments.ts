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

/**
 * Cuts a line at the rate βΓ into the segments from `at` on, and returns where they stop. The wait
 * for a cut has no memory, so it is drawn anew after a kink, and no step needs a branch.
 */
export function cut(site: i32, at: i32): i32 {
  const gap = 1 / strength, last = reinterpret<i64>(1.0);
  let next = kinksOf(site).address(0), sign = <i32> spins[site], time: i64 = 0;
  do {
    reserve(at + 1);
    // Times are not negative, so their bits compare as they do.
    const kink = load<i64>(next);
    const drawn = reinterpret<i64>(reinterpret<f64>(time) + exponential() * gap);
    const reached = <i32> (kink <= drawn);
    time = select<i64>(kink, drawn, reached);
    ends[at] = reinterpret<f64>(time);
    signs[at++] = <i8> sign;
    sign -= 2 * sign * reached;
    next += <usize> reached * sizeof<f64>();
  } while (time < last);
  return at;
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
