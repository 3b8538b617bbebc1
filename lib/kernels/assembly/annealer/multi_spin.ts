import { bits } from "../random";
import { majority, reaches } from "../tempering/bit_counter";
import { create, the } from "../singleton";
import { entries, first, size, weights } from "../state";
import { vectorAt } from "../vector";
import { Annealer } from "./annealer";
import { ExponentialPool } from "./exponential_pool";
import { LANES, SITES_PER_BLOCK, VECTOR_BYTES } from "./layout";

/** A site is stored as a vector of its spins, followed by a vector of their opposites. */
const SITE_BYTES = 2 * VECTOR_BYTES, OPPOSITES_OFFSET = VECTOR_BYTES;
/** An entry is the address of a vector of spins. */
const ENTRY_BYTES = 4;
/** `multiSpinArrays` pads a site's entries to one first group and whole later groups. */
const FIRST_GROUP = 6, LATER_GROUP = 4;
const VARIATE_BYTES = 4;

/** Has a bit set for each read in which bond number `bond` after `entry` is violated. */
function violated(entry: usize, bond: usize, spin: v128): v128 {
  return v128.xor(spin, v128.load(load<usize>(entry + ENTRY_BYTES * bond)));
}

/** The sum bit of a full adder, whose carry is `majority`. */
function parity(a: v128, b: v128, c: v128): v128 {
  return v128.xor(v128.xor(a, b), c);
}

/**
 * Multi-spin coding: 128 reads, one in each bit of a vector, where a set bit is spin −1. All reads
 * share each random number, so they are correlated, but each alone is a Metropolis chain.
 *
 * All bonds have the same strength. A bond's entry points at the vector that the site equals when
 * the bond is satisfied: its partner's spins, or their opposites. `weights` holds each site's
 * degree, which is the number of its entries that are not padding.
 */
@final
export class MultiSpinAnnealer extends Annealer {
  constructor() {
    super(SITE_BYTES * (size + 1));
    create<ExponentialPool<f32>>();
    // Replaces the index of each entry's vector by its address, which saves work in the sweep.
    for (let entry = 0; entry < first[size]; entry++) {
      entries[entry] = <i32> this.spins.address(VECTOR_BYTES * entries[entry]);
    }
  }

  seed(): void {
    the<ExponentialPool<f32>>().redrawAll();
    for (let site = 0; site < size; site++) {
      v128.store(this.spins.address(SITE_BYTES * site), i64x2(bits(), bits()));
    }
  }

  rebuild(): void {
    for (let site = 0; site <= size; site++) {
      const address = this.spins.address(SITE_BYTES * site);
      v128.store(address, v128.not(v128.load(address)), OPPOSITES_OFFSET);
    }
  }

  sweep(scaledBeta: f64): bool {
    // A bias of 1 rounds the halving below upwards. A bias of 2 also rejects flips of zero cost.
    const temperature = <f32> min(1 / scaledBeta, 1e6), bias = scaledBeta == Infinity ? 2 : 1;
    const degrees = vectorAt<u8>(weights), none = i32x4.splat(0);
    let flipped = none, entry = entries.address(0), address = this.spins.address(0);
    for (let site = 0; site < size;) {
      const stop = min(site + SITES_PER_BLOCK, size);
      let variate = the<ExponentialPool<f32>>().take((stop - site + LANES - 1) / LANES);
      for (; site < stop; site++, variate += VARIATE_BYTES, address += SITE_BYTES) {
        // A flip costs degree − 2 × violated bonds. That is an integer, so truncating the
        // acceptance threshold changes nothing. A read flips if at least `minViolated` bonds are
        // violated.
        const degree = <i32> degrees[site], threshold = <i32> (load<f32>(variate) * temperature);
        const minViolated = max(0, degree - threshold + bias >> 1), spin = v128.load(address);
        const a = violated(entry, 0, spin), b = violated(entry, 1, spin);
        const c = violated(entry, 2, spin), d = violated(entry, 3, spin);
        const e = violated(entry, 4, spin), f = violated(entry, 5, spin);
        // Bit-sliced adders count the violated bonds. Plane pk holds bit k of all 128 counts.
        const left = parity(a, b, c), right = parity(d, e, f);
        const x = majority(a, b, c), y = majority(d, e, f), z = v128.and(left, right);
        let p0 = v128.xor(left, right), p1 = parity(x, y, z), p2 = majority(x, y, z);
        let p3 = none, p4 = none, p5 = none, p6 = none, p7 = none;
        entry += FIRST_GROUP * ENTRY_BYTES;
        for (
          let counted = FIRST_GROUP;
          counted < degree;
          counted += LATER_GROUP, entry += LATER_GROUP * ENTRY_BYTES
        ) {
          const a = violated(entry, 0, spin), b = violated(entry, 1, spin);
          const c = violated(entry, 2, spin), d = violated(entry, 3, spin);
          const half = parity(a, b, p0), x = majority(a, b, p0), y = majority(c, d, half);
          const c2 = majority(x, y, p1), c3 = v128.and(p2, c2), c4 = v128.and(p3, c3);
          p0 = parity(c, d, half);
          p1 = parity(x, y, p1);
          p2 = v128.xor(p2, c2);
          p3 = v128.xor(p3, c3);
          // So far the count is at most 14, so nothing carries beyond p3.
          if (counted < 12) continue;
          const c5 = v128.and(p4, c4), c6 = v128.and(p5, c5);
          p7 = v128.xor(p7, v128.and(p6, c6));
          p6 = v128.xor(p6, c6);
          p5 = v128.xor(p5, c5);
          p4 = v128.xor(p4, c4);
        }
        // Tests count ≥ minViolated from the lowest bit up, on the planes that the degree can fill.
        let flips = v128.or(p0, i32x4.splat((minViolated & 1) - 1));
        flips = reaches(p2, minViolated >> 2, reaches(p1, minViolated >> 1, flips));
        if (degree > 6) flips = reaches(p3, minViolated >> 3, flips);
        if (degree > 14) {
          flips = reaches(p5, minViolated >> 5, reaches(p4, minViolated >> 4, flips));
          flips = reaches(p7, minViolated >> 7, reaches(p6, minViolated >> 6, flips));
        }
        const updated = v128.xor(spin, flips);
        v128.store(address, updated);
        v128.store(address, v128.not(updated), OPPOSITES_OFFSET);
        flipped = v128.or(flipped, flips);
      }
    }
    return v128.any_true(flipped);
  }
}
