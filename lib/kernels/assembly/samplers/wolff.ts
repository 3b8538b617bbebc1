import { boltzmann, rateOf } from "../math";
import { below, bits, uniform } from "../random";
import { entries, first, linear, scaledBeta, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";

/** Four streams of xoshiro128+. Vector k holds word k of each stream's state. */
const STREAMS = changetype<Vector<v128>>(memory.data(64, 16));
/** The number of values of a 32-bit word. */
const WORDS = 4294967296.0;
/** A site's two bytes of `available`, as one little-endian u16. */
const ONLY_UP = 0x0001, ONLY_DOWN = 0x0100;

/**
 * The kernel of lib/samplers/wolff.ts. A site's bonds lie in groups of four, which are tried at
 * once and without a branch. Every bond gets a random number, and those that go unused change
 * nothing. Growth is bound by the latency of loads, so a site is known by a `code` that leads
 * straight to its bonds: twice the number of its first group, plus 1 if its spin is down.
 */
@final
export class Wolff {
  /** Site i has the groups from `groups[i]` to `groups[i + 1]`, and at least one. */
  private groups: Vector<i32> = vector<i32>(size + 1);
  /** The site of each group. */
  private owners: Vector<i32> = vectorAt<i32>(0);
  /**
   * For each bond, the code that the neighbour has if the bond is satisfied and this site is up.
   */
  private satisfyingCodes: Vector<i32> = vectorAt<i32>(0);
  /** For each bond, the signed random word below which it is activated. */
  private thresholds: Vector<i32> = vectorAt<i32>(0);
  /** By code: 1 if the site has that spin and is outside the cluster. */
  private available: Vector<u8> = vectorAt<u8>(0);
  /** A code that is never available. It stands for padding and for bonds that are not activated. */
  private nullCode: i32;
  private members: Vector<i32> = vector<i32>(size + 1);
  private hasFields: bool;

  constructor() {
    const groups = this.groups;
    for (let site = 0; site < size; site++) {
      groups[site + 1] = groups[site] + max(1, (first[site + 1] - first[site] + 3) / 4);
      if (linear[site] != 0) this.hasFields = true;
    }
    const count = groups[size];
    this.owners = vector<i32>(count + 1);
    this.satisfyingCodes = vector<i32>(4 * count);
    this.thresholds = vector<i32>(4 * count);
    this.available = vector<u8>(2 * count + 2);
    this.nullCode = 2 * count;
    for (let site = 0; site < size; site++) {
      for (let group = groups[site]; group < groups[site + 1]; group++) this.owners[group] = site;
    }
    this.owners[count] = -1;
  }

  rebuild(): void {
    for (let site = 0; site < size; site++) this.setSpin(site, spins[site]);
    for (let word = 0; word < 8; word++) changetype<Vector<u64>>(STREAMS)[word] = bits();
  }

  /** Each bond stays inactive with probability at least 2⁻³², so no cluster is frozen for ever. */
  tune(): void {
    const groups = this.groups;
    let magnitude: f64 = -1, failures: f64 = 0;
    for (let site = 0; site < size; site++) {
      let entry = first[site];
      for (let bond = 4 * groups[site]; bond < 4 * groups[site + 1]; bond++, entry++) {
        const isReal = entry < first[site + 1], weight = isReal ? vectorAt<f64>(weights)[entry] : 0;
        if (isReal && abs(weight) != magnitude) {
          magnitude = abs(weight);
          failures = max(1, nearest(WORDS * rateOf(2 * scaledBeta * magnitude)));
        }
        this.satisfyingCodes[bond] = isReal
          ? 2 * groups[entries[entry]] + <i32> (weight > 0)
          : this.nullCode;
        this.thresholds[bond] = <i32> (WORDS / 2 - failures);
      }
    }
  }

  @inline
  private setSpin(site: i32, spin: i32): void {
    spins[site] = <i8> spin;
    store<u16>(this.available.address(2 * this.groups[site]), spin > 0 ? ONLY_UP : ONLY_DOWN);
  }

  /** Grows a cluster from a random site, and returns its size. */
  private fillMembers(): i32 {
    const available = this.available, members = this.members, owners = this.owners;
    const origin = below(size), nullCode = i32x4.splat(this.nullCode);
    let s0 = STREAMS[0], s1 = STREAMS[1], s2 = STREAMS[2], s3 = STREAMS[3], count = 1;
    members[0] = 2 * this.groups[origin] + <i32> (spins[origin] < 0);
    available[members[0]] = 0;
    for (let next = 0; next < count; next++) {
      const code = members[next], down = i32x4.splat(code & 1);
      let group = code >> 1;
      do {
        const activated = i32x4.lt_s(
          i32x4.add(s0, s3),
          v128.load(this.thresholds.address(4 * group)),
        );
        const shifted = i32x4.shl(s1, 9);
        s2 = v128.xor(s2, s0);
        s3 = v128.xor(s3, s1);
        s1 = v128.xor(s1, s2);
        s0 = v128.xor(s0, s3);
        s2 = v128.xor(s2, shifted);
        s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));
        const satisfyingCodes = v128.xor(v128.load(this.satisfyingCodes.address(4 * group)), down);
        const codes = v128.bitselect(satisfyingCodes, nullCode, activated);
        const a = i32x4.extract_lane(codes, 0), b = i32x4.extract_lane(codes, 1);
        const c = i32x4.extract_lane(codes, 2), d = i32x4.extract_lane(codes, 3);
        // The four neighbours are distinct, so all can be read before any is written. Each is
        // written to the list, but the count passes it only if it was available.
        const afterA = count + available[a];
        const afterB = afterA + available[b];
        const afterC = afterB + available[c];
        const afterD = afterC + available[d];
        available[a] = 0;
        available[b] = 0;
        available[c] = 0;
        available[d] = 0;
        members[count] = a;
        members[afterA] = b;
        members[afterB] = c;
        members[afterC] = d;
        count = afterD;
      } while (owners[group] == owners[++group]);
    }
    STREAMS[0] = s0;
    STREAMS[1] = s1;
    STREAMS[2] = s2;
    STREAMS[3] = s3;
    return count;
  }

  /**
   * Tries to flip one cluster. Returns its size, negated if the fields make Metropolis reject it.
   */
  attempt(): i32 {
    const count = this.fillMembers();
    const members = this.members, owners = this.owners, available = this.available, values = spins;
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
      available[code] = 1;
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
