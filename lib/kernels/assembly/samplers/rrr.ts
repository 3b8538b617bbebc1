import { NOBODY } from "../fields/shared";
import { boltzmann } from "../math";
import { uniform } from "../random";
import { Single } from "../replicas/views";
import { scale, tally } from "../state";
import { fill } from "./bkl";
import { AttemptKernel, FROZEN } from "./kernel";

/**
 * A flip moves z by about 1, so about 1 / z of the attempts fail. Below this z, looking before
 * flipping beats flipping and undoing.
 */
const PREVIEW_BELOW: f64 = 4;

/** RRR where the whole energy is sparse. */
@final
export class Rrr<Fields, T, Table> extends AttemptKernel {
  private view: Single<Fields, T> = new Single<Fields, T>();
  private previewed: f64;

  constructor(private table: Table) {
    super();
  }

  rebuild(): void {
    this.view.rebuild();
  }

  tune(): void {
    fill(this.view, this.table);
  }

  @inline
  changed<Cost>(spin: i32, before: Cost, after: Cost): void {
    this.previewed += this.table.change<Cost>(spin, before, after);
  }

  private totalAfter(site: i32, total: f64): f64 {
    this.previewed = total;
    this.view.fields.preview<Rrr<Fields, T, Table>>(site, this);
    return this.previewed;
  }

  private undo(site: i32): f64 {
    this.view.flip<Table>(site, this.table);
    return this.table.total();
  }

  attempt(count: i32): void {
    const view = this.view, table = this.table;
    let total = table.total();
    for (; count > 0 && total >= FROZEN; count--) {
      const u = uniform();
      // With z < 1 every move is uphill, so its reverse makes z′ ≥ 1: u ≥ z fails whatever is drawn.
      if (u >= total) continue;
      let site: i32;
      do site = table.propose(total); while (site < 0);

      const previews = total < PREVIEW_BELOW && view.fields.canPreview;
      if (previews && u * this.totalAfter(site, total) >= total) continue;
      const cost = <f64> view.cost(site);
      view.flip<Table>(site, table);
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
  private fields: Fields = instantiate<Fields>();
  private proposals: Proposals = instantiate<Proposals>();

  rebuild(): void {
    this.fields.rebuild();
    this.proposals.rebuild();
  }

  tune(): void {
    this.proposals.tune();
  }

  attempt(count: i32): void {
    const fields = this.fields, proposals = this.proposals;
    let total = proposals.total();
    for (; count > 0 && total >= FROZEN; count--) {
      proposals.pick(total);
      const site = proposals.site, replica = proposals.replica;
      const needed = uniform() * proposals.totalAfter(total);
      const cost = <f64> fields.cost(site, replica);
      if (needed >= total * boltzmann(scale * cost)) continue;
      proposals.commit();
      total = proposals.total();
      fields.flip(site, replica, NOBODY);
      tally(replica, cost);
    }
  }
}
