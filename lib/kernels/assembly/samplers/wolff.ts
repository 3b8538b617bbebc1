import { boltzmann, rateOf } from "../math";
import { below, uniform } from "../random";
import { entries, first, linear, scaledBeta, size, spins, weights } from "../state";
import { vectorAt } from "../vector";
import { ClusterGrowth } from "./cluster_growth";

/** The marks of a site's two codes, as one little-endian u16. */
const ONLY_UP = 0x0001, ONLY_DOWN = 0x0100;

/**
 * The kernel of lib/samplers/wolff.ts. A code's mark is 1 if the site has that spin and is outside
 * the cluster.
 */
@final
export class Wolff extends ClusterGrowth {
  private hasFields: bool;

  constructor() {
    super();
    for (let site = 0; site < size; site++) if (linear[site] != 0) this.hasFields = true;
  }

  @inline
  joins(mark: i32, _originMark: i32): i32 {
    return mark;
  }

  @inline
  markAfter(_mark: i32, _joins: i32): i32 {
    return 0;
  }

  rebuild(): void {
    for (let site = 0; site < size; site++) this.setSpin(site, spins[site]);
    this.seedStreams();
  }

  tune(): void {
    this.tuneBonds(2 * scaledBeta);
  }

  @inline
  private setSpin(site: i32, spin: i32): void {
    spins[site] = <i8> spin;
    store<u16>(this.marks.address(2 * this.groups[site]), spin > 0 ? ONLY_UP : ONLY_DOWN);
  }

  /**
   * Tries to flip one cluster. Returns its size, negated if the fields make Metropolis reject it.
   */
  attempt(): i32 {
    const origin = below(size);
    const count = this.fillMembers<Wolff>(2 * this.groups[origin] + <i32> (spins[origin] < 0));
    const members = this.members, owners = this.owners, marks = this.marks, values = spins;
    let flips = 1;
    if (this.hasFields) {
      let energy: f64 = 0;
      for (let k = 0; k < count; k++) {
        const site = owners[members[k] >> 1];
        energy += linear[site] * values[site];
      }
      flips = <i32> (uniform() < rateOf(-2 * scaledBeta * energy));
    }
    for (let k = 0; k < count; k++) {
      const code = members[k] ^ flips;
      marks[code] = 1;
      values[owners[code >> 1]] = <i8> (1 - 2 * (code & 1));
    }
    return flips ? count : -count;
  }

  /** The heat-bath on the sites from `from` up to `to`. Returns how many spins flipped. */
  sweep(from: i32, to: i32): i32 {
    let flipped = 0;
    for (let site = from; site < to; site++) {
      let field = linear[site];
      for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
        field += vectorAt<f64>(weights)[entry] * spins[entries[entry]];
      }
      const spin = 2 * <i32> (uniform() * (1 + boltzmann(-2 * scaledBeta * field)) < 1) - 1;
      flipped += <i32> (spin != spins[site]);
      this.setSpin(site, spin);
    }
    return flipped;
  }
}
