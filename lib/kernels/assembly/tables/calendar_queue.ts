import { ROUNDER } from "../math";
import { Vector, vector } from "../vector";

/** The width of a bucket is set so that it holds about this many events. */
const EVENTS_PER_BUCKET: f64 = 1.5;
/** The queue is rebuilt with narrower buckets once it has read this many entries per bucket. */
const READS_PER_BUCKET = 16;

/**
 * Brown's calendar queue. It yields the earliest of the spins' times exactly as a heap does, but in
 * O(1). Time is cut into buckets of equal width, each with a circular list of its spins, and one
 * more list holds all later times.
 */
@final
export class CalendarQueue {
  times: Vector<f64>;
  private buckets: i32;
  /** The doubly linked lists. The nodes are the spins, followed by a head for each bucket. */
  private next: Vector<i32>;
  private previous: Vector<i32>;
  private start: f64;
  private bucketsPerTime: f64;
  private current: i32;
  private events: i32;
  private reads: i32;

  constructor(private spins: i32) {
    const buckets = max(spins, 256);
    this.times = vector<f64>(spins);
    this.next = vector<i32>(spins + buckets + 1);
    this.previous = vector<i32>(spins + buckets + 1);
    this.buckets = buckets;
  }

  /** Sorts all `times` anew into buckets of the given width, starting at the earliest time. */
  open(width: f64): void {
    let start = f64.MAX_VALUE;
    for (let spin = 0; spin < this.spins; spin++) {
      if (this.times[spin] < start) start = this.times[spin];
    }
    this.start = start;
    // Events come at most once per unit of time, on average.
    this.bucketsPerTime = 1 / min(max(width, 1), 1e300);
    this.current = this.events = this.reads = 0;
    for (let head = this.spins; head <= this.spins + this.buckets; head++) {
      this.next[head] = head;
      this.previous[head] = head;
    }
    for (let spin = 0; spin < this.spins; spin++) this.link(spin, this.times[spin]);
  }

  @inline
  private link(spin: i32, time: f64): void {
    // Positive doubles order as their bits do, and a minimum of integers needs no branch.
    const bucket = reinterpret<i64>((time - this.start) * this.bucketsPerTime + ROUNDER);
    const head = this.spins + <i32> min<i64>(bucket - reinterpret<i64>(ROUNDER), this.buckets);
    const next = this.next, previous = this.previous, follower = next[head];
    next[spin] = follower;
    previous[spin] = head;
    previous[follower] = spin;
    next[head] = spin;
  }

  @inline
  set(spin: i32, time: f64): void {
    const next = this.next, previous = this.previous, after = next[spin], before = previous[spin];
    next[before] = after;
    previous[after] = before;
    this.times[spin] = time;
    this.link(spin, time);
  }

  /** The spin with the earliest time. */
  @inline
  earliest(): i32 {
    if (this.reads > READS_PER_BUCKET * this.buckets) this.open(0.25 / this.bucketsPerTime);
    const next = this.next, times = this.times, spins = this.spins, later = spins + this.buckets;
    let head = spins + this.current;
    while (head < later && next[head] == head) head++;
    if (head == later) {
      this.open(EVENTS_PER_BUCKET * this.buckets / this.bucketsPerTime / (this.events + 1));
      head = spins;
    }
    this.current = head - spins;
    this.events++;
    let best = next[head];
    for (let spin = next[best]; spin != head; spin = next[spin]) {
      best = select(spin, best, times[spin] < times[best]);
      this.reads++;
    }
    return best;
  }
}
