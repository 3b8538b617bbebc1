import { entries, first, linear, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { kinkCounts, kinksOf, means } from "./lines";

const TEETH = 64;

/**
 * Reads the energy at 64 evenly spaced times, a bit each. All times are alike, so its mean is that
 * of the integral over time, which would cost as much as a sweep of clusters.
 */
@final
export class Comb {
  private downs: Vector<u64> = vector<u64>(size);

  energy(): f64 {
    const downs = this.downs;
    let energy: f64 = 0;
    for (let site = 0; site < size; site++) {
      const kinks = kinksOf(site);
      let down = <u64> (<i64> spins[site] >> 1);
      for (let kink = 0, count = kinkCounts[site]; kink < count; kink++) {
        down ^= <u64> -2 << <u64> <i32> (kinks[kink] * TEETH);
      }
      downs[site] = down;
      energy += linear[site] * means[site];
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        if (entries[entry] > site) continue;
        const opposed = <f64> <i32> popcnt(down ^ downs[entries[entry]]) / TEETH;
        energy += vectorAt<f64>(weights)[entry] * (1 - 2 * opposed);
      }
    }
    return energy;
  }
}
