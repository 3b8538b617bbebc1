// A short pilot run measures Wolff's clusters, to choose the sampler and the clusters per sweep.
import { memoizeAt } from "../base/memoize.ts";
import { Random, streamKey } from "../base/random.ts";
import { kernelClusters } from "../kernels/kernel_clusters.ts";
import { isUnfrustrated, satisfyingState } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";
import type { Clusters } from "../samplers/cluster_engine.ts";

const PILOT_SWEEPS = 32;
/** Clusters are not worthwhile if the fields let less than this fraction of their spins flip. */
const LEAST_FLIPPED = 0.1;
/** In a tiny model, clusters that hold this share of the sites are large enough. */
const LARGE_SHARE = 0.75;

/** What Wolff's clusters are like at one temperature. */
export interface Clustering {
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

/** How the clusters of one model are run. */
export interface ClusterSetup {
  create(): Clusters;
  start(random: Random): Int8Array;
  /** Whether sweeps of the heat-bath come between those of clusters. */
  redraws: boolean;
}

function pilot({ create, start, redraws }: ClusterSetup, beta: number): Clustering {
  const clusters = create(), size = clusters.spins.length, key = streamKey("pilot");
  if (size === 0) return { meanSize: 1, flipped: 1 };
  clusters.spins.set(start(new Random(key)));
  clusters.restart(key);
  clusters.tune(beta);
  let count = 0, visited = 0, flipped = 0;
  for (let sweep = 0; sweep < PILOT_SWEEPS; sweep++) {
    if (sweep === PILOT_SWEEPS / 2) count = visited = flipped = 0;
    for (const end = visited + Math.max(size, 256); visited < end; count++) {
      const members = clusters.flipCluster();
      visited += Math.abs(members);
      flipped += Math.max(0, members);
    }
    if (redraws) clusters.redraw(0, size);
  }
  return { meanSize: visited / count, flipped: flipped / visited };
}

/**
 * Gives the function that runs a model's pilot, once for each β. The pilot has a fixed random
 * stream, so its result is the same for every chain and machine.
 */
export function clusterPilot<Model extends object>(
  setupOf: (model: Model) => ClusterSetup,
): (model: Model, beta: number) => Clustering {
  return memoizeAt((model: Model, beta) => pilot(setupOf(model), beta), { most: 1024 });
}

export const clusteringOf: (model: TermModel, beta: number) => Clustering = clusterPilot((
  model,
) => ({
  create: () => kernelClusters(model),
  start: (random) => clusterStart(model, random),
  redraws: !isUnfrustrated(model),
}));

/** Whether clusters beat single moves, if they must have the `least` mean size to do so. */
export function clustersPay(
  { meanSize, flipped }: Clustering,
  { least, size }: { least: number; size: number },
): boolean {
  return meanSize >= Math.min(least, LARGE_SHARE * size) && flipped >= LEAST_FLIPPED;
}
