import { ROUNDER } from "../math";
import { Vector, vector } from "../vector";

/** A day is made this many mean gaps between events long. */
const EVENTS_PER_DAY: f64 = 1.5;
/** The calendar is redrawn with shorter days once it has read this many entries per day. */
const READS_PER_DAY = 16;

/**
 * Brown's calendar queue. It gives the earliest of the spins' times exactly as a heap does, but in
 * O(1): each spin hangs in the circular list of its day, or in one more list for "later".
 */
@final
export class Calendar {
  times: Vector<f64>;
  private days: i32;
  /** Links over the spins and then over the days' list heads. */
  private next: Vector<i32>;
  private previous: Vector<i32>;
  private start: f64;
  private daysPerTime: f64;
  private today: i32;
  private events: i32;
  private reads: i32;

  constructor(private spins: i32) {
    const days = max(spins, 256);
    this.times = vector<f64>(spins);
    this.next = vector<i32>(spins + days + 1);
    this.previous = vector<i32>(spins + days + 1);
    this.days = days;
  }

  /** Files every entry of `times` afresh, with days of the given length from the earliest on. */
  open(dayLength: f64): void {
    let start = f64.MAX_VALUE;
    for (let spin = 0; spin < this.spins; spin++) {
      if (this.times[spin] < start) start = this.times[spin];
    }
    this.start = start;
    // Events come at most once per unit of time, on average.
    this.daysPerTime = 1 / min(max(dayLength, 1), 1e300);
    this.today = this.events = this.reads = 0;
    for (let head = this.spins; head <= this.spins + this.days; head++) {
      this.next[head] = head;
      this.previous[head] = head;
    }
    for (let spin = 0; spin < this.spins; spin++) this.link(spin, this.times[spin]);
  }

  @inline
  private link(spin: i32, time: f64): void {
    // Positive doubles order as their bits do, and a minimum of integers needs no branch.
    const day = reinterpret<i64>((time - this.start) * this.daysPerTime + ROUNDER);
    const head = this.spins + <i32> min<i64>(day - reinterpret<i64>(ROUNDER), this.days);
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
    if (this.reads > READS_PER_DAY * this.days) this.open(0.25 / this.daysPerTime);
    const next = this.next, times = this.times, spins = this.spins, later = spins + this.days;
    let head = spins + this.today;
    while (head < later && next[head] == head) head++;
    if (head == later) {
      this.open(EVENTS_PER_DAY * this.days / this.daysPerTime / (this.events + 1));
      head = spins;
    }
    this.today = head - spins;
    this.events++;
    let best = next[head];
    for (let spin = next[best]; spin != head; spin = next[spin]) {
      best = select(spin, best, times[spin] < times[best]);
      this.reads++;
    }
    return best;
  }
}
