// A "rate table" holds the rate of every spin for BKL and RRR, and listens to the fields:
//   clear(), add(spin, cost), changed(spin, before, after), change(spin, before, after),
//   total(), and bound() with propose(), which may answer −1 where the bound exceeds the total.
import { rateOf } from "../math";
import { scale } from "../state";
import { WeightedClasses } from "./weighted_classes";

/** The rate table for small whole costs: a class per uphill cost, and one for all the others. */
@final
export class Levels {
  private classes: WeightedClasses;
  /** 1 if all costs have the same parity, so that only every second level can occur. */
  private shift: i32;

  constructor(spins: i32, private largestCost: i32, sameParity: bool) {
    const shift = <i32> sameParity;
    this.classes = new WeightedClasses((largestCost + shift >> shift) + 1, spins);
    this.shift = shift;
  }

  @inline
  private classOf(cost: i32): i32 {
    return (cost & ~(cost >> 31)) + this.shift >> this.shift;
  }

  clear(): void {
    this.classes.lists.clear();
    this.classes.weights[0] = 1;
    for (let cost = this.largestCost; cost > 0; cost -= 1 << this.shift) {
      this.classes.weights[this.classOf(cost)] = rateOf(scale * cost);
    }
  }

  @inline
  add<T>(spin: i32, cost: T): void {
    this.classes.lists.add(spin, this.classOf(cost));
  }

  @inline
  changed<T>(spin: i32, before: T, after: T): void {
    this.classes.lists.move(spin, this.classOf(before), this.classOf(after));
  }

  /** What `changed` would add to the total. */
  @inline
  change<T>(_spin: i32, before: T, after: T): f64 {
    const rates = this.classes.weights;
    return rates[this.classOf(after)] - rates[this.classOf(before)];
  }

  @inline
  total(): f64 {
    return this.classes.total();
  }

  @inline
  bound(): f64 {
    return this.classes.total();
  }

  @inline
  propose(total: f64): i32 {
    return this.classes.pickMember(this.classes.pickClass(total));
  }
}
