import { WEIGHT_BITS } from "../fields/shared";
import { rateOf } from "../math";
import { indexOf } from "../random";
import { the } from "../singleton";
import { energies, entries, first, linear, scaledBeta, size, spins } from "../state";
import { pickClass, sumClasses, WEIGHTS } from "./weighted_classes";
import { allocate, Vector, vector } from "../vector";

// Each site has a record of 4-byte words, so that its links share a cache line with its state:
// - at 0, the address of its slot in the sorted list;
// - at CLASS_OFFSET, the address of its ΔE class, with the bit NEGATIVE set for a spin of −1;
// - at SITE_OFFSET, `site << DEGREE_BITS | degree`;
// - from LINKS_OFFSET on, a link for each neighbour: the address of its record, with the bit
//   NEGATIVE set for a weight of −1.
const CLASS_OFFSET: usize = 4;
const SITE_OFFSET: usize = 8;
const LINKS_OFFSET: usize = 12;
const DEGREE_BITS = 8;
const DEGREE_MASK = 255;
const LINK: usize = 4;
const NEGATIVE: usize = 4;
const SLOT: usize = 4;

// ΔE class r has the cost 2r or 2r − 1, by the model's parity. Its entry in this table holds the
// address of the first slot with that cost or more. Entries are 8 bytes apart, which leaves the bit
// NEGATIVE of their addresses free.
const CLASS_BYTES: usize = 8;
const HIGHEST_CLASS = 32;
const CLASS_ZERO = memory.data(<i32> CLASS_BYTES * (2 * HIGHEST_CLASS + 2), 64) +
  CLASS_BYTES * HIGHEST_CLASS;

function classAt(index: i32): usize {
  return CLASS_ZERO + CLASS_BYTES * index;
}

/**
 * A fields class and a rate table in one, for couplings of ±1 and costs of one parity. All sites
 * lie in one list, sorted by ΔE, so each class is a range of it. A flip moves each neighbour to an
 * adjacent class, which takes one swap with the site at the boundary. Samplers only hand back what
 * `propose` gave them, so a spin is known by the address of its record, not by its site.
 */
