// A "coupling" class holds the interaction between the replicas of each site. It has:
// - action(site, replica), its share of β ΔE for a flip;
// - flip(site, replica), which is called after the spin has flipped;
// - neighborCount and neighbor(replica, index), the replicas whose action that flip changes;
// - tune() and rebuild(), as in samplers/kernel.ts.
import { kinkWeight, replicas, size, spins } from "../state";
import { Vector, vector } from "../vector";

/** Flags for a spin that differs from the slice before it, and from the slice after it. */
export const KINK_BEFORE: u8 = 1;
export const KINK_AFTER: u8 = 2;
export const BOTH_KINKS: u8 = 3;

/** β ΔE of a flip, indexed by those flags. A flip beside one kink only moves it, and costs 0. */
const ACTIONS = changetype<Vector<f64>>(memory.data(32, 8));

/**
 * The coupling between neighbouring Trotter slices, periodic in imaginary time. A spin's flags lie
 * at the index `cell` = `site << shift | slice`, which keeps each world line together in memory.
 */
@final
export class TrotterCoupling {
  shift: i32 = 32 - clz(replicas - 1);
  kinks: Vector<u8> = vector<u8>(size << this.shift);

  @inline
  cell(site: i32, slice: i32): i32 {
    return site << this.shift | slice;
  }

  @inline
  before(cell: i32, slice: i32): i32 {
    return cell - 1 + select(replicas, 0, slice == 0);
  }

  @inline
  after(cell: i32, slice: i32): i32 {
    return cell + 1 - select(replicas, 0, slice == replicas - 1);
  }

  @inline
  action(site: i32, slice: i32): f64 {
    return ACTIONS[this.kinks[this.cell(site, slice)]];
  }

  @inline
  flip(site: i32, slice: i32): void {
    const kinks = this.kinks, cell = this.cell(site, slice);
    kinks[cell] ^= BOTH_KINKS;
    kinks[this.before(cell, slice)] ^= KINK_AFTER;
    kinks[this.after(cell, slice)] ^= KINK_BEFORE;
  }

  /** A flip changes the actions of this many other slices, which `neighbor` lists. */
  @inline
  get neighborCount(): i32 {
    return 2;
  }

  @inline
  neighbor(slice: i32, index: i32): i32 {
    return index == 0 ? this.before(slice, slice) : this.after(slice, slice);
  }

  tune(): void {
    ACTIONS[0] = -2 * Math.log(kinkWeight);
    ACTIONS[BOTH_KINKS] = -ACTIONS[0];
  }

  rebuild(): void {
    memory.fill(this.kinks.address(0), 0, size << this.shift);
    for (let slice = 0; slice < replicas; slice++) {
      for (let site = 0; site < size; site++) {
        if (spins[slice * size + site] < 0) this.flip(site, slice);
      }
    }
  }
}
