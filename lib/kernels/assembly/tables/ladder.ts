import { rateOf } from "../math";
import { indexOf } from "../random";
import { the } from "../singleton";
import { energies, entries, first, linear, scale, size, spins } from "../state";
import { pickClass, sumClasses, WEIGHTS } from "./weighted_classes";
import { allocate, Vector, vector } from "../vector";

// A site's record holds the address of its slot in the sorted list; the address of its rung, with
// DOWN set for a spin of −1; its number above its degree's byte; and its links, which so share a
// cache line with it. A link is a partner's record, with DOWN set for a weight of −1.
const RUNG_OFFSET: usize = 4;
const SITE_OFFSET: usize = 8;
const LINKS_OFFSET: usize = 12;
const LINK: usize = 4;
const DOWN: usize = 4;
const SLOT: usize = 4;

// Rung r, for the cost 2r or 2r − 1, holds the address of the first slot with that cost or more.
const RUNG: usize = 8;
const HIGHEST = 32;
const RUNG_ZERO = memory.data(<i32> RUNG * (2 * HIGHEST + 2), 64) + RUNG * HIGHEST;

function rungAt(rung: i32): usize {
  return RUNG_ZERO + RUNG * rung;
}

/**
 * Fields and rate table in one, for couplings of ±1 and costs of one parity. All sites lie in one
 * list, sorted by cost. A flip moves each partner by one rung, which is a single swap.
 * Samplers only pass on what `propose` gives them, so a spin goes by the address of its record.
 */
@final
export class Ladder {
  private records: Vector<usize> = vector<usize>(size);
  private list: usize = allocate(<f64> size * <f64> SLOT);
  private parity: i32;
  private classes: i32;

  constructor(largestCost: i32) {
    this.parity = largestCost & 1;
    this.classes = (largestCost + 1 >> 1) + 1;
    let record = allocate(
      <f64> size * <f64> (LINKS_OFFSET + LINK) + <f64> first[size] * <f64> LINK,
    );
    for (let site = 0; site < size; site++) {
      const degree = first[site + 1] - first[site];
      this.records[site] = record;
      store<i32>(record, site << 8 | degree, SITE_OFFSET);
      // Records start at multiples of 8, which leaves the bit for DOWN free.
      record += LINKS_OFFSET + LINK * (degree | 1);
    }
    for (let site = 0; site < size; site++) {
      for (
        let entry = first[site], link = this.records[site] + LINKS_OFFSET;
        entry < first[site + 1];
        entry++, link += LINK
      ) {
        store<usize>(
          link,
          this.records[entries[entry] >>> 8] | (<i8> entries[entry] < 0 ? DOWN : 0),
        );
      }
    }
  }

  @inline
  get canPreview(): bool {
    return true;
  }

  @inline
  private costOf(word: usize): i32 {
    return (<i32> ((word & ~DOWN) - RUNG_ZERO) >> 2) - this.parity;
  }

  @inline
  cost(record: i32, _replica: i32): i32 {
    return this.costOf(load<usize>(record, RUNG_OFFSET));
  }

  /**
   * Moves a site from the slot `gap` one rung up if `rises` is SLOT, and down if it is 0. Returns its
   * new slot, which the caller writes to its record.
   */
  @inline
  private step(record: usize, gap: usize, border: usize, rises: usize): usize {
    const slot = load<usize>(border) - rises, other = load<usize>(slot);
    store<usize>(border, slot + (rises ^ SLOT));
    store<usize>(gap, other);
    store<usize>(other, gap);
    store<usize>(slot, record);
    return slot;
  }

