import { fillExponentials } from "../random";
import { the } from "../singleton";
import { entries, first, size, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { Counter, majority, reaches } from "./bit_counter";
import { Products, Spins, Violations } from "./bit_sources";
import {
  COUNTS,
  energies,
  groupSites,
  groupSize,
  lanes,
  LAZINESS,
  PRODUCT,
  scaledBetas,
  spinsOf,
  unit,
  VectorReplicas,
} from "./replicas";
import { SixBonds, suitsSixBonds } from "./six_bonds";

/** The lowest bit planes of a site's count of violated bonds stay in registers. */
const LOW_PLANES = 3;
/** The other planes, which only a site of degree 7 or more needs. */
const HIGH_PLANES = changetype<Vector<v128>>(memory.data(16 * 32, 16));
/** Random numbers are drawn this many at a time. */
const DRAWS_PER_BLOCK = 256;
const DRAWS = changetype<Vector<f64>>(memory.data(8 * DRAWS_PER_BLOCK, 16));

/**
 * Multi-spin coding: Metropolis on 128 instances of ±J couplings on one graph, one in each bit. A
 * spin's bit is 1 if it is down, and a coupling's if it is positive, so the XOR of a coupling and
 * its two spins marks a violated bond. The instances share each random number, which leaves each
 * one's own chain exact.
 */
@final
export class MultiSpinReplicas extends VectorReplicas {
  private highPlanes: i32;
  /** It is padded, like `quotas`, so that it can be read four at a time. */
  private degrees: Vector<i32> = vector<i32>(size + 3);
  /** By copy, sweep and site: how many of the site's bonds must be violated for it to flip. */
  private quotas: Vector<i32>;
  private sixBonds: SixBonds | null = null;

  constructor(sweeps: i32) {
    super();
    this.quotas = vector<i32>(2 * sweeps * size + 3);
    if (suitsSixBonds()) this.sixBonds = new SixBonds();
    const bonds = the<Violations>();
    bonds.ends = vector<u64>(first[size] / 2);
    bonds.signs = vector<v128>(first[size] / 2);
    for (let site = 0, bond = 0; site < size; site++) {
      const degree = first[site + 1] - first[site];
      this.degrees[site] = degree;
      this.highPlanes = max(this.highPlanes, 32 - LOW_PLANES - clz(degree + 1));
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        if (entries[entry] < site) continue;
        bonds.ends[bond] = <u64> entries[entry] << 32 | <u64> site;
        bonds.signs[bond++] = vectorAt<v128>(weights)[entry];
      }
    }
  }

  @inline
  private quotasOf(sweep: i32): Vector<i32> {
    return vectorAt<i32>(this.quotas.address(sweep * size));
  }

  sweep(vectorIndex: i32, sweeps: i32): void {
    const costPerAction = 1 / max(scaledBetas[vectorIndex], 1e-300), sixBonds = this.sixBonds;
    const spins = spinsOf(2 * vectorIndex), others = spinsOf(2 * vectorIndex + 1);
    for (let k = 0; k < 2 * sweeps; k++) this.fillQuotas(this.quotasOf(k), costPerAction);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const quotas = this.quotasOf(sweep), otherQuotas = this.quotasOf(sweeps + sweep);
      if (sixBonds) sixBonds.advance(spins, quotas, otherQuotas);
      else {
        this.advance(spins, quotas);
        this.advance(others, otherQuotas);
      }
    }
    this.fillEnergies(spins, 2 * lanes * vectorIndex);
    this.fillEnergies(others, 2 * lanes * vectorIndex + 1);
  }

  /**
   * Draws the quotas of one sweep. A flip costs degree − 2 × violated, and is accepted if that is
   * at most a random threshold. Where laziness forbids the flip, the quota is one more than the
   * degree.
   */
  private fillQuotas(quotas: Vector<i32>, costPerAction: f64): void {
    const degrees = this.degrees, scale = f64x2.splat(costPerAction);
    const laziness = f64x2.splat(LAZINESS), largest = f64x2.splat(1e9);
    const zero = i32x4.splat(0), one = i32x4.splat(1);
    // Adding 1.5 × 2⁵² to a whole number leaves it in the low word of the double.
    const rounder = f64x2.splat(6755399441055744);
    for (let from = 0; from < size; from += DRAWS_PER_BLOCK) {
      const count = min(DRAWS_PER_BLOCK, size - from);
      fillExponentials(DRAWS, count);
      for (let k = 0; k < count; k += 4) {
        const low = f64x2.sub(v128.load(DRAWS.address(k)), laziness);
        const high = f64x2.sub(v128.load(DRAWS.address(k + 2)), laziness);
        const largestCosts = i32x4.shuffle(
          f64x2.add(f64x2.floor(f64x2.pmin(f64x2.mul(low, scale), largest)), rounder),
          f64x2.add(f64x2.floor(f64x2.pmin(f64x2.mul(high, scale), largest)), rounder),
          0,
          2,
          4,
          6,
        );
        const isLazy = i32x4.shr_s(i32x4.shuffle(low, high, 1, 3, 5, 7), 31);
        const never = i32x4.add(v128.load(degrees.address(from + k)), one);
        const least = i32x4.max_s(zero, i32x4.shr_s(i32x4.sub(never, largestCosts), 1));
        v128.store(quotas.address(from + k), v128.bitselect(never, least, isLazy));
      }
    }
  }

  /** One sweep of one copy, on a graph of any degrees. */
  private advance(spins: Vector<v128>, quotas: Vector<i32>): void {
    const signs = vectorAt<v128>(weights), neighbors = entries, starts = first;
    const highPlanes = this.highPlanes, none = i32x4.splat(0);
    for (let site = 0, sites = size; site < sites; site++) {
      let entry = starts[site];
      const end = starts[site + 1], degree = end - entry, spin = spins[site], least = quotas[site];
      if (least > degree) continue;
      // Counts the violated bonds of all instances at once, in binary, by carry-save adders.
      let ones = none, twos = none, fours = none;
      for (let plane = 0; plane < highPlanes; plane++) HIGH_PLANES[plane] = none;
      if (degree & 1) {
        ones = v128.xor(v128.xor(spin, signs[entry]), spins[neighbors[entry]]);
        entry++;
      }
      for (; entry < end; entry += 2) {
        const a = v128.xor(v128.xor(spin, signs[entry]), spins[neighbors[entry]]);
        const b = v128.xor(v128.xor(spin, signs[entry + 1]), spins[neighbors[entry + 1]]);
        const two = majority(a, b, ones), four = v128.and(twos, two);
        let carry = v128.and(fours, four);
        ones = v128.xor(ones, v128.xor(a, b));
        twos = v128.xor(twos, two);
        fours = v128.xor(fours, four);
        for (let plane = 0; plane < highPlanes; plane++) {
          const before = HIGH_PLANES[plane];
          HIGH_PLANES[plane] = v128.xor(before, carry);
          carry = v128.and(before, carry);
        }
      }
      let flips = v128.or(ones, i32x4.splat((least & 1) - 1));
      flips = reaches(fours, least >> 2, reaches(twos, least >> 1, flips));
      for (let plane = 0; plane < highPlanes; plane++) {
        flips = reaches(HIGH_PLANES[plane], least >> LOW_PLANES + plane, flips);
      }
      spins[site] = v128.xor(spin, flips);
    }
  }

  /** Writes one copy's energies to every second place from `from` on. */
  private fillEnergies(spins: Vector<v128>, from: i32): void {
    const bonds = first[size] / 2;
    the<Violations>().spins = spins;
    the<Counter>().fill<Violations>(bonds, COUNTS);
    for (let lane = 0; lane < lanes; lane++) {
      energies[from + 2 * lane] = unit * (2 * COUNTS[lane] - bonds);
    }
  }

  fillCounts(vectorIndex: i32, copy: i32, group: i32, counts: Vector<i32>): void {
    const spins = spinsOf(2 * vectorIndex + (copy & 1));
    if (copy == PRODUCT) {
      const products = the<Products>();
      products.sites = groupSites(group);
      products.spins = spins;
      products.others = spinsOf(2 * vectorIndex + 1);
      the<Counter>().fill<Products>(groupSize(group), counts);
    } else {
      the<Spins>().sites = groupSites(group);
      the<Spins>().spins = spins;
      the<Counter>().fill<Spins>(groupSize(group), counts);
    }
  }

  exchange(t: i32, copy: i32): void {
    // Packs the 0 or 1 of each instance into a mask, in the bit order of `Counter.fill`.
    let chosen = i32x4.splat(0);
    for (let bit = 0; bit < 32; bit++) {
      chosen = v128.or(chosen, i32x4.shl(v128.load(COUNTS.address(4 * bit)), bit));
    }
    const hotter = spinsOf(2 * t + copy), colder = spinsOf(2 * t + 2 + copy);
    for (let site = 0, sites = size; site < sites; site++) {
      const a = hotter[site], b = colder[site], change = v128.and(v128.xor(a, b), chosen);
      hotter[site] = v128.xor(a, change);
      colder[site] = v128.xor(b, change);
    }
  }
}
