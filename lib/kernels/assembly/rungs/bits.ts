import { exponential } from "../random";
import { the } from "../singleton";
import { entries, first, size, weights } from "../state";
import { Vector, vectorAt } from "../vector";
import { Counter, majority, reaches } from "./counter";
import {
  counts,
  groupSites,
  groupSize,
  LAZINESS,
  rowEnergies,
  Rungs,
  scales,
  spinsOf,
  unit,
} from "./rungs";

const INSTANCES = 128;
/** The planes of a site's count beyond the three that stay in registers. */
const HIGH = changetype<Vector<v128>>(memory.data(16 * 32, 16));

/**
 * Metropolis on 128 instances of ±J couplings on one graph, one to a bit. A spin's bit is 1 if it is
 * down, and a coupling's if it is positive, so their XOR marks a violated bond. The instances share
 * each random number.
 */
@final
export class BitRungs extends Rungs {
  private highPlanes: i32;

  constructor() {
    super();
    for (let site = 0; site < size; site++) {
      this.highPlanes = max(this.highPlanes, 29 - clz(first[site + 1] - first[site]));
    }
  }

  sweep(row: i32, sweeps: i32): void {
    const reach = 1 / max(scales[row], 1e-300);
    for (let copy = 0; copy < 2; copy++) {
      for (let sweep = 0; sweep < sweeps; sweep++) this.advance(spinsOf(2 * row + copy), reach);
      this.fillEnergies(
        spinsOf(2 * row + copy),
        vectorAt<f64>(rowEnergies.address(copy * INSTANCES)),
      );
    }
  }

  private advance(spins: Vector<v128>, reach: f64): void {
    const signs = vectorAt<v128>(weights), partners = entries, starts = first;
    const highPlanes = this.highPlanes, none = i32x4.splat(0);
    for (let site = 0, sites = size; site < sites; site++) {
      const draw = exponential() - LAZINESS;
      if (draw < 0) continue;
      let entry = starts[site];
      const end = starts[site + 1], degree = end - entry, spin = spins[site];
      // A flip costs degree − 2 × violated, and the draw pays for so much.
      const allowance = draw * reach, paid = allowance < 1e9 ? <i32> allowance : degree;
      const least = max(0, degree - paid + 1 >> 1);
      let ones = none, twos = none, fours = none;
      for (let plane = 0; plane < highPlanes; plane++) HIGH[plane] = none;
      if (degree & 1) {
        ones = v128.xor(v128.xor(spin, signs[entry]), spins[partners[entry]]);
        entry++;
      }
      for (; entry < end; entry += 2) {
        const a = v128.xor(v128.xor(spin, signs[entry]), spins[partners[entry]]);
        const b = v128.xor(v128.xor(spin, signs[entry + 1]), spins[partners[entry + 1]]);
        const two = majority(a, b, ones), four = v128.and(twos, two);
        let carry = v128.and(fours, four);
        ones = v128.xor(ones, v128.xor(a, b));
        twos = v128.xor(twos, two);
        fours = v128.xor(fours, four);
        for (let plane = 0; plane < highPlanes; plane++) {
          const before = HIGH[plane];
          HIGH[plane] = v128.xor(before, carry);
          carry = v128.and(before, carry);
        }
      }
      let flips = v128.or(ones, i32x4.splat((least & 1) - 1));
      flips = reaches(fours, least >> 2, reaches(twos, least >> 1, flips));
      for (let plane = 0; plane < highPlanes; plane++) {
        flips = reaches(HIGH[plane], least >> 3 + plane, flips);
      }
      spins[site] = v128.xor(spin, flips);
    }
  }

  private fillEnergies(spins: Vector<v128>, energies: Vector<f64>): void {
    const counter = the<Counter>(), signs = vectorAt<v128>(weights), bonds = first[size] / 2;
    counter.begin(bonds);
    for (let site = 0, entry = 0; site < size; site++) {
      const spin = spins[site];
      for (const end = first[site + 1]; entry < end; entry++) {
        const partner = entries[entry];
        if (partner > site) counter.add(v128.xor(v128.xor(spin, signs[entry]), spins[partner]));
      }
    }
    counter.fill(counts);
    for (let slot = 0; slot < INSTANCES; slot++) energies[slot] = unit * (2 * counts[slot] - bonds);
  }

  fillCounts(row: i32, copy: i32, group: i32): void {
    const counter = the<Counter>(), sites = groupSites(group), length = groupSize(group);
    const spins = spinsOf(2 * row + (copy & 1)), others = spinsOf(2 * row + 1);
    counter.begin(length);
    for (let k = 0; k < length; k++) {
      const site = sites[k];
      counter.add(copy == 2 ? v128.xor(spins[site], others[site]) : spins[site]);
    }
    counter.fill(counts);
  }

  exchange(rung: i32, copy: i32): void {
    let chosen = i32x4.splat(0);
    for (let bit = 0; bit < 32; bit++) {
      chosen = v128.or(chosen, i32x4.shl(v128.load(counts.address(4 * bit)), bit));
    }
    const hotter = spinsOf(2 * rung + copy), colder = spinsOf(2 * rung + 2 + copy);
    for (let site = 0, sites = size; site < sites; site++) {
      const a = hotter[site], b = colder[site], change = v128.and(v128.xor(a, b), chosen);
      hotter[site] = v128.xor(a, change);
      colder[site] = v128.xor(b, change);
    }
  }
}
