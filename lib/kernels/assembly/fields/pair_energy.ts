import { entries, first, linear, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";

const LANES = 16;

/**
 * Computes the energy of a pairwise model from scratch. Bonds of equal weight along a diagonal of
 * the coupling matrix, (i, j), (i + 1, j + 1), …, form a run of up to 16, whose spins are compared
 * in one SIMD operation. On a uniform lattice, nearly all bonds lie in long runs.
 */
@final
export class PairEnergy {
  /** For each run: the two sites of its first bond, its weight, and a bit for each of its bonds. */
  private lows: Vector<i32> = vector<i32>(first[size] / 2);
  private highs: Vector<i32> = vector<i32>(first[size] / 2);
  private couplings: Vector<f64> = vector<f64>(first[size] / 2);
  private masks: Vector<u16> = vector<u16>(first[size] / 2);
  private count: i32;
  /**
   * The energy of the bonds when all spins are equal. Each opposed bond takes off twice its weight.
   */
  private allAligned: f64;
  private hasFields: bool;

  constructor() {
    // For each diagonal j − i, the number of its latest run plus 1, or 0 if it has none yet.
    const latest = vector<i32>(size);
    for (let site = 0; site < size; site++) {
      if (changetype<usize>(linear) != 0 && linear[site] != 0) this.hasFields = true;
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const distance = entries[entry] - site, weight = vectorAt<f64>(weights)[entry];
        if (distance < 0) continue;
        let run = latest[distance] - 1;
        if (run < 0 || site - this.lows[run] >= LANES || this.couplings[run] != weight) {
          run = this.count++;
          latest[distance] = run + 1;
          this.lows[run] = site;
          this.highs[run] = site + distance;
          this.couplings[run] = weight;
        }
        this.masks[run] |= <u16> 1 << <u16> (site - this.lows[run]);
        this.allAligned += weight;
      }
    }
  }

  /** The total weight of the bonds whose two variables differ. */
  @inline
  private unequalWeight(): f64 {
    const values = spins;
    let sum: f64 = 0;
    for (let run = 0, count = this.count; run < count; run++) {
      const low = v128.load(values.address(this.lows[run]));
      const equal = i8x16.bitmask(i8x16.eq(low, v128.load(values.address(this.highs[run]))));
      sum += this.couplings[run] * popcnt(~equal & this.masks[run]);
    }
    return sum;
  }

  /** The energy of the bonds, if the variables are Potts variables. */
  equalWeight(): f64 {
    return this.allAligned - this.unequalWeight();
  }

  energy(): f64 {
    const values = spins;
    let fields: f64 = 0;
    if (this.hasFields) {
      for (let site = 0; site < size; site++) fields += linear[site] * values[site];
    }
    return this.allAligned - 2 * this.unequalWeight() + fields;
  }
}
