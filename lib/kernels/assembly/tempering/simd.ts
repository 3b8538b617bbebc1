import { entries, first, linear, size, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { fillLogThresholds, MOST_THRESHOLDS, seedThresholds, THRESHOLDS } from "./thresholds";
import {
  counts,
  groupSites,
  groupSize,
  laneEnergies,
  scaledBetas,
  spinsOf,
  unit,
  VectorReplicas,
} from "./replicas";

/** The top bit of each lane. V8 rebuilds a literal vector at each use, so it is kept in memory. */
const SIGN = changetype<Vector<v128>>(memory.data(16, 16));
SIGN[0] = i32x4.splat(1 << 31);

/** Shifting a lane left by this brings the second copy's spin to the top bit. */
const SECOND_COPY = 16;

/** `value` where the lanes' top bits are clear, and its negative where they are set. */
function signed(value: v128, lanes: v128, sign: v128): v128 {
  return v128.xor(value, v128.and(lanes, sign));
}

/**
 * The same for two doubles. The deciding bit lies `below` places under the top of each 64-bit half
 * of `lanes`.
 */
function signedDoubles(value: v128, lanes: v128, below: i32, sign: v128): v128 {
  return signed(value, i64x2.shl(lanes, below), sign);
}

/**
 * SIMD replicas: Metropolis on one pairwise model at four temperatures, one in each 32-bit lane,
 * each with its own random numbers. A lane's bit 31 is set where the first copy's spin is down, and
 * its bit 15 where the second's is, so XOR with a float multiplies that by the spin. Local fields
 * are recomputed at each attempt in single precision, and energies in double precision.
 */
@final
export class SimdReplicas extends VectorReplicas {
  private fields: Vector<f32> = vector<f32>(size);
  /** The address at which each site's `bondPairs` end. */
  private ends: Vector<u32> = vector<u32>(size);
  /**
   * Two bonds in each vector: the byte offsets of the two neighbours' spins, then the two weights.
   */
  private bondPairs: Vector<v128> = vector<v128>((first[size] + size) / 2);

  constructor() {
    super();
    let bondPair = this.bondPairs.address(0);
    for (let site = 0; site < size; site++) {
      this.fields[site] = <f32> (linear[site] / unit);
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const place = entry - first[site] & 1;
        vectorAt<i32>(bondPair)[place] = 16 * entries[entry];
        vectorAt<f32>(bondPair)[2 + place] = <f32> (vectorAt<f64>(weights)[entry] / unit);
        if (place == 1 || entry + 1 == first[site + 1]) bondPair += 16;
      }
      this.ends[site] = <u32> bondPair;
    }
  }

  sweep(vectorIndex: i32, sweeps: i32): void {
    const at = 4 * vectorIndex, sitesPerBlock = MOST_THRESHOLDS / 2;
    const minusBeta = f32x4.neg(
      f32x4(
        <f32> scaledBetas[at],
        <f32> scaledBetas[at + 1],
        <f32> scaledBetas[at + 2],
        <f32> scaledBetas[at + 3],
      ),
    );
    seedThresholds();
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let from = 0; from < size; from += sitesPerBlock) {
        const to = min(size, from + sitesPerBlock);
        fillLogThresholds(2 * (to - from));
        this.advance(spinsOf(vectorIndex), minusBeta, from, to);
      }
    }
    this.fillEnergies(spinsOf(vectorIndex));
  }

  /**
   * Attempts the sites from `from` up to `to`. β ΔE of a flip is `minusBeta` × spin × local field.
   */
  private advance(spins: Vector<v128>, minusBeta: v128, from: i32, to: i32): void {
    const fields = this.fields, ends = this.ends, base = spins.address(0);
    const sign = SIGN[0], zero = v128.xor(sign, sign);
    let bondPair = from > 0 ? <usize> ends[from - 1] : this.bondPairs.address(0);
    for (let site = from, draw = 0; site < to; site++, draw += 2) {
      // The local fields of the first copy and of the second. In the second, XOR needs no mask,
      // since the shift leaves only the top bit.
      let a = v128.load32_splat(fields.address(site)), b = a;
      for (const end = <usize> ends[site]; bondPair < end; bondPair += 16) {
        const bonds = v128.load(bondPair), offsets = i64x2.extract_lane(bonds, 0);
        const one = v128.load(base + <usize> offsets);
        const other = v128.load(base + <usize> (offsets >>> 32));
        const u = f32x4.shuffle(bonds, bonds, 2, 2, 2, 2);
        const v = f32x4.shuffle(bonds, bonds, 3, 3, 3, 3);
        a = f32x4.add(a, f32x4.add(signed(u, one, sign), signed(v, other, sign)));
        b = f32x4.add(
          b,
          f32x4.add(
            v128.xor(u, i32x4.shl(one, SECOND_COPY)),
            v128.xor(v, i32x4.shl(other, SECOND_COPY)),
          ),
        );
      }
      const spin = spins[site];
      a = f32x4.pmax(f32x4.mul(signed(minusBeta, spin, sign), a), zero);
      b = f32x4.pmax(f32x4.mul(v128.xor(minusBeta, i32x4.shl(spin, SECOND_COPY)), b), zero);
      const firsts = v128.and(f32x4.le(a, THRESHOLDS[draw]), sign);
      const seconds = i32x4.shr_u(v128.and(f32x4.le(b, THRESHOLDS[draw + 1]), sign), SECOND_COPY);
      spins[site] = v128.xor(spin, v128.or(firsts, seconds));
    }
  }

  private fillEnergies(spins: Vector<v128>): void {
    const sign = i64x2.shl(SIGN[0], 32), neighbors = entries, couplings = vectorAt<f64>(weights);
    // a and b sum the odd lanes of the first and the second copy, and c and d their even lanes.
    let a = f64x2.splat(0), b = a, c = a, d = a;
    for (let site = 0, sites = size; site < sites; site++) {
      const spin = spins[site], end = first[site + 1];
      let weight = v128.load64_splat(linear.address(site)), product = spin;
      for (let entry = first[site];; entry++) {
        a = f64x2.add(a, signed(weight, product, sign));
        b = f64x2.add(b, signedDoubles(weight, product, SECOND_COPY, sign));
        c = f64x2.add(c, signedDoubles(weight, product, 32, sign));
        d = f64x2.add(d, v128.xor(weight, i64x2.shl(product, 32 + SECOND_COPY)));
        while (entry < end && neighbors[entry] < site) entry++;
        if (entry == end) break;
        weight = v128.load64_splat(couplings.address(entry));
        product = v128.xor(spin, spins[neighbors[entry]]);
      }
    }
    v128.store(laneEnergies.address(0), f64x2.shuffle(c, a, 0, 2));
    v128.store(laneEnergies.address(2), f64x2.shuffle(c, a, 1, 3));
    v128.store(laneEnergies.address(4), f64x2.shuffle(d, b, 0, 2));
    v128.store(laneEnergies.address(6), f64x2.shuffle(d, b, 1, 3));
  }

  fillCounts(vectorIndex: i32, copy: i32, group: i32): void {
    const spins = spinsOf(vectorIndex), sites = groupSites(group);
    const firsts = i32x4.splat(copy == 1 ? 0 : -1), seconds = i32x4.splat(copy == 0 ? 0 : -1);
    let total = i32x4.splat(0);
    for (let k = 0, length = groupSize(group); k < length; k++) {
      const spin = spins[sites[k]];
      const product = v128.xor(
        v128.and(spin, firsts),
        v128.and(i32x4.shl(spin, SECOND_COPY), seconds),
      );
      total = i32x4.add(total, i32x4.shr_u(product, 31));
    }
    v128.store(counts.address(0), total);
  }

  exchange(t: i32, copy: i32): void {
    // A copy's spin is a 16-bit half of a lane, and the first copy has the upper half.
    let hotter = spinsOf(t >> 2).address(0) + 4 * (t & 3) + 2 * (1 - copy);
    let colder = spinsOf(t + 1 >> 2).address(0) + 4 * (t + 1 & 3) + 2 * (1 - copy);
    for (const end = hotter + 16 * <usize> size; hotter < end; hotter += 16, colder += 16) {
      const spin = load<u16>(hotter);
      store<u16>(hotter, load<u16>(colder));
      store<u16>(colder, spin);
    }
  }
}
