// A "proposals" class draws spins for RRR by the rates of the replica coupling alone:
//   total(), pick(total, word), which sets `site` and `replica`, totalAfter(total), and commit().
import { uniform } from "../random";
import { create, install, the } from "../singleton";
import { replicas, size, strength } from "../state";
import { ClassLists } from "../tables/class_lists";
import { BOTH_KINKS, KINK_AFTER, KINK_BEFORE, Ring } from "./ring";

/** A spin beside a kink flips at rate 1. Any other would make two kinks. */
const LOCKED = 0;
const FREE = 1;

function classOf(kinks: i32): i32 {
  return <i32> (kinks != 0);
}

@final
export class RingProposals {
  site: i32;
  replica: i32;
  private lockedRate: f64;

  constructor() {
    create<Ring>();
    install(new ClassLists(2, size * replicas, size << the<Ring>().shift));
  }

  @inline
  private totalWith(free: i32): f64 {
    return <f64> free + <f64> (size * replicas - free) * this.lockedRate;
  }

  @inline
  total(): f64 {
    return this.totalWith(the<ClassLists>().count(FREE));
  }

  @inline
  pick(total: f64, word: u64): void {
    const lists = the<ClassLists>(), shift = the<Ring>().shift;
    const kind = uniform() * total < <f64> lists.count(FREE) ? FREE : LOCKED;
    const cell = lists.anyMember(kind, word);
    this.site = cell >> shift;
    this.replica = cell & (1 << shift) - 1;
  }

  /** How toggling these kinks at a cell changes the number of free spins. */
  @inline
  private freed(cell: i32, toggled: u8): i32 {
    const kinks = the<Ring>().kinks[cell];
    return classOf(kinks ^ toggled) - classOf(kinks);
  }

  @inline
  totalAfter(_total: f64): f64 {
    const ring = the<Ring>(), slice = this.replica, cell = ring.cell(this.site, slice);
    const own = this.freed(cell, BOTH_KINKS);
    // With two slices, both bonds lead to the same spin, which is always in the same class.
    const others = replicas == 2 ? own : this.freed(ring.before(cell, slice), KINK_AFTER) +
      this.freed(ring.after(cell, slice), KINK_BEFORE);
    return this.totalWith(the<ClassLists>().count(FREE) + own + others);
  }

  @inline
  private toggle(cell: i32, toggled: u8): void {
    const kinks = the<Ring>().kinks, old = kinks[cell];
    kinks[cell] = old ^ toggled;
    the<ClassLists>().move(cell, classOf(old), classOf(old ^ toggled));
  }

  @inline
  commit(): void {
    const ring = the<Ring>(), slice = this.replica, cell = ring.cell(this.site, slice);
    this.toggle(cell, BOTH_KINKS);
    this.toggle(ring.before(cell, slice), KINK_AFTER);
    this.toggle(ring.after(cell, slice), KINK_BEFORE);
  }

  tune(): void {
    this.lockedRate = strength * strength;
  }

  rebuild(): void {
    const ring = the<Ring>();
    ring.rebuild();
    the<ClassLists>().clear();
    for (let site = 0; site < size; site++) {
      for (let cell = ring.cell(site, 0), end = cell + replicas; cell < end; cell++) {
        the<ClassLists>().add(cell, classOf(ring.kinks[cell]));
      }
    }
  }
}
