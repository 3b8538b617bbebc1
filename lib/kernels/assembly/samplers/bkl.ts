import { geometricScale } from "../math";
import { exponential, twoWords } from "../random";
import { create, the } from "../singleton";
import { countSteps, replicas, size } from "../state";
import { FROZEN, Kernel } from "./kernel";

/** The move that is due next. */
@final
export class NextMove<Table> {
  /** The spin to flip, or −1 if the table rejected its own proposal. */
  spin: i32;
  /** The number of Metropolis attempts up to and including that move. */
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
    this.wait = 1 + floor(exponential() * geometricScale(bound * this.perSpin));
  }
}

/**
 * The kernel of lib/samplers/bkl.ts. Events are drawn at the rate of the table's upper bound on z,
 * and the table rejects the excess. This thinning leaves exactly the rate z / N, so the chain on
 * the simulated clock is the same.
 */
@final
export class Bkl<View, Table> extends Kernel {
  constructor() {
    super();
    create<NextMove<Table>>();
  }

  rebuild(): void {
    the<View>().rebuild();
  }

  tune(): void {
    the<View>().tune();
    the<Table>().fill<View>();
    the<NextMove<Table>>().draw();
  }

  advance(attempts: f64, work: i32): f64 {
    const view = the<View>(), pending = the<NextMove<Table>>();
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
