import { entries, first, linear, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { kinkCounts, kinksOf, means } from "./lines";

const TIMES = 64;

/**
 * Estimates the classical energy from 64 evenly spaced imaginary times, with a bit for each. The
 * distribution is invariant under shifts in time, so this has the same mean as the integral over
 * time, which would cost as much as a sweep of clusters.
 */
@final
export class SampledEnergy {
  /** For each line, bit k is set if its spin is down at the time k / 64. */
  private downs: Vector<u64> = vector<u64>(size);

  energy(): f64 {
    const downs = this.downs;
    let energy: f64 = 0;
    for (let site = 0; site < size; site++) {
      const kinks = kinksOf(site);
      let down = <u64> (<i64> spins[site] >> 1);
      for (let kink = 0, count = kinkCounts[site]; kink < count; kink++) {
        // A kink inverts the bits of all later times.
        down ^= <u64> -2 << <u64> <i32> (kinks[kink] * TIMES);
      }
      downs[site] = down;
      energy += linear[site] * means[site];
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        if (entries[entry] > site) continue;
        const opposed = <f64> <i32> popcnt(down ^ downs[entries[entry]]) / TIMES;
        energy += vectorAt<f64>(weights)[entry] * (1 - 2 * opposed);
      }
    }
    return energy;
  }
}
