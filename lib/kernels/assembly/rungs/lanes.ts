import { entries, first, linear, size, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { ALLOWANCES, fillAllowances, MOST_ALLOWANCES, seedAllowances } from "./allowances";
import { counts, groupSites, groupSize, rowEnergies, Rungs, scales, spinsOf, unit } from "./rungs";

/** V8 builds a literal vector anew at each use, so this one lies in memory. */
const SIGN = changetype<Vector<v128>>(memory.data(16, 16));
SIGN[0] = i32x4.splat(1 << 31);

/** `value` where the lanes' top bits are clear, and its negative where they are set. */
function signed(value: v128, lanes: v128, sign: v128): v128 {
  return v128.xor(value, v128.and(lanes, sign));
}

/** The same for doubles, with the bit that lies `below` the top of each half of `lanes`. */
function signedDoubles(value: v128, lanes: v128, below: i32, sign: v128): v128 {
  return signed(value, i64x2.shl(lanes, below), sign);
}

/**
 * Metropolis on one model of fields and pairs, with four rungs to a vector and random numbers for
 * each. A lane's bit 31 is set where the first copy's spin is down, and bit 15 for the second. Fields
 * are summed afresh in single precision, and energies in double.
 */
@final
export class LaneRungs extends Rungs {
  private fields: Vector<f32> = vector<f32>(size);
  /** Where each site's couples of bonds end. */
  private ends: Vector<u32> = vector<u32>(size);
  /** Two bonds to a vector: the partners' offsets in bytes, and then the weights. */
  private couples: Vector<v128> = vector<v128>((first[size] + size) / 2);

  constructor() {
    super();
    let couple = this.couples.address(0);
    for (let site = 0; site < size; site++) {
      this.fields[site] = <f32> (linear[site] / unit);
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const place = entry - first[site] & 1;
        vectorAt<i32>(couple)[place] = 16 * entries[entry];
        vectorAt<f32>(couple)[2 + place] = <f32> (vectorAt<f64>(weights)[entry] / unit);
        if (place == 1 || entry + 1 == first[site + 1]) couple += 16;
      }
      this.ends[site] = <u32> couple;
    }
  }

  sweep(row: i32, sweeps: i32): void {
    const at = 4 * row, stretch = MOST_ALLOWANCES / 2;
    const gain = f32x4.neg(
      f32x4(<f32> scales[at], <f32> scales[at + 1], <f32> scales[at + 2], <f32> scales[at + 3]),
    );
    seedAllowances();
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let from = 0; from < size; from += stretch) {
        const to = min(size, from + stretch);
        fillAllowances(2 * (to - from));
        this.advance(spinsOf(row), gain, from, to);
      }
    }
    this.fillEnergies(spinsOf(row));
  }

  /** `gain` times a spin and its field is the action of flipping it. */
  private advance(spins: Vector<v128>, gain: v128, from: i32, to: i32): void {
    const fields = this.fields, ends = this.ends, base = spins.address(0);
    const sign = SIGN[0], zero = v128.xor(sign, sign);
    let couple = from > 0 ? <usize> ends[from - 1] : this.couples.address(0);
    for (let site = from, draw = 0; site < to; site++, draw += 2) {
      let a = v128.load32_splat(fields.address(site)), b = a;
      for (const end = <usize> ends[site]; couple < end; couple += 16) {
        const bonds = v128.load(couple), offsets = i64x2.extract_lane(bonds, 0);
        const one = v128.load(base + <usize> offsets);
        const other = v128.load(base + <usize> (offsets >>> 32));
        const u = f32x4.shuffle(bonds, bonds, 2, 2, 2, 2),
          v = f32x4.shuffle(bonds, bonds, 3, 3, 3, 3);
        a = f32x4.add(a, f32x4.add(signed(u, one, sign), signed(v, other, sign)));
        b = f32x4.add(
          b,
          f32x4.add(v128.xor(u, i32x4.shl(one, 16)), v128.xor(v, i32x4.shl(other, 16))),
        );
      }
      const spin = spins[site];
      a = f32x4.pmax(f32x4.mul(signed(gain, spin, sign), a), zero);
      b = f32x4.pmax(f32x4.mul(v128.xor(gain, i32x4.shl(spin, 16)), b), zero);
      const firsts = v128.and(f32x4.le(a, ALLOWANCES[draw]), sign);
      const seconds = i32x4.shr_u(v128.and(f32x4.le(b, ALLOWANCES[draw + 1]), sign), 16);
      spins[site] = v128.xor(spin, v128.or(firsts, seconds));
    }
  }

  private fillEnergies(spins: Vector<v128>): void {
    const sign = i64x2.shl(SIGN[0], 32), partners = entries, strengths = vectorAt<f64>(weights);
    // The first copy's odd lanes, the second's, the first's even lanes, and the second's.
    let a = f64x2.splat(0), b = a, c = a, d = a;
    for (let site = 0, sites = size; site < sites; site++) {
      const spin = spins[site], end = first[site + 1];
      let weight = v128.load64_splat(linear.address(site)), product = spin;
      for (let entry = first[site];; entry++) {
        a = f64x2.add(a, signed(weight, product, sign));
        b = f64x2.add(b, signedDoubles(weight, product, 16, sign));
        c = f64x2.add(c, signedDoubles(weight, product, 32, sign));
        d = f64x2.add(d, v128.xor(weight, i64x2.shl(product, 48)));
        while (entry < end && partners[entry] < site) entry++;
        if (entry == end) break;
        weight = v128.load64_splat(strengths.address(entry));
        product = v128.xor(spin, spins[partners[entry]]);
      }
    }
    v128.store(rowEnergies.address(0), f64x2.shuffle(c, a, 0, 2));
    v128.store(rowEnergies.address(2), f64x2.shuffle(c, a, 1, 3));
    v128.store(rowEnergies.address(4), f64x2.shuffle(d, b, 0, 2));
    v128.store(rowEnergies.address(6), f64x2.shuffle(d, b, 1, 3));
  }

  fillCounts(row: i32, copy: i32, group: i32): void {
    const spins = spinsOf(row), sites = groupSites(group);
    const firsts = i32x4.splat(copy == 1 ? 0 : -1), seconds = i32x4.splat(copy == 0 ? 0 : -1);
    let total = i32x4.splat(0);
    for (let k = 0, length = groupSize(group); k < length; k++) {
      const spin = spins[sites[k]];
      const product = v128.xor(v128.and(spin, firsts), v128.and(i32x4.shl(spin, 16), seconds));
      total = i32x4.add(total, i32x4.shr_u(product, 31));
    }
    v128.store(counts.address(0), total);
  }

  exchange(rung: i32, copy: i32): void {
    let hotter = spinsOf(rung >> 2).address(0) + 4 * (rung & 3) + 2 * (1 - copy);
    let colder = spinsOf(rung + 1 >> 2).address(0) + 4 * (rung + 1 & 3) + 2 * (1 - copy);
    for (const end = hotter + 16 * <usize> size; hotter < end; hotter += 16, colder += 16) {
      const spin = load<u16>(hotter);
      store<u16>(hotter, load<u16>(colder));
      store<u16>(colder, spin);
    }
  }
}
