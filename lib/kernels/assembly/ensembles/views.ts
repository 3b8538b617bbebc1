// A "view" shows a system to BKL, WTM and sparse RRR as numbered spins with costs. It has
// cost(spin), flip<Listener>(spin), which also records the move, tune() and rebuild().
import { create, the } from "../singleton";
import { recordFlip, replicas, scaledBeta, size } from "../state";
import { Vector, vector } from "../vector";

/** A model without replicas. */
@final
export class SingleView<Fields, T> {
  @inline
  cost(spin: i32): T {
    return the<Fields>().cost(spin, 0);
  }

  @inline
  flip<Listener>(spin: i32): void {
    recordFlip(0, <f64> the<Fields>().flip<Listener>(spin, 0));
  }

  tune(): void {}

  rebuild(): void {
    the<Fields>().rebuild();
  }
}

/** An ensemble, with the replica coupling folded into each cost. */
@final
export class EnsembleView<Fields, Coupling> {
  /**
   * The spins whose cost the current flip has changed. `marked` keeps each from being listed twice.
   */
  private touched: Vector<i32> = vector<i32>(size);
  private marked: Vector<bool> = vector<bool>(size * replicas);
  private touches: i32;

  constructor() {
    create<Coupling>();
  }

  @inline
  private costAt(site: i32, replica: i32): f64 {
    return the<Fields>().cost(site, replica) + the<Coupling>().action(site, replica) / scaledBeta;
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

  /** Listeners for real costs store the old rates themselves, so 0 is passed as the old cost. */
  @inline
  flip<Listener>(spin: i32): void {
    const replica = spin / size, origin = replica * size, site = spin - origin;
    this.touches = 0;
    recordFlip(replica, the<Fields>().flip<EnsembleView<Fields, Coupling>>(site, replica));
    the<Coupling>().flip(site, replica);
    for (let index = 0; index < this.touches; index++) {
      const other = this.touched[index];
      this.marked[other] = false;
      the<Listener>().changed<f64>(other, 0, this.costAt(other - origin, replica));
    }
    for (let index = 0; index < the<Coupling>().neighborCount; index++) {
      const other = the<Coupling>().neighbor(replica, index);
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
