import { meanGap } from "../math";
import { exponential, twoWords } from "../random";
import { create, the } from "../singleton";
import { countSteps, replicas, size } from "../state";
import { FROZEN, Kernel } from "./kernel";

/** The move that is due next. */
@final
export class Pending<Table> {
  /** −1 if the proposal came to nothing. */
  spin: i32;
  /** The Metropolis attempts until then, that one included. */
  wait: f64;
  private perSpin: f64 = 1 / <f64> (size * replicas);

  @inline
  draw(): void {
    const table = the<Table>(), bound = table.bound();
    if (bound < FROZEN) {
      this.wait = Infinity;
      return;
    }
    this.spin = table.propose(bound, twoWords());
    this.wait = 1 + floor(exponential() * meanGap(bound * this.perSpin));
  }
}

/**
 * BKL. Where the table's bound exceeds its total, a proposal can come to nothing; that thins the
 * events to exactly the rate z / N, so the chain on the simulated clock is the same.
 */
@final
export class Bkl<View, Table> extends Kernel {
  constructor() {
    super();
    create<Pending<Table>>();
  }

  rebuild(): void {
    the<View>().rebuild();
  }

  tune(): void {
    the<View>().tune();
    the<Table>().fill<View>();
    the<Pending<Table>>().draw();
  }

  advance(attempts: f64, work: i32): f64 {
    const view = the<View>(), pending = the<Pending<Table>>();
    let left = attempts;
    for (let steps = 0; steps < work; steps++) {
      if (pending.wait > left) {
        pending.wait -= left;
        countSteps(steps);
        return attempts;
      }
      left -= pending.wait;
      const spin = pending.spin;
      if (spin >= 0) view.flip<Table>(spin);
      pending.draw();
    }
    countSteps(work);
    return attempts - left;
  }
}
