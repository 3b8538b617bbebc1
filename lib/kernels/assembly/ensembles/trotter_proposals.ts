// A "proposals" class draws spins for RRR by their rates under E_s alone. It has:
// - total(), the sum z of the rates;
// - pick(total, word), which draws a spin into `site` and `replica`;
// - totalAfter(total), the sum z′ if that spin were flipped;
// - denseCost(cost), the part of its cost under the base model that belongs to E_d;
// - commit(), which records its flip.
import { below, indexOf, secondFraction } from "../random";
import { create, the } from "../singleton";
import { kinkWeight, replicas, size } from "../state";
import { Vector, vector } from "../vector";
import { BOTH_KINKS, KINK_AFTER, KINK_BEFORE, TrotterCoupling } from "./trotter";

/**
 * A spin beside a kink is "free": it flips at rate 1. Any other is "locked": its flip would create
 * two kinks, so its rate is kinkWeight². Only the free spins are listed. A locked one is drawn by
 * rejection sampling, which averages less than one trial per attempt because its rate is the
 * lowest.
 */
@final
export class TrotterProposals {
  site: i32;
  replica: i32;
  private cell: i32;
  private free: Vector<i32> = vector<i32>(size * replicas);
  private freeCount: i32;
  /** Where each free cell lies in that list. */
  private places: Vector<i32>;
  private lockedRate: f64;

  constructor() {
    create<TrotterCoupling>();
    this.places = vector<i32>(size << the<TrotterCoupling>().shift);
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
    const trotter = the<TrotterCoupling>();
    let cell: i32;
    if (secondFraction * total < <f64> this.freeCount) {
      cell = this.free[indexOf(word, this.freeCount)];
    } else {
      do cell = trotter.cell(below(size), below(replicas)); while (trotter.kinks[cell] != 0);
    }
    this.cell = cell;
    this.site = cell >> trotter.shift;
    this.replica = cell & (1 << trotter.shift) - 1;
  }

  /** How toggling these kinks at a cell changes the number of free spins. */
  @inline
  private freed(cell: i32, toggled: i32): i32 {
    const kinks = <i32> the<TrotterCoupling>().kinks[cell];
    return <i32> (kinks == 0) - <i32> (kinks == toggled);
  }

  @inline
  totalAfter(_total: f64): f64 {
    const trotter = the<TrotterCoupling>(), slice = this.replica, cell = this.cell;
    const own = this.freed(cell, BOTH_KINKS);
    // With two slices, both bonds lead to the same spin, which is always in the same class.
    const others = replicas == 2 ? own : this.freed(trotter.before(cell, slice), KINK_AFTER) +
      this.freed(trotter.after(cell, slice), KINK_BEFORE);
    return this.totalWith(this.freeCount + own + others);
  }

  @inline
  private add(cell: i32): void {
    this.free[this.freeCount] = cell;
    this.places[cell] = this.freeCount++;
  }

  @inline
  private toggle(cell: i32, toggled: i32): void {
    const kinks = the<TrotterCoupling>().kinks, old = <i32> kinks[cell];
    kinks[cell] = <u8> (old ^ toggled);
    if (old == 0) this.add(cell);
    else if (old == toggled) {
      const gap = this.places[cell], filler = this.free[--this.freeCount];
      this.free[gap] = filler;
      this.places[filler] = gap;
    }
  }

  @inline
  denseCost(cost: f64): f64 {
    return cost;
  }

  @inline
  commit(): void {
    const trotter = the<TrotterCoupling>(), slice = this.replica, cell = this.cell;
    const before = trotter.before(cell, slice), after = trotter.after(cell, slice);
    // Most flips move a kink. Updating first the side that it leaves makes the branches
    // predictable.
    const leavesBefore = trotter.kinks[cell] & KINK_BEFORE;
    const toggled = select<i32>(KINK_AFTER, KINK_BEFORE, leavesBefore);
    this.toggle(cell, BOTH_KINKS);
    this.toggle(select(before, after, leavesBefore), toggled);
    this.toggle(select(after, before, leavesBefore), toggled ^ BOTH_KINKS);
  }

  tune(): void {
    this.lockedRate = kinkWeight * kinkWeight;
  }

  rebuild(): void {
    const trotter = the<TrotterCoupling>();
    trotter.rebuild();
    this.freeCount = 0;
    for (let site = 0; site < size; site++) {
      for (let cell = trotter.cell(site, 0), end = cell + replicas; cell < end; cell++) {
        if (trotter.kinks[cell] != 0) this.add(cell);
      }
    }
  }
}
