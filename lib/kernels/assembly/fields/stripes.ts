import { entries, first, linear, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";

const LANES = 16;

/**
 * Counts the energy of fields and pairs afresh. Pairs of one weight that lie side by side, as
 * (i, j), (i + 1, j + 1), …, form a stripe and are compared as two vectors. A lattice is all stripes.
 */
@final
export class Stripes {
  /** Each stripe's first two sites, its weight, and a bit for each of its pairs. */
  private lows: Vector<i32> = vector<i32>(first[size] / 2);
  private highs: Vector<i32> = vector<i32>(first[size] / 2);
  private couplings: Vector<f64> = vector<f64>(first[size] / 2);
  private masks: Vector<u16> = vector<u16>(first[size] / 2);
  private count: i32;
  private allAligned: f64;
  private hasFields: bool;

  constructor() {
    // By the distance between its two sites, the latest stripe.
    const latest = vector<i32>(size);
    for (let site = 0; site < size; site++) {
      if (linear[site] != 0) this.hasFields = true;
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const distance = entries[entry] - site, weight = vectorAt<f64>(weights)[entry];
        if (distance < 0) continue;
        let stripe = latest[distance] - 1;
        if (stripe < 0 || site - this.lows[stripe] >= LANES || this.couplings[stripe] != weight) {
          stripe = this.count++;
          latest[distance] = stripe + 1;
          this.lows[stripe] = site;
          this.highs[stripe] = site + distance;
          this.couplings[stripe] = weight;
        }
        this.masks[stripe] |= <u16> 1 << <u16> (site - this.lows[stripe]);
        this.allAligned += weight;
      }
    }
  }

  energy(): f64 {
    const values = spins;
    let opposed: f64 = 0, fields: f64 = 0;
    for (let stripe = 0, count = this.count; stripe < count; stripe++) {
      const low = v128.load(values.address(this.lows[stripe]));
      const differing = i8x16.bitmask(v128.xor(low, v128.load(values.address(this.highs[stripe]))));
      opposed += this.couplings[stripe] * popcnt(differing & this.masks[stripe]);
    }
    if (this.hasFields) {
      for (let site = 0; site < size; site++) fields += linear[site] * values[site];
    }
    return this.allAligned - 2 * opposed + fields;
  }
}