@final
export class SortedSites {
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
      store<i32>(record, site << DEGREE_BITS | degree, SITE_OFFSET);
      // Records start at multiples of 8, which leaves the bit NEGATIVE free.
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
          this.records[entries[entry] >>> WEIGHT_BITS] | (<i8> entries[entry] < 0 ? NEGATIVE : 0),
        );
      }
    }
  }

  @inline
  get canPreview(): bool {
    return true;
  }

  /** The cost in a record's class word. Classes are 8 bytes and 2 units of cost apart. */
  @inline
  private costOf(word: usize): i32 {
    return (<i32> ((word & ~NEGATIVE) - CLASS_ZERO) >> 2) - this.parity;
  }

  @inline
  cost(record: i32, _replica: i32): i32 {
    return this.costOf(load<usize>(record, CLASS_OFFSET));
  }

  /**
   * Moves a site from the slot `gap` across a class boundary: up if `rises` is SLOT, and down if it
   * is 0. Returns its new slot, which the caller writes to its record.
   */
  @inline
  private step(record: usize, gap: usize, boundary: usize, rises: usize): usize {
    const slot = load<usize>(boundary) - rises, other = load<usize>(slot);
    store<usize>(boundary, slot + (rises ^ SLOT));
    store<usize>(gap, other);
    store<usize>(other, gap);
    store<usize>(slot, record);
    return slot;
  }

  /**
   * Flips a site if `commit` is set, and otherwise only reports the changes of cost to the
   * listener. Returns the site's cost before the flip.
   */
  @inline
  private visit<Listener>(record: usize, commit: bool): i32 {
    const own = load<usize>(record, CLASS_OFFSET), identity = load<u32>(record, SITE_OFFSET);
    const flipped = own ^ NEGATIVE, end = record + LINKS_OFFSET + LINK * (identity & DEGREE_MASK);
    if (commit) spins[identity >> DEGREE_BITS] = <i8> ((own & NEGATIVE) / 2 - 1);
    for (let link = record + LINKS_OFFSET; link < end; link += LINK) {
      const target = load<usize>(link), other = target & ~NEGATIVE;
      const word = load<usize>(other, CLASS_OFFSET);
      // A neighbour's cost rises if its bond becomes satisfied: weight × spin × spin = −1. `rises`
      // is then 4, and otherwise 0, so `4 * rises - CLASS_BYTES` is one class up or down without a
      // branch.
      const rises = (word ^ target ^ flipped) & NEGATIVE, moved = word + 4 * rises - CLASS_BYTES;
      if (commit) {
        const slot = this.step(other, load<usize>(other), (word & ~NEGATIVE) + 2 * rises, rises);
        store<usize>(other, slot);
        store<usize>(other, moved, CLASS_OFFSET);
      } else the<Listener>().changed<i32>(0, this.costOf(word), this.costOf(moved));
    }
    const cost = this.costOf(own);
    if (!commit) {
      the<Listener>().changed<i32>(0, cost, -cost);
      return cost;
    }
    // The site's own cost changes sign, so it crosses |cost| class boundaries, one at a time.
    const rises = <usize> (cost >> 31) & SLOT;
    let slot = load<usize>(record), boundary = (own & ~NEGATIVE) + 2 * rises;
    for (
      const last = boundary - CLASS_BYTES * cost;
      boundary != last;
      boundary += 4 * rises - CLASS_BYTES
    ) {
      slot = this.step(record, slot, boundary, rises);
    }
    store<usize>(record, slot);
    store<usize>(record, own - CLASS_BYTES * cost ^ NEGATIVE, CLASS_OFFSET);
    return cost;
  }

  @inline
  flip<Listener>(record: i32, _replica: i32): i32 {
    return this.visit<SortedSites>(record, true);
  }

  @inline
  preview<Listener>(record: i32): void {
    this.visit<Listener>(record, false);
  }

  @inline
  changed<T>(_spin: i32, _before: T, _after: T): void {}

  /** Sorts the sites by a counting sort, which leaves each class pointing at its first slot. */
  rebuild(): void {
    memory.fill(classAt(-HIGHEST_CLASS), 0, CLASS_BYTES * (2 * HIGHEST_CLASS + 2));
    let twiceEnergy: f64 = 0;
    for (let site = 0; site < size; site++) {
      let field = <i32> linear[site];
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        field += <i32> <i8> entries[entry] * spins[entries[entry] >>> WEIGHT_BITS];
      }
      twiceEnergy += <f64> spins[site] * (linear[site] + field);
      const start = classAt(1 - field * spins[site] >> 1);
      store<usize>(start, load<usize>(start) + SLOT);
      store<usize>(this.records[site], start | (spins[site] < 0 ? NEGATIVE : 0), CLASS_OFFSET);
    }
    energies[0] = twiceEnergy / 2;
    for (let index = -HIGHEST_CLASS, end = this.list; index <= HIGHEST_CLASS + 1; index++) {
      end += load<usize>(classAt(index));
      store<usize>(classAt(index), end);
    }
    for (let site = 0; site < size; site++) {
      const record = this.records[site], start = load<usize>(record, CLASS_OFFSET) & ~NEGATIVE;
      const slot = load<usize>(start) - SLOT;
      store<usize>(start, slot);
      store<usize>(slot, record);
      store<usize>(record, slot);
    }
  }

  fill<View>(): void {
    for (let classIndex = 0; classIndex < HIGHEST_CLASS; classIndex++) {
      WEIGHTS[classIndex] = rateOf(scaledBeta * (2 * classIndex - this.parity));
    }
  }

  @inline
  change<T>(_spin: i32, before: T, after: T): f64 {
    return WEIGHTS[max(after + 1, 0) >> 1] - WEIGHTS[max(before + 1, 0) >> 1];
  }

  /** The size of a rate class. Rate class 0 has all costs up to 0, and any other is a ΔE class. */
  @inline
  count(classIndex: i32): i32 {
    const begin = select(load<usize>(classAt(classIndex)), this.list, classIndex);
    return <i32> ((load<usize>(classAt(classIndex + 1)) - begin) / SLOT);
  }

  @inline
  total(): f64 {
    return sumClasses<SortedSites>(this.classes);
  }

  @inline
  bound(): f64 {
    return this.total();
  }

  @inline
  propose(total: f64, word: u64): i32 {
    // Classes 0 and 1 are the usual ones. Loading a member of both before the class is chosen takes
    // the load off the critical path.
    const downhill = this.member(0, word);
    const uphill = this.member(1, word);
    const classIndex = pickClass(total);
    return classIndex < 2 ? select(uphill, downhill, classIndex) : this.member(classIndex, word);
  }

  /** A random member of a rate class. If the class is empty, the result is arbitrary and unused. */
  @inline
  private member(classIndex: i32, word: u64): i32 {
    return load<i32>(
      load<usize>(classAt(classIndex + 1)) - SLOT * (1 + indexOf(word, this.count(classIndex))),
    );
  }
}
