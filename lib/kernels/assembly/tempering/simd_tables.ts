// The model as simd.ts reads it: in the order of a sweep, and both in floats and in rough integers.
import { entries, first, linear, size, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { unit } from "./replicas";
import { SITES_AHEAD } from "./thresholds";
import { visitingOrder } from "./visiting_order";

/** Shifting a lane left by this brings the second copy's spin to the top bit. */
export const SECOND_COPY = 16;
/**
 * The largest local field as a 16-bit integer. The rest of the range is room for rounding errors.
 */
export const ROUGH_UNIT: f64 = 30000, ROUGH_ROOM: f64 = 2000;

/** A 16-bit integer in both halves of a lane. */
export function inBothCopies(value: i32): i32 {
  return value << SECOND_COPY | value & 0xffff;
}

/** What a sweep reads of one site. It takes the room of a vector. */
@unmanaged
export class Visit {
  site: i32;
  field: f32;
  /** The rough local field when all its neighbours are up, in both halves. */
  roughField: i32;
  /** Where the site's bond pairs end, in bytes from the first pair of all. */
  end: u32;
}
/** The lanes of those members, when a visit is loaded as one vector. */
export const SITE: u8 = 0, ROUGH_FIELD: u8 = 2, END: u8 = 3;

/** A field or a bond, for the energy. A field has its site twice. */
@unmanaged
export class Term {
  site: i32;
  other: i32;
  weight: f64;
}

@final
export class SimdTables {
  visits: Vector<v128> = vector<v128>(size);
  /**
   * Two bonds in each vector: the byte offsets of the two neighbours' spins, then the two weights.
   */
  bondPairs: Vector<v128> = vector<v128>((first[size] + size) / 2);
  /** The same, with what the rough field loses when a neighbour is down in place of a weight. */
  roughPairs: Vector<v128> = vector<v128>((first[size] + size) / 2);
  /** The most by which a rough field can differ from the one in single precision. */
  roughError: f64;
  terms: Vector<v128> = vector<v128>(first[size] / 2 + size);
  termCount: i32;

  constructor() {
    const order = visitingOrder(SITES_AHEAD);
    for (let k = 0, end: u32 = 0; k < size; k++) end = this.addVisit(k, order[k], end);
    for (let site = 0; site < size; site++) {
      if (linear[site] != 0) this.addTerm(site, site, linear[site]);
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const neighbor = entries[entry];
        if (neighbor > site) this.addTerm(site, neighbor, vectorAt<f64>(weights)[entry]);
      }
    }
  }

  /** Lays out a site's visit, with its bond pairs from `end` on. Returns where those end. */
  private addVisit(k: i32, site: i32, end: u32): u32 {
    const visit = changetype<Visit>(this.visits.address(k)), field = linear[site] / unit;
    // Each sum in single precision may be off by this much too.
    const perSum = ROUGH_UNIT * <f64> f32.EPSILON;
    let roughField = nearest(ROUGH_UNIT * field), error = abs(roughField - ROUGH_UNIT * field);
    for (let entry = first[site]; entry < first[site + 1]; entry++) {
      const place = entry - first[site] & 1, weight = vectorAt<f64>(weights)[entry] / unit;
      const pair = this.bondPairs.address(0) + end, roughPair = this.roughPairs.address(0) + end;
      const rough = nearest(ROUGH_UNIT * weight);
      vectorAt<i32>(pair)[place] = vectorAt<i32>(roughPair)[place] = 16 * entries[entry];
      vectorAt<f32>(pair)[2 + place] = <f32> weight;
      // The integers wrap around, which does no harm since the whole sum is in range.
      vectorAt<i32>(roughPair)[2 + place] = inBothCopies(2 * <i32> rough);
      roughField += rough;
      error += abs(rough - ROUGH_UNIT * weight) + perSum;
      if (place == 1 || entry + 1 == first[site + 1]) end += 16;
    }
    visit.site = site;
    visit.field = <f32> field;
    visit.roughField = inBothCopies(<i32> roughField);
    visit.end = end;
    this.roughError = max(this.roughError, error);
    return end;
  }

  private addTerm(site: i32, other: i32, weight: f64): void {
    const term = changetype<Term>(this.terms.address(this.termCount++));
    term.site = site;
    term.other = other;
    term.weight = weight;
  }

  /** Where the bond pairs of a visit begin. */
  @inline
  startOf(k: i32): usize {
    return k > 0 ? changetype<Visit>(this.visits.address(k - 1)).end : 0;
  }
}
