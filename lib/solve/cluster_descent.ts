import { memoize } from "../base/memoize.ts";
import type { TermModel } from "../models/polynomial.ts";

/** Sites merged along the strongest couplings first. Nodes below the size are the sites themselves. */
interface Clusters {
  /** A node's parent has a higher number. A root has −1. */
  parents: Int32Array;
  /** For each term, the smallest cluster that holds all of it. */
  homes: Int32Array;
}

const clustersOf = memoize(
  ({ size, spinTerms: { start, sites, weights } }: TermModel): Clusters => {
    const parents = new Int32Array(2 * size).fill(-1);
    const homes = new Int32Array(weights.length);
    const strongestFirst = homes.map((_, term) => term).sort((a, b) =>
      Math.abs(weights[b]) - Math.abs(weights[a])
    );
    let nodes = size;
    for (const term of strongestFirst) {
      let [low, high] = [sites[start[term]], sites[start[term + 1] - 1]];
      while (low !== high && parents[low] >= 0) {
        low = parents[low];
        if (low > high) [low, high] = [high, low];
      }
      if (low !== high) {
        while (parents[high] >= 0) high = parents[high];
        high = parents[low] = parents[high] = nodes++;
      }
      homes[term] = high;
    }
    return { parents: parents.subarray(0, nodes), homes };
  },
);

/**
 * Flips whole clusters of strongly coupled spins for as long as that gains anything. Such clusters
 * freeze early in an anneal, and no single flip can turn them afterwards. For models of pairs.
 */
export function descendByClusters(model: TermModel, spins: Int8Array): void {
  const { start, sites, weights } = model.spinTerms;
  const { parents, homes } = clustersOf(model);
  // The energy of the terms that cross each cluster's boundary, which flipping it negates.
  const crossing = new Float64Array(parents.length);
  const isInside = new Uint8Array(parents.length);
  for (let flips = 0; flips < parents.length; flips++) {
    crossing.fill(0);
    let magnitude = 0;
    for (let term = 0; term < weights.length; term++) {
      const i = sites[start[term]], j = sites[start[term + 1] - 1];
      const energy = weights[term] * spins[i] * (i === j ? 1 : spins[j]);
      magnitude += Math.abs(energy);
      crossing[i] += energy;
      if (i === j) continue;
      crossing[j] += energy;
      crossing[homes[term]] -= 2 * energy;
    }
    let best = 0;
    for (let node = 0; node < parents.length; node++) {
      if (parents[node] >= 0) crossing[parents[node]] += crossing[node];
      if (crossing[node] > crossing[best]) best = node;
    }
    if (crossing[best] <= 1e-12 * magnitude) return;
    isInside.fill(0)[best] = 1;
    for (let node = best - 1; node >= 0; node--) {
      if (parents[node] >= 0) isInside[node] = isInside[parents[node]];
    }
    for (let site = 0; site < spins.length; site++) if (isInside[site]) spins[site] = -spins[site];
  }
}
