// A "proposals" class draws spins for RRR by the rates of the replica coupling alone:
//   total(), pick(total, word), which sets `site` and `replica`, totalAfter(total), and commit().
import { below, indexOf, secondFraction } from "../random";
import { create, the } from "../singleton";
import { replicas, size, strength } from "../state";
import { Vector, vector } from "../vector";
import { BOTH_KINKS, KINK_AFTER, KINK_BEFORE, Ring } from "./ring";

/**
 * A spin beside a kink is free: it flips at rate 1. Any other is locked, as it would make two
 * kinks. Only the free ones are listed; a locked one is found by trial, which takes on average less
 * than one trial per attempt because its rate is the lowest.
 */
@final
export class RingProposals {
  site: i32;
  replica: i32;
  private cell: i32;
  private free: Vector<i32> = vector<i32>(size * replicas);
  private freeCount: i32;
  /** Where each free cell lies in that list. */
  private places: Vector<i32>;
  private lockedRate: f64;

  constructor() {
    create<Ring>();
    this.places = vector<i32>(size << the<Ring>().shift);
  }

  @inline
  private totalWith(free: i32): f64 {
    return <f64> free + <f64> (size * replicas - free) * this.lockedRate;
  }

  @inline
  total(): f64 {
    return this.totalWith(this.freeCount);
  }

  @inline
  pick(total: f64, word: u64): void {
    const ring = the<Ring>();
    let cell: i32;
    if (secondFraction * total < <f64> this.freeCount) {
      cell = this.free[indexOf(word, this.freeCount)];
    } else {
      do cell = ring.cell(below(size), below(replicas)); while (ring.kinks[cell] != 0);
    }
    this.cell = cell;
    this.site = cell >> ring.shift;
    this.replica = cell & (1 << ring.shift) - 1;
  }

  /** How toggling these kinks at a cell changes the number of free spins. */
  @inline
  private freed(cell: i32, toggled: i32): i32 {
    const kinks = <i32> the<Ring>().kinks[cell];
    return <i32> (kinks == 0) - <i32> (kinks == toggled);
  }

  @inline
  totalAfter(_total: f64): f64 {
    const ring = the<Ring>(), slice = this.replica, cell = this.cell;
    const own = this.freed(cell, BOTH_KINKS);
    // With two slices, both bonds lead to the same spin, which is always in the same class.
    const others = replicas == 2 ? own : this.freed(ring.before(cell, slice), KINK_AFTER) +
      this.freed(ring.after(cell, slice), KINK_BEFORE);
    return this.totalWith(this.freeCount + own + others);
  }

  @inline
  private add(cell: i32): void {
    this.free[this.freeCount] = cell;
    this.places[cell] = this.freeCount++;
  }

  @inline
  private toggle(cell: i32, toggled: i32): void {
    const kinks = the<Ring>().kinks, old = <i32> kinks[cell];
    kinks[cell] = <u8> (old ^ toggled);
    if (old == 0) this.add(cell);
    else if (old == toggled) {
      const gap = this.places[cell], filler = this.free[--this.freeCount];
      this.free[gap] = filler;
      this.places[filler] = gap;
    }
  }

  @inline
  commit(): void {
    const ring = the<Ring>(), slice = this.replica, cell = this.cell;
    const before = ring.before(cell, slice), after = ring.after(cell, slice);
    // Most flips shift a kink. Taking the side it leaves first makes the branches predictable.
    const leavesBefore = ring.kinks[cell] & KINK_BEFORE;
    const toggled = select<i32>(KINK_AFTER, KINK_BEFORE, leavesBefore);
    this.toggle(cell, BOTH_KINKS);
    this.toggle(select(before, after, leavesBefore), toggled);
    this.toggle(select(after, before, leavesBefore), toggled ^ BOTH_KINKS);
  }

  tune(): void {
    this.lockedRate = strength * strength;
  }

  rebuild(): void {
    const ring = the<Ring>();
    ring.rebuild();
    this.freeCount = 0;
    for (let site = 0; site < size; site++) {
      for (let cell = ring.cell(site, 0), end = cell + replicas; cell < end; cell++) {
        if (ring.kinks[cell] != 0) this.add(cell);
      }
    }
  }
}
