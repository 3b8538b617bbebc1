// BKL, WTM and sparse RRR see a system as numbered spins with costs:
//   cost(spin), flip<Listener>(spin), which also counts the move, tune() and rebuild().
import { create, the } from "../singleton";
import { replicas, scale, size, tally } from "../state";
import { Vector, vector } from "../vector";

/** A model without replicas. */
@final
export class Single<Fields, T> {
  @inline
  cost(spin: i32): T {
    return the<Fields>().cost(spin, 0);
  }

  @inline
  flip<Listener>(spin: i32): void {
    tally(0, <f64> the<Fields>().flip<Listener>(spin, 0));
  }

  tune(): void {}

  rebuild(): void {
    the<Fields>().rebuild();
  }
}

/** An ensemble, with the replica coupling folded into each cost. */
@final
export class Coupled<Fields, Coupling> {
  /** The spins whose cost the fields say has changed, each once, and a mark on each. */
  private touched: Vector<i32> = vector<i32>(size);
  private marked: Vector<bool> = vector<bool>(size * replicas);
  private touches: i32;

  constructor() {
    create<Coupling>();
  }

  @inline
  private costAt(site: i32, replica: i32): f64 {
    return the<Fields>().cost(site, replica) + the<Coupling>().action(site, replica) / scale;
  }

  @inline
  cost(spin: i32): f64 {
    return this.costAt(spin % size, spin / size);
  }

  @inline
  changed<T>(spin: i32, _before: T, _after: T): void {
    if (this.marked[spin]) return;
    this.marked[spin] = true;
    this.touched[this.touches++] = spin;
  }

  /** The listeners for real costs remember the old ones, so 0 is passed for them. */
  @inline
  flip<Listener>(spin: i32): void {
    const replica = spin / size, origin = replica * size, site = spin - origin;
    this.touches = 0;
    tally(replica, the<Fields>().flip<Coupled<Fields, Coupling>>(site, replica));
    the<Coupling>().flip(site, replica);
    for (let index = 0; index < this.touches; index++) {
      const other = this.touched[index];
      this.marked[other] = false;
      the<Listener>().changed<f64>(other, 0, this.costAt(other - origin, replica));
    }
    for (let index = 0; index < the<Coupling>().partners; index++) {
      const other = the<Coupling>().partner(replica, index);
      the<Listener>().changed<f64>(other * size + site, 0, this.costAt(site, other));
    }
  }

  tune(): void {
    the<Coupling>().tune();
  }

  rebuild(): void {
    the<Fields>().rebuild();
    the<Coupling>().rebuild();
  }
}
