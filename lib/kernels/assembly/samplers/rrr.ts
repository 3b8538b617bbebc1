// The kernels of lib/samplers/rrr.ts. z is the total rate before a flip, and z′ that after it.
import { NoListener } from "../fields/shared";
import { boltzmann } from "../math";
import { twoWords, uniform } from "../random";
import { SingleView } from "../ensembles/views";
import { create, the } from "../singleton";
import { recordFlip, scaledBeta } from "../state";
import { AttemptKernel, FROZEN } from "./kernel";

/**
 * A flip changes z by about 1, so about 1 / z of the attempts are rejected. Below this z, computing
 * z′ without flipping is faster than flipping and undoing.
 */
const PREVIEW_BELOW: f64 = 4;

/** The number of values of the 24 low bits of a random word, which a proposal leaves unused. */
const SPARE = 1 << 24;

/**
 * True with probability min(1, a / b). The spare bits of `word` are the leading digits of the
 * uniform number, and more are drawn only in the rare case that those do not decide.
 */
function accepts(word: u64, a: f64, b: f64): bool {
  const margin = a * SPARE - b * (<i32> word & SPARE - 1);
  if (margin >= b) return true;
  return margin > 0 && b * uniform() < margin;
}

/**
 * The same for (a / b) exp(−action). The lower bound exp(−x) ≥ (1 − x/2) |1 − x/2| accepts most
 * moves without computing the exponential.
 */
function acceptsResidual(word: u64, a: f64, b: f64, action: f64): bool {
  const root = 1 - 0.5 * action, enough = b * ((<i32> word & SPARE - 1) + 1);
  if (a * SPARE * (root * abs(root)) >= enough) return true;
  return accepts(word, a * boltzmann(action), b);
}

/** A listener that computes z′ without changing the table. */
@final
export class Preview<Table> {
  total: f64;

  @inline
  changed<T>(spin: i32, before: T, after: T): void {
    this.total += the<Table>().change<T>(spin, before, after);
  }
}

/** RRR where the whole energy is sparse. */
@final
export class Rrr<Fields, T, Table> extends AttemptKernel {
  rebuild(): void {
    the<Fields>().rebuild();
  }

  tune(): void {
    the<Table>().fill<SingleView<Fields, T>>();
  }

  private attemptByPreview(total: f64): f64 {
    const fields = the<Fields>(), table = the<Table>(), preview = the<Preview<Table>>();
    const u = uniform();
    // If z < 1, every move is uphill, so its reverse has rate 1 and z′ ≥ 1. Then u ≥ z rejects
    // whichever move is drawn, and none needs to be drawn.
    if (u >= total || total < FROZEN) return total;
    let site: i32;
    do site = table.propose(total, twoWords()); while (site < 0);
    if (fields.canPreview) {
      preview.total = total;
      fields.preview<Preview<Table>>(site);
      if (u * preview.total >= total) return total;
    }
    const cost = <f64> fields.cost(site, 0), after = this.flipAndTotal(site);
    if (!fields.canPreview && u * after >= total) return this.flipAndTotal(site);
    recordFlip(0, cost);
    return after;
  }

  private flipAndTotal(site: i32): f64 {
    the<Fields>().flip<Table>(site, 0);
    return the<Table>().total();
  }

  attempt(count: i32): void {
    const fields = the<Fields>(), table = the<Table>();
    for (let total = table.total(); count > 0;) {
      if (total < PREVIEW_BELOW) {
        total = this.attemptByPreview(total);
        count--;
        continue;
      }
      const word = twoWords(), site = table.propose(total, word);
      if (site < 0) continue;
      count--;
      const cost = <f64> fields.flip<Table>(site, 0);
      const after = table.total();
      if (accepts(word, total, after)) {
        recordFlip(0, cost);
        total = after;
      } else total = this.flipAndTotal(site);
    }
  }
}

/**
 * RRR on E = E_s + E_d. `Proposals` holds E_s, which is the coupling between replicas or else a
 * part of the model. `Fields` holds the whole base model.
 */
@final
export class SplitRrr<Fields, Proposals> extends AttemptKernel {
  constructor() {
    super();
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
    for (; count > 0; count--) {
      if (total < FROZEN) return;
      const word = twoWords();
      proposals.pick(total, word);
      const site = proposals.site, replica = proposals.replica;
      const after = proposals.totalAfter(total), cost = <f64> fields.cost(site, replica);
      if (!acceptsResidual(word, total, after, scaledBeta * proposals.denseCost(cost))) continue;
      proposals.commit();
      total = proposals.total();
      fields.flip<NoListener>(site, replica);
      recordFlip(replica, cost);
    }
  }
}
