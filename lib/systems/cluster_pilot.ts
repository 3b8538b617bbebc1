import { memoize } from "../base/memoize.ts";
import { Random, streamKey } from "../base/random.ts";
import { KernelClusters } from "../kernels/kernel_clusters.ts";
import { isUnfrustrated, satisfyingState } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";

const PILOT_SWEEPS = 32;
const MOST_REMEMBERED = 1024;

/** What Wolff's clusters are like at one temperature. */
interface Clustering {
  meanSize: number;
  /** The share of the clusters' spins that the fields let flip. */
  flipped: number;
}

/**
 * From random spins clusters are tiny, and a sweep of the usual number would get nowhere. So they
 * start from order where they can, which they melt quickly. Otherwise the heat-bath's sweeps help.
 */
export function clusterStart(model: TermModel, random: Random): Int8Array {
  const sign = random.sign();
  return satisfyingState(model)?.map((spin) => sign * spin) ?? randomSpins(model, random);
}

function pilot(model: TermModel, beta: number): Clustering {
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

const knownOf = memoize((_: TermModel) => new Map<number, Clustering>());

/** By a short run of its own, so it is the same for every chain and on every machine. */
export function clusteringOf(model: TermModel, beta: number): Clustering {
  if (model.size === 0) return { meanSize: 1, flipped: 1 };
  const known = knownOf(model);
  if (known.size > MOST_REMEMBERED) known.clear();
  if (!known.has(beta)) known.set(beta, pilot(model, beta));
  return known.get(beta)!;
}
