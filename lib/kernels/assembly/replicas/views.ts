// BKL, WTM and sparse RRR see a system as numbered spins with costs:
//   cost(spin), flip(spin, listener), record(spin) before an accepted flip, tune() and rebuild().
import { replicas, scale, size, tally } from "../state";
import { Vector, vector } from "../vector";

/** A model without replicas. */
@final
export class Single<Fields, T> {
  fields: Fields = instantiate<Fields>();

  @inline
  cost(spin: i32): T {
    return this.fields.cost(spin, 0);
  }

  @inline
  record(spin: i32): void {
    tally(0, <f64> this.cost(spin));
  }

  @inline
  flip<Listener>(spin: i32, listener: Listener): void {
    this.fields.flip<Listener>(spin, 0, listener);
  }

  tune(): void {}

  rebuild(): void {
    this.fields.rebuild();
  }
}

/** An ensemble, with the replica coupling folded into each cost. */
@final
export class Coupled<Fields, Coupling> {
  private fields: Fields = instantiate<Fields>();
  private coupling: Coupling = instantiate<Coupling>();
  /** The spins whose cost the fields say has changed, each once, and a mark on each. */
  private touched: Vector<i32> = vector<i32>(size);
  private marked: Vector<bool> = vector<bool>(size * replicas);
  private touches: i32;

  @inline
  private costAt(site: i32, replica: i32): f64 {
    return this.fields.cost(site, replica) + this.coupling.action(site, replica) / scale;
  }

  @inline
  cost(spin: i32): f64 {
    return this.costAt(spin % size, spin / size);
  }

  @inline
  record(spin: i32): void {
    tally(spin / size, this.fields.cost(spin % size, spin / size));
  }

  @inline
  changed<T>(spin: i32, _before: T, _after: T): void {
    if (this.marked[spin]) return;
    this.marked[spin] = true;
    this.touched[this.touches++] = spin;
  }

  /** The listeners for real costs remember the old ones, so 0 is passed for them. */
  @inline
  flip<Listener>(spin: i32, listener: Listener): void {
    const replica = spin / size, origin = replica * size, site = spin - origin;
    this.touches = 0;
    this.fields.flip<Coupled<Fields, Coupling>>(site, replica, this);
    this.coupling.flip(site, replica);
    for (let index = 0; index < this.touches; index++) {
      const other = this.touched[index];
      this.marked[other] = false;
      listener.changed<f64>(other, 0, this.costAt(other - origin, replica));
    }
    for (let index = 0; index < this.coupling.partners; index++) {
      const other = this.coupling.partner(replica, index);
      listener.changed<f64>(other * size + site, 0, this.costAt(site, other));
    }
  }

  tune(): void {
    this.coupling.tune();
  }

  rebuild(): void {
    this.fields.rebuild();
    this.coupling.rebuild();
  }
}
