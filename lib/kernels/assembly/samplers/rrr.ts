import { Nobody } from "../fields/shared";
import { boltzmann } from "../math";
import { uniform } from "../random";
import { Single } from "../replicas/views";
import { create, the } from "../singleton";
import { scale, tally } from "../state";
import { fill } from "./bkl";
import { AttemptKernel, FROZEN } from "./kernel";

/**
 * A flip moves z by about 1, so about 1 / z of the attempts fail. Below this z, looking before
 * flipping beats flipping and undoing.
 */
const PREVIEW_BELOW: f64 = 4;

/** Adds up what a flip would do to a table's total. */
@final
class Preview<Table> {
  total: f64;

  @inline
  changed<T>(spin: i32, before: T, after: T): void {
    this.total += the<Table>().change<T>(spin, before, after);
  }
}

/** RRR where the whole energy is sparse. */
@final
export class Rrr<Fields, T, Table> extends AttemptKernel {
  constructor() {
    super();
    create<Fields>();
  }

  rebuild(): void {
    the<Fields>().rebuild();
  }

  tune(): void {
    fill<Single<Fields, T>, Table>();
  }

  private totalAfter(site: i32, total: f64): f64 {
    the<Preview<Table>>().total = total;
    the<Fields>().preview<Preview<Table>>(site);
    return the<Preview<Table>>().total;
  }

  private undo(site: i32): f64 {
    the<Fields>().flip<Table>(site, 0);
    return the<Table>().total();
  }

  attempt(count: i32): void {
    const fields = the<Fields>(), table = the<Table>();
    let total = table.total();
    for (; count > 0 && total >= FROZEN; count--) {
      const u = uniform();
      // With z < 1 every move is uphill, so its reverse makes z′ ≥ 1: u ≥ z fails whatever is drawn.
      if (u >= total) continue;
      let site: i32;
      do site = table.propose(total); while (site < 0);

      const previews = total < PREVIEW_BELOW && fields.canPreview;
      if (previews && u * this.totalAfter(site, total) >= total) continue;
      const cost = <f64> fields.cost(site, 0);
      fields.flip<Table>(site, 0);
      const after = table.total();
      if (previews || u * after < total) {
        tally(0, cost);
        total = after;
      } else total = this.undo(site);
    }
  }
}

/** RRR on an ensemble: the replica coupling proposes, and the base model is the residual. */
@final
export class ReplicaRrr<Fields, Proposals> extends AttemptKernel {
  constructor() {
    super();
    create<Fields>();
    create<Proposals>();
  }

  rebuild(): void {
    the<Fields>().rebuild();
    the<Proposals>().rebuild();
  }

  tune(): void {
    the<Proposals>().tune();
  }

  attempt(count: i32): void {
    const fields = the<Fields>(), proposals = the<Proposals>();
    let total = proposals.total();
    for (; count > 0 && total >= FROZEN; count--) {
      proposals.pick(total);
      const site = proposals.site, replica = proposals.replica;
      const needed = uniform() * proposals.totalAfter(total);
      const cost = <f64> fields.cost(site, replica);
      if (needed >= total * boltzmann(scale * cost)) continue;
      proposals.commit();
      total = proposals.total();
      fields.flip<Nobody>(site, replica);
      tally(replica, cost);
    }
  }
}
