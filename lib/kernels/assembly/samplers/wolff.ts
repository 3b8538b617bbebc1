import { boltzmann, rateOf } from "../math";
import { below, bits, uniform } from "../random";
import { entries, first, linear, scale, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";

/** Four streams of xoshiro128+, a word of each to a vector. */
const STREAMS = changetype<Vector<v128>>(memory.data(64, 16));
const WORDS = 4294967296.0;

/**
 * Wolff's clusters, as samplers/wolff.ts has them. A site's bonds lie in groups of four, which are
 * tried at once and without a branch. Each step waits for the last, so a site goes by a `code` that
 * leads straight to its bonds: twice the number of its first group, plus 1 if its spin is down.
 */
@final
export class Wolff {
  /** Site i has the groups from `groups[i]` to `groups[i + 1]`, and at least one. */
  private groups: Vector<i32> = vector<i32>(size + 1);
  /** The site of each group. */
  private owners: Vector<i32> = vectorAt<i32>(0);
  /** Per bond, the partner's code that satisfies it when the site is up. */
  private wanted: Vector<i32> = vectorAt<i32>(0);
  /** Per bond, the signed random word below which it holds. */
  private limits: Vector<i32> = vectorAt<i32>(0);
  /** By code: 1 if the site has that spin and is outside the cluster. */
  private free: Vector<u8> = vectorAt<u8>(0);
  /** A code that is never free. */
  private nobody: i32;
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
    this.wanted = vector<i32>(4 * count);
    this.limits = vector<i32>(4 * count);
    this.free = vector<u8>(2 * count + 2);
    this.nobody = 2 * count;
    for (let site = 0; site < size; site++) {
      for (let group = groups[site]; group < groups[site + 1]; group++) this.owners[group] = site;
    }
    this.owners[count] = -1;
  }

  rebuild(): void {
    for (let site = 0; site < size; site++) this.put(site, spins[site]);
    for (let word = 0; word < 8; word++) changetype<Vector<u64>>(STREAMS)[word] = bits();
  }

  /** A bond fails at least once in 2³², so that no cluster is frozen for ever. */
  tune(): void {
    const groups = this.groups;
    let strength: f64 = -1, failures: f64 = 0;
    for (let site = 0; site < size; site++) {
      let entry = first[site];
      for (let bond = 4 * groups[site]; bond < 4 * groups[site + 1]; bond++, entry++) {
        const isReal = entry < first[site + 1], weight = isReal ? vectorAt<f64>(weights)[entry] : 0;
        if (isReal && abs(weight) != strength) {
          strength = abs(weight);
          failures = max(1, nearest(WORDS * rateOf(2 * scale * strength)));
        }
        this.wanted[bond] = isReal ? 2 * groups[entries[entry]] + <i32> (weight > 0) : this.nobody;
        this.limits[bond] = <i32> (WORDS / 2 - failures);
      }
    }
  }

  @inline
  private put(site: i32, spin: i32): void {
    spins[site] = <i8> spin;
    store<u16>(this.free.address(2 * this.groups[site]), spin > 0 ? 1 : 256);
  }

  /** Grows a cluster from a random site, and returns its size. */
  private fillMembers(): i32 {
    const free = this.free, members = this.members, owners = this.owners;
    const origin = below(size), nobody = i32x4.splat(this.nobody);
    let s0 = STREAMS[0], s1 = STREAMS[1], s2 = STREAMS[2], s3 = STREAMS[3], count = 1;
    members[0] = 2 * this.groups[origin] + <i32> (spins[origin] < 0);
    free[members[0]] = 0;
    for (let next = 0; next < count; next++) {
      const code = members[next], down = i32x4.splat(code & 1);
      let group = code >> 1;
      do {
        const holds = i32x4.lt_s(i32x4.add(s0, s3), v128.load(this.limits.address(4 * group)));
        const shifted = i32x4.shl(s1, 9);
        s2 = v128.xor(s2, s0);
        s3 = v128.xor(s3, s1);
        s1 = v128.xor(s1, s2);
        s0 = v128.xor(s0, s3);
        s2 = v128.xor(s2, shifted);
        s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));
        const wanted = v128.xor(v128.load(this.wanted.address(4 * group)), down);
        const codes = v128.bitselect(wanted, nobody, holds);
        const a = i32x4.extract_lane(codes, 0), b = i32x4.extract_lane(codes, 1);
        const c = i32x4.extract_lane(codes, 2), d = i32x4.extract_lane(codes, 3);
        // The partners differ, so all can be read before any is written.
        const afterA = count + free[a], afterB = afterA + free[b], afterC = afterB + free[c];
        const afterD = afterC + free[d];
        free[a] = 0;
        free[b] = 0;
        free[c] = 0;
        free[d] = 0;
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

  /** Tries to flip one cluster. Returns its size, negative if the fields refuse. */
  attempt(): i32 {
    const count = this.fillMembers();
    const members = this.members, owners = this.owners, free = this.free, values = spins;
    let turn = 1;
    if (this.hasFields) {
      let energy: f64 = 0;
      for (let k = 0; k < count; k++) {
        const site = owners[members[k] >> 1];
        energy += linear[site] * values[site];
      }
      turn = <i32> (uniform() < rateOf(-2 * scale * energy));
    }
    for (let k = 0; k < count; k++) {
      const code = members[k] ^ turn;
      free[code] = 1;
      values[owners[code >> 1]] = <i8> (1 - 2 * (code & 1));
    }
    return turn ? count : -count;
  }

  /** The heat-bath on the sites from `from` up to `to`. Returns how many spins flipped. */
  sweep(from: i32, to: i32): i32 {
    let flipped = 0;
    for (let site = from; site < to; site++) {
      let field = linear[site];
      for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
        field += vectorAt<f64>(weights)[entry] * spins[entries[entry]];
      }
      const spin = 2 * <i32> (uniform() * (1 + boltzmann(-2 * scale * field)) < 1) - 1;
      flipped += <i32> (spin != spins[site]);
      this.put(site, spin);
    }
    return flipped;
  }
}
