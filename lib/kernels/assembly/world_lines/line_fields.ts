// A "line fields" class gives the local field on a world line. It has:
// - meanField(site), the time average, and startField(site), the value at time 0;
// - addKinks(site, ends, count), which adds the effect of the neighbours' kinks on each segment to
//   `fieldIntegrals` and `fieldJumps`;
// - flip(site), which flips a spin at time 0;
// - visited(site, kinksBefore), which must follow each update of a line.
import { NoListener } from "../fields/shared";
import { create, the } from "../singleton";
import { entries, first, linear, size, spins, weights } from "../state";
import { Vector, vectorAt } from "../vector";
import { KinkPairs } from "./kink_pairs";
import { kinkCounts, kinksOf, means } from "./lines";
import { fieldIntegrals, fieldJumps, segmentAt } from "./segments";

/** Each kink of a neighbour changes the field for the rest of its segment and all later ones. */
function addKinksOf(neighbor: i32, weight: f64, ends: Vector<f64>): void {
  const kinks = kinksOf(neighbor), count = kinkCounts[neighbor];
  let jump = -2 * weight * <f64> spins[neighbor], at = 0;
  for (let kink = 0; kink < count; kink++) {
    const time = kinks[kink];
    at = segmentAt(ends, at, time);
    fieldIntegrals[at] += jump * (ends[at] - time);
    fieldJumps[at] += jump;
    jump = -jump;
  }
}

/** Sums the field over the neighbour list each time, and caches nothing. */
@final
export class SparseLineFields {
  @inline
  private fieldOf<T>(site: i32, values: Vector<T>): f64 {
    let field = linear[site];
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      field += vectorAt<f64>(weights)[entry] * <f64> values[entries[entry]];
    }
    return field;
  }

  @inline
  meanField(site: i32): f64 {
    return this.fieldOf<f64>(site, means);
  }

  @inline
  startField(site: i32): f64 {
    return this.fieldOf<i8>(site, spins);
  }

  addKinks(site: i32, ends: Vector<f64>, _count: i32): void {
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      addKinksOf(entries[entry], vectorAt<f64>(weights)[entry], ends);
    }
  }

  @inline
  flip(site: i32): void {
    spins[site] = -spins[site];
  }

  @inline
  visited(_site: i32, _kinksBefore: i32): void {}

  rebuild(): void {}
}

/**
 * Up to this many segments, one pass over the kink pairs for each segment is faster than finding
 * the segment of every kink.
 */
const FEW_SEGMENTS = 16;

/** For a dense model. The matrix caches the fields at time 0, and kink pairs add the rest. */
@final
export class DenseLineFields<Matrix> {
  constructor() {
    create<Matrix>();
    create<KinkPairs>();
  }

  @inline
  meanField(site: i32): f64 {
    const pairs = the<KinkPairs>(), sites = pairs.sites;
    let field = this.startField(site);
    for (let pair = pairs.head, tail = pairs.tail; pair < tail; pair++) {
      field += the<Matrix>().weight(site, sites[pair]) * pairs.integral(pair);
    }
    return field;
  }

  @inline
  startField(site: i32): f64 {
    return the<Matrix>().cost(site, 0) * -<f64> spins[site];
  }

  addKinks(site: i32, ends: Vector<f64>, count: i32): void {
    const matrix = the<Matrix>(), pairs = the<KinkPairs>(), sites = pairs.sites;
    if (count > FEW_SEGMENTS) {
      for (let other = 0; other < size; other++) {
        addKinksOf(other, matrix.weight(site, other), ends);
      }
      return;
    }
    for (let pair = pairs.head, tail = pairs.tail; pair < tail; pair++) {
      pairs.setCoupling(pair, matrix.weight(site, sites[pair]));
    }
    let before: f64 = 0;
    for (let at = 0; at < count; at++) {
      const integral = pairs.integralBefore(ends[at]);
      fieldIntegrals[at] = integral - before;
      before = integral;
    }
  }

  @inline
  flip(site: i32): void {
    the<Matrix>().flip<NoListener>(site, 0);
  }

  @inline
  visited(site: i32, kinksBefore: i32): void {
    the<KinkPairs>().head += kinksBefore / 2;
    the<KinkPairs>().push(site);
  }

  rebuild(): void {
    the<Matrix>().rebuild();
    the<KinkPairs>().head = the<KinkPairs>().tail;
    for (let site = 0; site < size; site++) the<KinkPairs>().push(site);
  }
}
