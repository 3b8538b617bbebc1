import { minusLogOneMinus } from "../math";
import { exponential } from "../random";
import { countSteps, replicas, size } from "../state";
import { FROZEN, Kernel } from "./kernel";

/** Fills a rate table from the costs of a view. */
export function fill<View, Table>(view: View, table: Table): void {
  view.tune();
  table.clear();
  for (let spin = 0; spin < size * replicas; spin++) table.add(spin, view.cost(spin));
}

/** The number of Metropolis attempts up to and including the next one that passes `bound`. */
function skip(bound: f64): f64 {
  if (bound < FROZEN) return Infinity;
  return 1 + floor(exponential() / minusLogOneMinus(bound / (size * replicas)));
}

/**
 * BKL. Where the table's bound exceeds its total, a proposal can come to nothing; that thins the
 * events to exactly the rate z / N, so the chain on the simulated clock is the same.
 */
@final
export class Bkl<View, Table> extends Kernel {
  private view: View = instantiate<View>();
  private wait: f64;

  constructor(private table: Table) {
    super();
  }

  rebuild(): void {
    this.view.rebuild();
  }

  tune(): void {
    fill(this.view, this.table);
    this.wait = skip(this.table.bound());
  }

  advance(attempts: f64, work: i32): f64 {
    const view = this.view, table = this.table;
    let left = attempts, wait = this.wait, bound = table.bound(), steps = 0;
    for (; wait <= left && steps < work; steps++) {
      left -= wait;
      const spin = table.propose(bound);
      if (spin >= 0) {
        view.record(spin);
        view.flip<Table>(spin, table);
        bound = table.bound();
      }
      wait = skip(bound);
    }
    countSteps(steps);
    this.wait = steps < work ? wait - left : wait;
    return steps < work ? attempts : attempts - left;
  }
}
