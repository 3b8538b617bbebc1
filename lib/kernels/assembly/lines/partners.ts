// A "partners" class knows the field on a line:
//   meanField(site), startField(site), and addKinks(site, ends), which notes how it shifts in time.
// It hears of changes through flip(site), for the spin at time 0, and reshaped(site).
import { Nobody } from "../fields/shared";
import { create, the } from "../singleton";
import { entries, first, linear, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { kinkCounts, kinksOf, means } from "./lines";
import { pulls, shifts } from "./segments";

/** Each kink of a partner shifts the field for the rest of its segment, and for all later ones. */
function noteKinks(partner: i32, weight: f64, ends: Vector<f64>): void {
  const kinks = kinksOf(partner), count = kinkCounts[partner];
  let shift = -2 * weight * <f64> spins[partner], at = 0;
  for (let kink = 0; kink < count; kink++) {
    const time = kinks[kink];
    while (ends[at] < time) at++;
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

  addKinks(site: i32, ends: Vector<f64>): void {
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      noteKinks(entries[entry], vectorAt<f64>(weights)[entry], ends);
    }
  }

  @inline
  flip(site: i32): void {
    spins[site] = -spins[site];
  }

  @inline
  reshaped(_site: i32): void {}

  rebuild(): void {}
}

/** A matrix, which caches the fields at time 0. Only the lines that have kinks are looked at. */
@final
export class DensePartners<Matrix> {
  /** The sites whose lines have kinks, and how far each one's mean is from its spin at time 0. */
  private bent: Vector<i32> = vector<i32>(size);
  private excess: Vector<f64> = vector<f64>(size);
  private count: i32;
  /** Each site's place in that list, or −1. */
  private places: Vector<i32> = vector<i32>(size);

  constructor() {
    create<Matrix>();
  }

  @inline
  meanField(site: i32): f64 {
    const bent = this.bent, excess = this.excess;
    let field = this.startField(site);
    for (let place = 0, count = this.count; place < count; place++) {
      field += the<Matrix>().weight(site, bent[place]) * excess[place];
    }
    return field;
  }

  @inline
  startField(site: i32): f64 {
    return the<Matrix>().cost(site, 0) * -<f64> spins[site];
  }

  addKinks(site: i32, ends: Vector<f64>): void {
    for (let place = 0; place < this.count; place++) {
      const partner = this.bent[place];
      noteKinks(partner, the<Matrix>().weight(site, partner), ends);
    }
  }

  @inline
  flip(site: i32): void {
    the<Matrix>().flip<Nobody>(site, 0);
  }

  reshaped(site: i32): void {
    let place = this.places[site];
    if (kinkCounts[site] > 0) {
      if (place < 0) place = this.count++;
      this.places[site] = place;
      this.bent[place] = site;
      this.excess[place] = means[site] - <f64> spins[site];
    } else if (place >= 0) {
      const last = --this.count;
      this.bent[place] = this.bent[last];
      this.excess[place] = this.excess[last];
      this.places[this.bent[place]] = place;
      this.places[site] = -1;
    }
  }

  rebuild(): void {
    the<Matrix>().rebuild();
    this.count = 0;
    for (let site = 0; site < size; site++) {
      this.places[site] = -1;
      this.reshaped(site);
    }
  }
}
