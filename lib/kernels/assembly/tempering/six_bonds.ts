// The sweep of multi_spin.ts for a graph in which no site has more than six bonds, as on all the
// lattices of up to three dimensions. It has no inner loop and no branch.
import { entries, first, size, weights } from "../state";
import { allocate, Vector, vectorAt } from "../vector";
import { visitingOrder } from "./visiting_order";

const BONDS = 6;
/** The table takes 128 bytes for each site, so a larger graph does without. */
const MOST_SITES = 1 << 20;
const SITES_PER_BLOCK = 512;

/**
 * What a sweep reads of one site. A missing bond leads to the site itself, and is never violated.
 */
@unmanaged
export class Site {
  sign0: v128;
  sign1: v128;
  sign2: v128;
  sign3: v128;
  sign4: v128;
  sign5: v128;
  /** Each has the byte offsets of two neighbours' spins. */
  neighbors01: u64;
  neighbors23: u64;
  neighbors45: u64;
  index: i32;
}
const SITE_BYTES: usize = 128;

export function suitsSixBonds(): bool {
  for (let site = 0; site < size; site++) if (first[site + 1] - first[site] > BONDS) return false;
  return size <= MOST_SITES;
}

/** The majority of three bits, where `ab` is the XOR of the first two. It is their sum's carry. */
function carryOf(a: v128, ab: v128, c: v128): v128 {
  return v128.xor(a, v128.and(ab, v128.xor(a, c)));
}

/** All ones where that binary digit of each lane is 1. */
function digitOf(lanes: v128, digit: i32): v128 {
  return i32x4.shr_s(i32x4.shl(lanes, 31 - digit), 31);
}

/** The spin after an attempt. XOR with the spin turns each of `a` to `f` into a violated bond. */
function attempted(
  spin: v128,
  quota: v128,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  e: v128,
  f: v128,
): v128 {
  // Negating the three bits of an adder negates its sum and its carry, so the spin can come last.
  const ab = v128.xor(a, b), de = v128.xor(d, e);
  const sum = v128.xor(v128.xor(ab, c), spin), otherSum = v128.xor(v128.xor(de, f), spin);
  const carry = v128.xor(carryOf(a, ab, c), spin), otherCarry = v128.xor(carryOf(d, de, f), spin);
  const carries = v128.xor(carry, otherCarry), lastCarry = v128.and(sum, otherSum);
  const ones = v128.xor(sum, otherSum), twos = v128.xor(carries, lastCarry);
  const fours = carryOf(carry, carries, lastCarry);
  // The count reaches the quota if count + (7 − quota) + 1 carries out of three digits.
  const rest = v128.not(quota), intoTwos = v128.or(ones, digitOf(rest, 0));
  const intoFours = carryOf(twos, v128.xor(twos, digitOf(rest, 1)), intoTwos);
  return v128.xor(spin, carryOf(fours, v128.xor(fours, digitOf(rest, 2)), intoFours));
}

/** A coupling's sign times the spin that lies `offset` bytes into a copy. */
function bond(sign: v128, copy: usize, offset: u64): v128 {
  return v128.xor(sign, v128.load(copy + <usize> offset));
}

@final
export class SixBonds {
  private sites: usize = allocate(<f64> SITE_BYTES * <f64> size);

  constructor() {
    const order = visitingOrder(SITES_PER_BLOCK);
    for (let k = 0; k < size; k++) {
      const site = order[k], at = this.sites + SITE_BYTES * <usize> k;
      const offsets = vectorAt<i32>(at + offsetof<Site>("neighbors01"));
      changetype<Site>(at).index = site;
      for (let slot = 0; slot < BONDS; slot++) {
        const entry = first[site] + slot, exists = entry < first[site + 1];
        offsets[slot] = 16 * (exists ? entries[entry] : site);
        if (exists) vectorAt<v128>(at)[slot] = vectorAt<v128>(weights)[entry];
      }
    }
  }

  /** One sweep of both copies, which share the loads of the table. The second follows the first. */
  advance(spins: Vector<v128>, quotas: Vector<i32>, otherQuotas: Vector<i32>): void {
    const one = spins.address(0), other = spins.address(size);
    for (let at = this.sites, end = at + SITE_BYTES * <usize> size; at < end; at += SITE_BYTES) {
      const site = changetype<Site>(at), index = site.index, own = <usize> index << 4;
      const n0 = site.neighbors01, n2 = site.neighbors23, n4 = site.neighbors45;
      const n1 = n0 >>> 32, n3 = n2 >>> 32, n5 = n4 >>> 32;
      const j0 = site.sign0, j1 = site.sign1, j2 = site.sign2;
      const j3 = site.sign3, j4 = site.sign4, j5 = site.sign5;
      v128.store(
        one + own,
        attempted(
          v128.load(one + own),
          v128.load32_splat(quotas.address(index)),
          bond(j0, one, n0),
          bond(j1, one, n1),
          bond(j2, one, n2),
          bond(j3, one, n3),
          bond(j4, one, n4),
          bond(j5, one, n5),
        ),
      );
      v128.store(
        other + own,
        attempted(
          v128.load(other + own),
          v128.load32_splat(otherQuotas.address(index)),
          bond(j0, other, n0),
          bond(j1, other, n1),
          bond(j2, other, n2),
          bond(j3, other, n3),
          bond(j4, other, n4),
          bond(j5, other, n5),
        ),
      );
    }
  }
}
