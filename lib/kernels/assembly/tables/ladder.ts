import { commonDegree } from "../fields/pairs";
import { rateOf } from "../math";
import { indexOf } from "../random";
import { the } from "../singleton";
import { energies, entries, first, linear, scale, size, spins } from "../state";
import { pickClass, sumClasses, WEIGHTS } from "./weighted_classes";
import { allocate, Vector, vector } from "../vector";

// A site's record is two words: the address of its slot in the sorted list, and the address of its
// rung with DOWN set for a spin of −1. A link is a partner's record with DOWN set for a weight of −1.
const RECORD: usize = 8;
const RUNG_OFFSET: usize = 4;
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
 */
@final
export class Ladder {
  private records: usize = allocate(<f64> size * <f64> RECORD);
  private list: usize = allocate(<f64> size * <f64> SLOT);
  private links: Vector<usize> = vector<usize>(first[size]);
  private degree: i32 = commonDegree();
  private parity: i32;
  private classes: i32;

  constructor(largestCost: i32) {
    this.parity = largestCost & 1;
    this.classes = (largestCost + 1 >> 1) + 1;
    for (let entry = 0; entry < first[size]; entry++) {
      const record = this.records + RECORD * (entries[entry] >>> 8);
      this.links[entry] = record | (<i8> entries[entry] < 0 ? DOWN : 0);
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
  cost(site: i32, _replica: i32): i32 {
    return this.costOf(load<usize>(this.records + RECORD * site, RUNG_OFFSET));
  }

  /** Moves a site one rung up if `rises` is SLOT, and down if it is 0. Returns its new word. */
  @inline
  private step(record: usize, word: usize, rises: usize): usize {
    const gap = load<usize>(record), border = (word & ~DOWN) + 2 * rises;
    const slot = load<usize>(border) - rises, other = load<usize>(slot);
    store<usize>(border, slot + SLOT - rises);
    store<usize>(gap, other);
    store<usize>(other, gap);
    store<usize>(slot, record);
    store<usize>(record, slot);
    return word + 4 * rises - RUNG;
  }

  @inline
  private visit<Listener>(site: i32, commit: bool): void {
    const record = this.records + RECORD * site, own = load<usize>(record, RUNG_OFFSET);
    let link = this.links.address(site * this.degree), end = link + 4 * this.degree;
    if (link == end) {
      link = this.links.address(first[site]);
      end = this.links.address(first[site + 1]);
    }
    for (const turned = own ^ DOWN; link < end; link += 4) {
      const target = load<usize>(link), other = target & ~DOWN;
      // A partner's cost rises if its bond comes to be satisfied: weight × spin × spin = −1.
      const word = load<usize>(other, RUNG_OFFSET), rises = (word ^ target ^ turned) & DOWN;
      if (commit) store<usize>(other, this.step(other, word, rises), RUNG_OFFSET);
      else the<Listener>().changed<i32>(0, this.costOf(word), this.costOf(word + 4 * rises - RUNG));
    }
    const cost = this.costOf(own);
    if (!commit) return the<Listener>().changed<i32>(0, cost, -cost);
    const rises = <usize> (cost >> 31) & SLOT, mirrored = own - RUNG * cost;
    for (let word = own; word != mirrored;) word = this.step(record, word, rises);
    store<usize>(record, mirrored ^ DOWN, RUNG_OFFSET);
    spins[site] = <i8> ((own & DOWN) / 2 - 1);
  }

  @inline
  flip<Listener>(site: i32, _replica: i32): void {
    this.visit<Ladder>(site, true);
  }

  @inline
  preview<Listener>(site: i32): void {
    this.visit<Listener>(site, false);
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
      store<usize>(this.records + RECORD * site, rung | (spins[site] < 0 ? DOWN : 0), RUNG_OFFSET);
    }
    energies[0] = twiceEnergy / 2;
    for (let rung = -HIGHEST, end = this.list; rung <= HIGHEST + 1; rung++) {
      end += load<usize>(rungAt(rung));
      store<usize>(rungAt(rung), end);
    }
    for (let site = 0; site < size; site++) {
      const record = this.records + RECORD * site, rung = load<usize>(record, RUNG_OFFSET) & ~DOWN;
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
    const kind = pickClass(total);
    const slot = load<usize>(rungAt(kind + 1)) - SLOT * (1 + indexOf(word, this.count(kind)));
    return <i32> ((load<usize>(slot) - this.records) / RECORD);
  }
}