  /** Returns the site's cost before the flip. */
  @inline
  private visit<Listener>(record: usize, commit: bool): i32 {
    const own = load<usize>(record, RUNG_OFFSET), identity = load<u32>(record, SITE_OFFSET);
    const turned = own ^ DOWN, end = record + LINKS_OFFSET + LINK * (identity & 255);
    if (commit) spins[identity >> 8] = <i8> ((own & DOWN) / 2 - 1);
    for (let link = record + LINKS_OFFSET; link < end; link += LINK) {
      const target = load<usize>(link), other = target & ~DOWN;
      const word = load<usize>(other, RUNG_OFFSET);
      // A partner's cost rises if its bond comes to be satisfied: weight × spin × spin = −1.
      const rises = (word ^ target ^ turned) & DOWN, moved = word + 4 * rises - RUNG;
      if (commit) {
        const slot = this.step(other, load<usize>(other), (word & ~DOWN) + 2 * rises, rises);
        store<usize>(other, slot);
        store<usize>(other, moved, RUNG_OFFSET);
      } else the<Listener>().changed<i32>(0, this.costOf(word), this.costOf(moved));
    }
    const cost = this.costOf(own);
    if (!commit) {
      the<Listener>().changed<i32>(0, cost, -cost);
      return cost;
    }
    const rises = <usize> (cost >> 31) & SLOT;
    let slot = load<usize>(record), border = (own & ~DOWN) + 2 * rises;
    for (const last = border - RUNG * cost; border != last; border += 4 * rises - RUNG) {
      slot = this.step(record, slot, border, rises);
    }
    store<usize>(record, slot);
    store<usize>(record, own - RUNG * cost ^ DOWN, RUNG_OFFSET);
    return cost;
  }

  @inline
  flip<Listener>(record: i32, _replica: i32): i32 {
    return this.visit<Ladder>(record, true);
  }

  @inline
  preview<Listener>(record: i32): void {
    this.visit<Listener>(record, false);
  }

  @inline
  changed<T>(_spin: i32, _before: T, _after: T): void {}

  /** A counting sort, which leaves each rung at its first slot. */
  rebuild(): void {
    memory.fill(rungAt(-HIGHEST), 0, RUNG * (2 * HIGHEST + 2));
    let twiceEnergy: f64 = 0;
    for (let site = 0; site < size; site++) {
      let field = <i32> linear[site];
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        field += <i32> <i8> entries[entry] * spins[entries[entry] >>> 8];
      }
      twiceEnergy += <f64> spins[site] * (linear[site] + field);
      const rung = rungAt(1 - field * spins[site] >> 1);
      store<usize>(rung, load<usize>(rung) + SLOT);
      store<usize>(this.records[site], rung | (spins[site] < 0 ? DOWN : 0), RUNG_OFFSET);
    }
    energies[0] = twiceEnergy / 2;
    for (let rung = -HIGHEST, end = this.list; rung <= HIGHEST + 1; rung++) {
      end += load<usize>(rungAt(rung));
      store<usize>(rungAt(rung), end);
    }
    for (let site = 0; site < size; site++) {
      const record = this.records[site], rung = load<usize>(record, RUNG_OFFSET) & ~DOWN;
      const slot = load<usize>(rung) - SLOT;
      store<usize>(rung, slot);
      store<usize>(slot, record);
      store<usize>(record, slot);
    }
  }

  fill<View>(): void {
    for (let kind = 0; kind < HIGHEST; kind++) {
      WEIGHTS[kind] = rateOf(scale * (2 * kind - this.parity));
    }
  }

  @inline
  change<T>(_spin: i32, before: T, after: T): f64 {
    return WEIGHTS[max(after + 1, 0) >> 1] - WEIGHTS[max(before + 1, 0) >> 1];
  }

  /** Class 0 is every cost up to 0, and class r is rung r. */
  @inline
  count(kind: i32): i32 {
    const begin = select(load<usize>(rungAt(kind)), this.list, kind);
    return <i32> ((load<usize>(rungAt(kind + 1)) - begin) / SLOT);
  }

  @inline
  total(): f64 {
    return sumClasses<Ladder>(this.classes);
  }

  @inline
  bound(): f64 {
    return this.total();
  }

  @inline
  propose(total: f64, word: u64): i32 {
    // Fetching from both usual classes before one is chosen takes the fetch off the critical path.
    const free = this.member(0, word), uphill = this.member(1, word), kind = pickClass(total);
    return kind < 2 ? select(uphill, free, kind) : this.member(kind, word);
  }

  /** If the class is empty, whatever lies before its place. */
  @inline
  private member(kind: i32, word: u64): i32 {
    return load<i32>(load<usize>(rungAt(kind + 1)) - SLOT * (1 + indexOf(word, this.count(kind))));
  }
}
