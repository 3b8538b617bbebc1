// A "partners" class knows the field on a line: meanField(site), startField(site), and
// addKinks(site, ends, count), which notes in `pulls` and `shifts` what the partners' kinks add.
// It hears of each flip(site) of a spin at time 0, and that a site was visited(site, kinksBefore).
import { Nobody } from "../fields/shared";
import { create, the } from "../singleton";
import { entries, first, linear, size, spins, weights } from "../state";
import { Vector, vectorAt } from "../vector";
import { Dips } from "./dips";
import { kinkCounts, kinksOf, means } from "./lines";
import { pulls, segmentAt, shifts } from "./segments";

/** Each kink of a partner shifts the field for the rest of its segment, and for all later ones. */
function noteKinks(partner: i32, weight: f64, ends: Vector<f64>): void {
  const kinks = kinksOf(partner), count = kinkCounts[partner];
  let shift = -2 * weight * <f64> spins[partner], at = 0;
  for (let kink = 0; kink < count; kink++) {
    const time = kinks[kink];
    at = segmentAt(ends, at, time);
    pulls[at] += shift * (ends[at] - time);
    shifts[at] += shift;
    shift = -shift;
  }
}

/** Neighbour lists. Nothing is cached. */
@final
export class SparsePartners {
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
      noteKinks(entries[entry], vectorAt<f64>(weights)[entry], ends);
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

/** Up to this many segments, a pass over the dips for each beats looking for every kink's segment. */
const FEW_SEGMENTS = 16;

/** A matrix, which caches the fields at time 0. Only the dips of other lines add to those. */
@final
export class DensePartners<Matrix> {
  constructor() {
    create<Matrix>();
    create<Dips>();
  }

  @inline
  meanField(site: i32): f64 {
    const dips = the<Dips>(), sites = dips.sites;
    let field = this.startField(site);
    for (let dip = dips.head, tail = dips.tail; dip < tail; dip++) {
      field += the<Matrix>().weight(site, sites[dip]) * dips.area(dip);
    }
    return field;
  }

  @inline
  startField(site: i32): f64 {
    return the<Matrix>().cost(site, 0) * -<f64> spins[site];
  }

  addKinks(site: i32, ends: Vector<f64>, count: i32): void {
    const matrix = the<Matrix>(), dips = the<Dips>(), sites = dips.sites;
    if (count > FEW_SEGMENTS) {
      for (let other = 0; other < size; other++) noteKinks(other, matrix.weight(site, other), ends);
      return;
    }
    for (let dip = dips.head, tail = dips.tail; dip < tail; dip++) {
      dips.weigh(dip, matrix.weight(site, sites[dip]));
    }
    let before: f64 = 0;
    for (let at = 0; at < count; at++) {
      const area = dips.areaBefore(ends[at]);
      pulls[at] = area - before;
      before = area;
    }
  }

  @inline
  flip(site: i32): void {
    the<Matrix>().flip<Nobody>(site, 0);
  }

  @inline
  visited(site: i32, kinksBefore: i32): void {
    the<Dips>().head += kinksBefore / 2;
    the<Dips>().push(site);
  }

  rebuild(): void {
    the<Matrix>().rebuild();
    the<Dips>().head = the<Dips>().tail;
    for (let site = 0; site < size; site++) the<Dips>().push(site);
  }
}
