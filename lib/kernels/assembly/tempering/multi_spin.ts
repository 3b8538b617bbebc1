import { exponential } from "../random";
import { the } from "../singleton";
import { entries, first, size, weights } from "../state";
import { Vector, vectorAt } from "../vector";
import { Counter, majority, reaches } from "./bit_counter";
import {
  counts,
  groupSites,
  groupSize,
  laneEnergies,
  LAZINESS,
  PRODUCT,
  scaledBetas,
  spinsOf,
  unit,
  VectorReplicas,
} from "./replicas";

const INSTANCES = 128;
/** The lowest bit planes of a site's count of violated bonds stay in registers. */
const LOW_PLANES = 3;
/** The other planes, which only a site of degree 8 or more needs. */
const HIGH_PLANES = changetype<Vector<v128>>(memory.data(16 * 32, 16));

/**
 * Multi-spin coding: Metropolis on 128 instances of ±J couplings on one graph, one in each bit. A
 * spin's bit is 1 if it is down, and a coupling's if it is positive, so the XOR of a coupling and
 * its two spins marks a violated bond. The instances share each random number, which leaves each
 * one's own chain exact.
 */
@final
export class MultiSpinReplicas extends VectorReplicas {
  private highPlanes: i32;

  constructor() {
    super();
    for (let site = 0; site < size; site++) {
      this.highPlanes = max(this.highPlanes, 32 - LOW_PLANES - clz(first[site + 1] - first[site]));
    }
  }

  sweep(vectorIndex: i32, sweeps: i32): void {
    const costPerAction = 1 / max(scaledBetas[vectorIndex], 1e-300);
    for (let copy = 0; copy < 2; copy++) {
      for (let sweep = 0; sweep < sweeps; sweep++) {
        this.advance(spinsOf(2 * vectorIndex + copy), costPerAction);
      }
      this.fillEnergies(
        spinsOf(2 * vectorIndex + copy),
        vectorAt<f64>(laneEnergies.address(copy * INSTANCES)),
      );
    }
  }

  private advance(spins: Vector<v128>, costPerAction: f64): void {
    const signs = vectorAt<v128>(weights), neighbors = entries, starts = first;
    const highPlanes = this.highPlanes, none = i32x4.splat(0);
    for (let site = 0, sites = size; site < sites; site++) {
      const draw = exponential() - LAZINESS;
      if (draw < 0) continue;
      let entry = starts[site];
      const end = starts[site + 1], degree = end - entry, spin = spins[site];
      // A flip costs degree − 2 × violated. It is accepted if that is at most the threshold, that
      // is if at least `least` bonds are violated.
      const threshold = draw * costPerAction;
      const largestCost = threshold < 1e9 ? <i32> threshold : degree;
      const least = max(0, degree - largestCost + 1 >> 1);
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

  private fillEnergies(spins: Vector<v128>, energies: Vector<f64>): void {
    const counter = the<Counter>(), signs = vectorAt<v128>(weights), bonds = first[size] / 2;
    counter.begin(bonds);
    for (let site = 0, entry = 0; site < size; site++) {
      const spin = spins[site];
      for (const end = first[site + 1]; entry < end; entry++) {
        const neighbor = entries[entry];
        if (neighbor > site) counter.add(v128.xor(v128.xor(spin, signs[entry]), spins[neighbor]));
      }
    }
    counter.fill(counts);
    for (let lane = 0; lane < INSTANCES; lane++) energies[lane] = unit * (2 * counts[lane] - bonds);
  }

  fillCounts(vectorIndex: i32, copy: i32, group: i32): void {
    const counter = the<Counter>(), sites = groupSites(group), length = groupSize(group);
    const spins = spinsOf(2 * vectorIndex + (copy & 1)), others = spinsOf(2 * vectorIndex + 1);
    counter.begin(length);
    for (let k = 0; k < length; k++) {
      const site = sites[k];
      counter.add(copy == PRODUCT ? v128.xor(spins[site], others[site]) : spins[site]);
    }
    counter.fill(counts);
  }

  exchange(t: i32, copy: i32): void {
    // Packs the 0 or 1 of each instance into a mask, in the bit order of `Counter.fill`.
    let chosen = i32x4.splat(0);
    for (let bit = 0; bit < 32; bit++) {
      chosen = v128.or(chosen, i32x4.shl(v128.load(counts.address(4 * bit)), bit));
    }
    const hotter = spinsOf(2 * t + copy), colder = spinsOf(2 * t + 2 + copy);
    for (let site = 0, sites = size; site < sites; site++) {
      const a = hotter[site], b = colder[site], change = v128.and(v128.xor(a, b), chosen);
      hotter[site] = v128.xor(a, change);
      colder[site] = v128.xor(b, change);
    }
  }
}
