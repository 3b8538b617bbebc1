import { bits, exponential } from "../random";
import { entries, first, kinkRate, linear, scaledBeta, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { drawSpin } from "./heat_bath";
import { kinkTotal } from "./lines";
import {
  clusterParents,
  clusterSigns,
  cutLine,
  earlier,
  ends,
  fieldIntegrals,
  mergeSegments,
  reserve,
  segmentAt,
  signs,
} from "./segments";

/**
 * The root in the union-find forest. Most paths are short, so the first three steps are taken
 * without a test, which avoids mispredicted branches. A root is its own parent, so they do no harm.
 */
function rootOf(parents: Vector<i32>, segment: i32): i32 {
  let root = parents[parents[parents[segment]]];
  while (parents[root] != root) {
    const next = parents[parents[root]];
    parents[root] = next;
    root = next;
  }
  return root;
}

/**
 * Bonds are buffered as pairs of segments, so that finding and joining them are separate loops with
 * predictable branches.
 */
const BATCH = 256;
const BONDS = changetype<Vector<i32>>(memory.data(8 * BATCH, 8));

/** The kernel of lib/samplers/line_clusters.ts. It needs the RealPairs layout. */
@final
export class LineClusters {
  /** Site i has the segments from `origins[i]` to `origins[i + 1]`. */
  private origins: Vector<i32> = vector<i32>(size + 1);
  private hasFields: bool;

  constructor() {
    for (let site = 0; site < size; site++) if (linear[site] != 0) this.hasFields = true;
  }

  /**
   * Cuts all lines. Time is periodic, so a line's last segment starts in the first one's cluster.
   */
  private fillSegments(): void {
    const origins = this.origins, cuts = <i32> (1.02 * kinkRate * size);
    reserve(size + cuts + max(cuts, kinkTotal));
    for (let site = 0; site < size; site++) origins[site + 1] = cutLine(site, origins[site]);
    for (let at = 0, count = origins[size]; at < count; at++) clusterParents[at] = at;
    for (let site = 0; site < size; site++) clusterParents[origins[site + 1] - 1] = origins[site];
  }

  /**
   * Places bonds between two lines by a Poisson process of rate 2β|J|, and keeps those where the
   * coupling is satisfied. Segments that overlap for a time t are thus joined with probability 1 −
   * exp(−2β|J|t). More bonds between the same two segments would change nothing, so a very strong
   * coupling skips to the end of the overlap.
   */
  private fillBonds(): void {
    const origins = this.origins, times = ends, values = signs;
    let count = 0;
    for (let site = 0; site < size; site++) {
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const neighbor = entries[entry], weight = vectorAt<f64>(weights)[entry];
        if (neighbor < site) continue;
        const meanWait = 0.5 / (scaledBeta * abs(weight)), satisfied = weight < 0 ? 1 : -1;
        const skips = meanWait * kinkRate < 0.25;
        let own = origins[site], other = origins[neighbor];
        for (let time = exponential() * meanWait; time < 1; time += exponential() * meanWait) {
          own = segmentAt(times, own, time);
          other = segmentAt(times, other, time);
          if (skips) time = earlier(times[own], times[other]);
          BONDS[2 * count] = own;
          BONDS[2 * count + 1] = other;
          count += <i32> (<i32> values[own] * <i32> values[other] == satisfied);
          if (count < BATCH) continue;
          this.fillParents(count);
          count = 0;
        }
      }
    }
    this.fillParents(count);
  }

  /**
   * Joins the buffered bonds. A parent is always an earlier segment, so a pass in order meets each
   * cluster's root first.
   */
  private fillParents(count: i32): void {
    const parents = clusterParents;
    for (let bond = 0; bond < count; bond++) {
      const a = BONDS[2 * bond], b = BONDS[2 * bond + 1];
      const one = rootOf(parents, a), other = rootOf(parents, b), root = min(one, other);
      parents[one] = root;
      parents[other] = root;
      parents[a] = root;
      parents[b] = root;
    }
  }

  /** Without fields, each cluster flips with probability 1/2. */
  private fillSignsAtRandom(): void {
    let coins: u64 = 0;
    for (let at = 0, count = this.origins[size]; at < count; at++, coins >>= 1) {
      if ((at & 63) == 0) coins = bits();
      clusterSigns[at] = <i8> (2 * <i32> (coins & 1) - 1);
      clusterSigns[at] = clusterSigns[clusterParents[at]];
    }
  }

  /** Sums each cluster's energy in the fields into its root, and flips it by the heat-bath rule. */
  private fillSignsByField(): void {
    const origins = this.origins, count = origins[size];
    for (let site = 0; site < size; site++) {
      let start: f64 = 0;
      for (let at = origins[site]; at < origins[site + 1]; at++) {
        fieldIntegrals[at] = linear[site] * <f64> signs[at] * (ends[at] - start);
        start = ends[at];
      }
    }
    for (let at = count - 1; at > 0; at--) {
      if (clusterParents[at] != at) fieldIntegrals[clusterParents[at]] += fieldIntegrals[at];
    }
    for (let at = 0; at < count; at++) {
      clusterSigns[at] = clusterParents[at] == at
        ? <i8> drawSpin(fieldIntegrals[at])
        : clusterSigns[clusterParents[at]];
    }
  }

  /** Builds all clusters and flips them. Returns how many lines changed. */
  sweep(): i32 {
    this.fillSegments();
    this.fillBonds();
    if (this.hasFields) this.fillSignsByField();
    else this.fillSignsAtRandom();
    let changed = 0;
    for (let site = 0; site < size; site++) {
      const from = this.origins[site], to = this.origins[site + 1];
      let signBits = 0;
      for (let at = from; at < to; at++) {
        signs[at] *= clusterSigns[at];
        signBits |= <i32> clusterSigns[at];
      }
      if (signBits > 0) continue;
      spins[site] = signs[from];
      mergeSegments(site, from, to);
      changed++;
    }
    return changed;
  }
}
