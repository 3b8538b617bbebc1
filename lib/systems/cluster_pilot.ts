// A short pilot run measures Wolff's clusters, to choose the sampler and the clusters per sweep.
import { memoizeAt } from "../base/memoize.ts";
import { Random, streamKey } from "../base/random.ts";
import { KernelClusters } from "../kernels/kernel_clusters.ts";
import { isUnfrustrated, satisfyingState } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";

const PILOT_SWEEPS = 32;

/** What Wolff's clusters are like at one temperature. */
interface Clustering {
  meanSize: number;
  /** The fraction of the clusters' spins that were flipped. Fields reject the rest. */
  flipped: number;
}

/**
 * The first state of a cluster chain. Among random spins, clusters are so small that a sweep would
 * barely change the state. So the chain starts from an ordered state if there is one, which
 * clusters quickly disorder. Otherwise it starts at random, and relies on its heat-bath sweeps.
 */
export function clusterStart(model: TermModel, random: Random): Int8Array {
  const sign = random.sign();
  return satisfyingState(model)?.map((spin) => sign * spin) ?? randomSpins(model, random);
}

function pilot(model: TermModel, beta: number): Clustering {
  if (model.size === 0) return { meanSize: 1, flipped: 1 };
  const clusters = new KernelClusters(model), key = streamKey("pilot");
  clusters.spins.set(clusterStart(model, new Random(key)));
  clusters.restart(key);
  clusters.tune(beta);
  let count = 0, visited = 0, flipped = 0;
  for (let sweep = 0; sweep < PILOT_SWEEPS; sweep++) {
    if (sweep === PILOT_SWEEPS / 2) count = visited = flipped = 0;
    for (const end = visited + Math.max(model.size, 256); visited < end; count++) {
      const size = clusters.flipCluster();
      visited += Math.abs(size);
      flipped += Math.max(0, size);
    }
    if (!isUnfrustrated(model)) clusters.redraw(0, model.size);
  }
  return { meanSize: visited / count, flipped: flipped / visited };
}

/** The pilot has a fixed random stream, so its result is the same for every chain and machine. */
export const clusteringOf: (model: TermModel, beta: number) => Clustering = memoizeAt(pilot, {
  most: 1024,
});
