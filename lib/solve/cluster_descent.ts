import { memoize } from "../base/memoize.ts";
import type { TermModel } from "../models/polynomial.ts";

/**
 * The single-linkage tree of the sites, built by joining the strongest couplings first. Nodes 0 to
 * N − 1 are the sites, and each later node is the cluster formed by its two children.
 */
interface Clusters {
  /** Each node's parent, which has a higher number, or −1 for a root. */
  parents: Int32Array;
  /** For each term, the smallest cluster that contains all its sites. For a field, its site. */
  commonAncestors: Int32Array;
}

const clustersOf = memoize(
  ({ size, spinTerms: { start, sites, weights } }: TermModel): Clusters => {
    const parents = new Int32Array(2 * size).fill(-1);
    const commonAncestors = new Int32Array(weights.length);
    const strongestFirst = new Int32Array(weights.length).map((_, term) => term).sort((a, b) =>
      Math.abs(weights[b]) - Math.abs(weights[a])
    );
    let nodes = size;
    for (const term of strongestFirst) {
      // A term's sites are in rising order. A field has only one, which is both first and last.
      let [low, high] = [sites[start[term]], sites[start[term + 1] - 1]];
      // Climbs from both sites until the paths meet, always from the node with the lower number,
      // which cannot be the other's ancestor. If they never meet, their roots are joined.
      while (low !== high && parents[low] >= 0) {
        low = parents[low];
        if (low > high) [low, high] = [high, low];
      }
      if (low !== high) {
        while (parents[high] >= 0) high = parents[high];
        high = parents[low] = parents[high] = nodes++;
      }
      commonAncestors[term] = high;
    }
    return { parents: parents.subarray(0, nodes), commonAncestors };
  },
);

/**
 * Greedy descent by cluster flips, for pairwise models. Clusters of strongly coupled spins freeze
 * early in an anneal, and single flips cannot reverse them afterwards.
 */
export function descendByClusters(model: TermModel, spins: Int8Array): void {
  const { start, sites, weights } = model.spinTerms;
  const { parents, commonAncestors } = clustersOf(model);
  // The energy of the terms that cross each cluster's boundary. Flipping the cluster negates it.
  const boundaryEnergy = new Float64Array(parents.length);
  const isInside = new Uint8Array(parents.length);
  // Each pass flips the one cluster that lowers the energy most. The passes are limited to the
  // number of clusters, which bounds the time.
  for (let flips = 0; flips < parents.length; flips++) {
    boundaryEnergy.fill(0);
    let energyScale = 0;
    for (let term = 0; term < weights.length; term++) {
      const i = sites[start[term]], j = sites[start[term + 1] - 1];
      const energy = weights[term] * spins[i] * (i === j ? 1 : spins[j]);
      energyScale += Math.abs(energy);
      boundaryEnergy[i] += energy;
      if (i === j) continue;
      boundaryEnergy[j] += energy;
      // In the sums over subtrees below, this cancels the term in clusters that hold both ends.
      boundaryEnergy[commonAncestors[term]] -= 2 * energy;
    }
    // Children come before their parents, so each node's sum is complete when it is reached.
    let best = 0;
    for (let node = 0; node < parents.length; node++) {
      if (parents[node] >= 0) boundaryEnergy[parents[node]] += boundaryEnergy[node];
      if (boundaryEnergy[node] > boundaryEnergy[best]) best = node;
    }
    // A smaller gain may be only rounding.
    if (boundaryEnergy[best] <= 1e-12 * energyScale) return;
    isInside.fill(0);
    isInside[best] = 1;
    for (let node = best - 1; node >= 0; node--) {
      if (parents[node] >= 0) isInside[node] = isInside[parents[node]];
    }
    for (let site = 0; site < spins.length; site++) if (isInside[site]) spins[site] = -spins[site];
  }
}
