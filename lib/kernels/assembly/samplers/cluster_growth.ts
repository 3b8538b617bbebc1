import { rateOf } from "../math";
import { bits } from "../random";
import { the } from "../singleton";
import { entries, first, size, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";

/** Four streams of xoshiro128+. Vector k holds word k of each stream's state. */
const STREAMS = changetype<Vector<v128>>(memory.data(64, 16));
/** The number of values of a 32-bit word. */
const WORDS = 4294967296.0;

/**
 * Grows Wolff's clusters, of spins or of Potts variables. A site's bonds lie in groups of four,
 * which are tried at once and without a branch. Every bond gets a random number, and those that go
 * unused change nothing. Growth is bound by the latency of loads, so a site is known by a `code`
 * that leads straight to its bonds: twice the number of its first group, plus 1 for a down spin.
 *
 * Each code has a mark, which is 0 if it cannot join. A subclass gives the others their meaning:
 * - joins(mark, originMark) is 1 if an activated bond adds the site, and otherwise 0;
 * - markAfter(mark, joins) is its mark afterwards, which must be 0 if it joined.
 */
export class ClusterGrowth {
  /** Site i has the groups from `groups[i]` to `groups[i + 1]`, and at least one. */
  protected groups: Vector<i32> = vector<i32>(size + 1);
  /** The site of each group. */
  protected owners: Vector<i32> = vectorAt<i32>(0);
  /**
   * For each bond, the code that the neighbour has if the bond is satisfied and this site is up.
   */
  private satisfyingCodes: Vector<i32> = vectorAt<i32>(0);
  /** For each bond, the signed random word below which it is activated. */
  private thresholds: Vector<i32> = vectorAt<i32>(0);
  protected marks: Vector<u8> = vectorAt<u8>(0);
  /** A code whose mark is always 0. It stands for padding and for bonds that are not activated. */
  private nullCode: i32;
  protected members: Vector<i32> = vector<i32>(size + 1);

  constructor() {
    const groups = this.groups;
    for (let site = 0; site < size; site++) {
      groups[site + 1] = groups[site] + max(1, (first[site + 1] - first[site] + 3) / 4);
    }
    const count = groups[size];
    this.owners = vector<i32>(count + 1);
    this.satisfyingCodes = vector<i32>(4 * count);
    this.thresholds = vector<i32>(4 * count);
    this.marks = vector<u8>(2 * count + 2);
    this.nullCode = 2 * count;
    for (let site = 0; site < size; site++) {
      for (let group = groups[site]; group < groups[site + 1]; group++) this.owners[group] = site;
    }
    this.owners[count] = -1;
  }

  protected seedStreams(): void {
    for (let word = 0; word < 8; word++) changetype<Vector<u64>>(STREAMS)[word] = bits();
  }

  /**
   * Breaking a bond of weight J has the action `breaking` × |J|. Each bond stays inactive with
   * probability at least 2⁻³², so no cluster is frozen for ever.
   */
  protected tuneBonds(breaking: f64): void {
    const groups = this.groups;
    let magnitude: f64 = -1, failures: f64 = 0;
    for (let site = 0; site < size; site++) {
      let entry = first[site];
      for (let bond = 4 * groups[site]; bond < 4 * groups[site + 1]; bond++, entry++) {
        const isReal = entry < first[site + 1], weight = isReal ? vectorAt<f64>(weights)[entry] : 0;
        if (isReal && abs(weight) != magnitude) {
          magnitude = abs(weight);
          failures = max(1, nearest(WORDS * rateOf(breaking * magnitude)));
        }
        this.satisfyingCodes[bond] = isReal
          ? 2 * groups[entries[entry]] + <i32> (weight > 0)
          : this.nullCode;
        this.thresholds[bond] = <i32> (WORDS / 2 - failures);
      }
    }
  }

  /** Grows a cluster from the site with this code into `members`, and returns its size. */
  protected fillMembers<Subclass>(origin: i32): i32 {
    const marks = this.marks, members = this.members, owners = this.owners, rule = the<Subclass>();
    const originMark = <i32> marks[origin], nullCode = i32x4.splat(this.nullCode);
    let s0 = STREAMS[0], s1 = STREAMS[1], s2 = STREAMS[2], s3 = STREAMS[3], count = 1;
    members[0] = origin;
    marks[origin] = 0;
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
        // written to the list, but the count passes it only if it joins.
        const markA = <i32> marks[a], joinsA = rule.joins(markA, originMark);
        const markB = <i32> marks[b], joinsB = rule.joins(markB, originMark);
        const markC = <i32> marks[c], joinsC = rule.joins(markC, originMark);
        const markD = <i32> marks[d], joinsD = rule.joins(markD, originMark);
        const afterA = count + joinsA, afterB = afterA + joinsB, afterC = afterB + joinsC;
        marks[a] = <u8> rule.markAfter(markA, joinsA);
        marks[b] = <u8> rule.markAfter(markB, joinsB);
        marks[c] = <u8> rule.markAfter(markC, joinsC);
        marks[d] = <u8> rule.markAfter(markD, joinsD);
        members[count] = a;
        members[afterA] = b;
        members[afterB] = c;
        members[afterC] = d;
        count = afterC + joinsD;
      } while (owners[group] == owners[++group]);
    }
    STREAMS[0] = s0;
    STREAMS[1] = s1;
    STREAMS[2] = s2;
    STREAMS[3] = s3;
    return count;
  }
}
