import { meanGap } from "../math";
import { bits, exponential } from "../random";
import { the } from "../singleton";
import { countSteps, replicas, size } from "../state";
import { FROZEN, Kernel } from "./kernel";

/** The number of Metropolis attempts up to and including the next one that passes `bound`. */
function skip(bound: f64): f64 {
  if (bound < FROZEN) return Infinity;
  return 1 + floor(exponential() * meanGap(<f64> (size * replicas) / bound));
}

/**
 * BKL. Where the table's bound exceeds its total, a proposal can come to nothing; that thins the
 * events to exactly the rate z / N, so the chain on the simulated clock is the same.
 */
@final
export class Bkl<View, Table> extends Kernel {
  private wait: f64;

  rebuild(): void {
    the<View>().rebuild();
  }

  tune(): void {
    the<View>().tune();
    the<Table>().fill<View>();
    this.wait = skip(the<Table>().bound());
  }

  advance(attempts: f64, work: i32): f64 {
    const view = the<View>(), table = the<Table>();
    let left = attempts, wait = this.wait, bound = table.bound(), steps = 0;
    for (; steps < work; steps++) {
      if (wait > left) break;
      left -= wait;
      const spin = table.propose(bound, bits());
      if (spin >= 0) {
        view.record(spin);
        view.flip<Table>(spin);
        bound = table.bound();
      }
      wait = skip(bound);
    }
    countSteps(steps);
    this.wait = steps < work ? wait - left : wait;
    return steps < work ? attempts : attempts - left;
  }
}
