import { bits } from "../random";
import { majority, reaches } from "../tempering/bit_counter";
import { create, the } from "../singleton";
import { entries, first, size, weights } from "../state";
import { vectorAt } from "../vector";
import { Annealer } from "./annealer";
import { LANES, STRETCH, Thresholds } from "./thresholds";

/** The reads in which the bond of an entry is violated. */
function violated(entry: usize, part: usize, spin: v128): v128 {
  return v128.xor(spin, v128.load(load<usize>(entry + 4 * part)));
}

function parity(a: v128, b: v128, c: v128): v128 {
  return v128.xor(v128.xor(a, b), c);
}

/**
 * 128 reads, one to a bit, which share each random number. A site has a vector of its spins and one
 * of their opposites, and a bond is an entry for the one that the site should equal. Entries come
 * as 6 and then in fours, and `weights` counts those of a site that are no padding.
 */
@final
export class BitAnnealer extends Annealer {
  constructor() {
    super(32 * (size + 1));
    create<Thresholds<f32>>();
    for (let entry = 0; entry < first[size]; entry++) {
      entries[entry] = <i32> this.spins.address(16 * entries[entry]);
    }
  }

  seed(): void {
    the<Thresholds<f32>>().renewAll();
    for (let site = 0; site < size; site++) {
      v128.store(this.spins.address(32 * site), i64x2(bits(), bits()));
    }
  }

  rebuild(): void {
    for (let site = 0; site <= size; site++) {
      const address = this.spins.address(32 * site);
      v128.store(address, v128.not(v128.load(address)), 16);
    }
  }

  sweep(scale: f64): bool {
    const reach = <f32> min(1 / scale, 1e6), bias = scale == Infinity ? 2 : 1;
    const degrees = vectorAt<u8>(weights), none = i32x4.splat(0);
    let flipped = none, entry = entries.address(0), address = this.spins.address(0);
    for (let site = 0; site < size;) {
      const stop = min(site + STRETCH, size);
      let draw = the<Thresholds<f32>>().take((stop - site + LANES - 1) / LANES);
      for (; site < stop; site++, draw += 4, address += 32) {
        // A flip costs degree − 2 × violated, and the draw pays for so much.
        const degree = <i32> degrees[site], paid = <i32> (load<f32>(draw) * reach);
        const least = max(0, degree - paid + bias >> 1), spin = v128.load(address);
        const a = violated(entry, 0, spin), b = violated(entry, 1, spin);
        const c = violated(entry, 2, spin), d = violated(entry, 3, spin);
        const e = violated(entry, 4, spin), f = violated(entry, 5, spin);
        const left = parity(a, b, c), right = parity(d, e, f);
        const x = majority(a, b, c), y = majority(d, e, f), z = v128.and(left, right);
        let p0 = v128.xor(left, right), p1 = parity(x, y, z), p2 = majority(x, y, z);
        let p3 = none, p4 = none, p5 = none, p6 = none, p7 = none;
        entry += 24;
        for (let counted = 6; counted < degree; counted += 4, entry += 16) {
          const a = violated(entry, 0, spin), b = violated(entry, 1, spin);
          const c = violated(entry, 2, spin), d = violated(entry, 3, spin);
          const half = parity(a, b, p0), x = majority(a, b, p0), y = majority(c, d, half);
          const c2 = majority(x, y, p1), c3 = v128.and(p2, c2), c4 = v128.and(p3, c3);
          p0 = parity(c, d, half);
          p1 = parity(x, y, p1);
          p2 = v128.xor(p2, c2);
          p3 = v128.xor(p3, c3);
          if (counted < 12) continue;
          const c5 = v128.and(p4, c4), c6 = v128.and(p5, c5);
          p7 = v128.xor(p7, v128.and(p6, c6));
          p6 = v128.xor(p6, c6);
          p5 = v128.xor(p5, c5);
          p4 = v128.xor(p4, c4);
        }
        let flips = v128.or(p0, i32x4.splat((least & 1) - 1));
        flips = reaches(p2, least >> 2, reaches(p1, least >> 1, flips));
        if (degree > 6) flips = reaches(p3, least >> 3, flips);
        if (degree > 14) {
          flips = reaches(p5, least >> 5, reaches(p4, least >> 4, flips));
          flips = reaches(p7, least >> 7, reaches(p6, least >> 6, flips));
        }
        const turned = v128.xor(spin, flips);
        v128.store(address, turned);
        v128.store(address, v128.not(turned), 16);
        flipped = v128.or(flipped, flips);
      }
    }
    return v128.any_true(flipped);
  }
}
