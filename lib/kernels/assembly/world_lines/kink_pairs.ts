import { spins } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { kinkCounts, kinksOf } from "./lines";

/**
 * Moves the items from `head` to `tail` to the front of the list, or of a new list if `capacity` is
 * above 0.
 */
function moved<T>(list: Vector<T>, head: i32, tail: i32, capacity: i32): Vector<T> {
  const target = capacity > 0 ? vector<T>(capacity) : list;
  memory.copy(target.address(0), list.address(head), <usize> (tail - head) * sizeof<T>());
  return target;
}

/**
 * The kink pairs of all lines. Between the two kinks of a pair, a spin is opposite to its value at
 * time 0. Sites are visited in turn, so the next site's pairs are always the oldest, and a queue
 * can hold them.
 */
@final
export class KinkPairs {
  head: i32;
  tail: i32;
  sites: Vector<i32> = vectorAt<i32>(0);
  /** The change of the spin at the pair's first kink: ±2. */
  private changes: Vector<f64> = vectorAt<f64>(0);
  private starts: Vector<f64> = vectorAt<f64>(0);
  private lengths: Vector<f64> = vectorAt<f64>(0);
  /** That change, times the coupling that the caller gave to `setCoupling`. */
  private weights: Vector<f64> = vectorAt<f64>(0);
  private capacity: i32;

  /** What the pair adds to the time average of its spin. */
  @inline
  integral(pair: i32): f64 {
    return this.changes[pair] * this.lengths[pair];
  }

  @inline
  setCoupling(pair: i32, weight: f64): void {
    this.weights[pair] = weight * this.changes[pair];
  }

  /** The integral from 0 to `time` of what all pairs add to the local field, two pairs at once. */
  @inline
  integralBefore(time: f64): f64 {
    const starts = this.starts, lengths = this.lengths, weights = this.weights, tail = this.tail;
    const zeros = f64x2.splat(0), times = f64x2.splat(time);
    let sums = zeros;
    weights[tail] = 0;
    for (let pair = this.head; pair < tail; pair += 2) {
      const since = f64x2.pmax(f64x2.sub(times, v128.load(starts.address(pair))), zeros);
      const within = f64x2.pmin(since, v128.load(lengths.address(pair)));
      sums = f64x2.add(sums, f64x2.mul(within, v128.load(weights.address(pair))));
    }
    return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  }

  private enlarge(extra: i32): void {
    const head = this.head, tail = this.tail, needed = tail - head + extra + 1;
    const capacity = 2 * needed > this.capacity ? 3 * needed : 0;
    this.sites = moved<i32>(this.sites, head, tail, capacity);
    this.changes = moved<f64>(this.changes, head, tail, capacity);
    this.starts = moved<f64>(this.starts, head, tail, capacity);
    this.lengths = moved<f64>(this.lengths, head, tail, capacity);
    this.weights = moved<f64>(this.weights, 0, 0, capacity);
    this.capacity = max(capacity, this.capacity);
    this.tail -= head;
    this.head = 0;
  }

  @inline
  push(site: i32): void {
    const kinks = kinksOf(site), count = kinkCounts[site];
    if (this.tail + count / 2 >= this.capacity) this.enlarge(count / 2);
    for (let kink = 0; kink < count; kink += 2) {
      const pair = this.tail++;
      this.sites[pair] = site;
      this.changes[pair] = -2 * <f64> spins[site];
      this.starts[pair] = kinks[kink];
      this.lengths[pair] = kinks[kink + 1] - kinks[kink];
    }
  }
}
