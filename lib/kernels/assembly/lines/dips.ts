import { spins } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { kinkCounts, kinksOf } from "./lines";

/** Moves the items from `head` to `tail` to the front of a list, or of a new one with this room. */
function moved<T>(list: Vector<T>, head: i32, tail: i32, room: i32): Vector<T> {
  const target = room > 0 ? vector<T>(room) : list;
  memory.copy(target.address(0), list.address(head), <usize> (tail - head) * sizeof<T>());
  return target;
}

/**
 * The dips of all lines: the times from one kink to the next in which a spin differs from its value
 * at time 0. Sites are visited in turn, so the next site's dips are the oldest, and a queue holds them.
 */
@final
export class Dips {
  head: i32;
  tail: i32;
  sites: Vector<i32> = vectorAt<i32>(0);
  /** What the spin gains in the dip: ±2. */
  private depths: Vector<f64> = vectorAt<f64>(0);
  private starts: Vector<f64> = vectorAt<f64>(0);
  private lengths: Vector<f64> = vectorAt<f64>(0);
  /** The caller's weight for each dip. */
  private weights: Vector<f64> = vectorAt<f64>(0);
  private room: i32;

  @inline
  area(dip: i32): f64 {
    return this.depths[dip] * this.lengths[dip];
  }

  @inline
  weigh(dip: i32, weight: f64): void {
    this.weights[dip] = weight * this.depths[dip];
  }

  /** The weighed area of all dips before a time. */
  @inline
  areaBefore(time: f64): f64 {
    const starts = this.starts, lengths = this.lengths, weights = this.weights, tail = this.tail;
    const zeros = f64x2.splat(0), times = f64x2.splat(time);
    let sums = zeros;
    weights[tail] = 0;
    for (let dip = this.head; dip < tail; dip += 2) {
      const since = f64x2.pmax(f64x2.sub(times, v128.load(starts.address(dip))), zeros);
      const within = f64x2.pmin(since, v128.load(lengths.address(dip)));
      sums = f64x2.add(sums, f64x2.mul(within, v128.load(weights.address(dip))));
    }
    return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  }

  private enlarge(extra: i32): void {
    const head = this.head, tail = this.tail, needed = tail - head + extra + 1;
    const room = 2 * needed > this.room ? 3 * needed : 0;
    this.sites = moved<i32>(this.sites, head, tail, room);
    this.depths = moved<f64>(this.depths, head, tail, room);
    this.starts = moved<f64>(this.starts, head, tail, room);
    this.lengths = moved<f64>(this.lengths, head, tail, room);
    this.weights = moved<f64>(this.weights, 0, 0, room);
    this.room = max(room, this.room);
    this.tail -= head;
    this.head = 0;
  }

  @inline
  push(site: i32): void {
    const kinks = kinksOf(site), count = kinkCounts[site];
    if (this.tail + count / 2 >= this.room) this.enlarge(count / 2);
    for (let kink = 0; kink < count; kink += 2) {
      const dip = this.tail++;
      this.sites[dip] = site;
      this.depths[dip] = -2 * <f64> spins[site];
      this.starts[dip] = kinks[kink];
      this.lengths[dip] = kinks[kink + 1] - kinks[kink];
    }
  }
}
