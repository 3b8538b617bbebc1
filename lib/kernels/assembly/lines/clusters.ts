import { bits, exponential } from "../random";
import { entries, first, linear, scale, size, spins, strength, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { drawSpin } from "./heat_bath";
import { kinkTotal } from "./lines";
import {
  cut,
  earlier,
  ends,
  links,
  mend,
  pulls,
  reserve,
  segmentAt,
  signs,
  turns,
} from "./segments";

/** Most paths are short, so the first steps are taken blindly, which the processor need not guess. */
function rootOf(parents: Vector<i32>, segment: i32): i32 {
  let root = parents[parents[parents[segment]]];
  while (parents[root] != root) {
    const next = parents[parents[root]];
    parents[root] = next;
    root = next;
  }
  return root;
}

/** Bonds wait here, so that finding them and joining them are two loops without surprises. */
const BATCH = 256;
const BONDS = changetype<Vector<i32>>(memory.data(8 * BATCH, 8));

/** Clusters of segments, as samplers/line_clusters.ts has them. It needs the neighbour lists. */
@final
export class LineClusters {
  /** Site i has the segments from `origins[i]` to `origins[i + 1]`. */
  private origins: Vector<i32> = vector<i32>(size + 1);
  private hasFields: bool;

  constructor() {
    for (let site = 0; site < size; site++) if (linear[site] != 0) this.hasFields = true;
  }

  private fillSegments(): void {
    const origins = this.origins, cuts = <i32> (1.02 * strength * size);
    reserve(size + cuts + max(cuts, kinkTotal));
    for (let site = 0; site < size; site++) origins[site + 1] = cut(site, origins[site]);
    for (let at = 0, count = origins[size]; at < count; at++) links[at] = at;
    for (let site = 0; site < size; site++) links[origins[site + 1] - 1] = origins[site];
  }

  /**
   * Bonds fall on a pair of lines at the rate 2β|J|, and hold where the coupling is satisfied. More
   * between the same two segments would change nothing, so a very strong pair skips ahead.
   */
  private fillBonds(): void {
    const origins = this.origins, times = ends, values = signs;
    let count = 0;
    for (let site = 0; site < size; site++) {
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const partner = entries[entry], weight = vectorAt<f64>(weights)[entry];
        if (partner < site) continue;
        const gap = 0.5 / (scale * abs(weight)), satisfied = weight < 0 ? 1 : -1;
        const skips = gap * strength < 0.25;
        let own = origins[site], other = origins[partner];
        for (let time = exponential() * gap; time < 1; time += exponential() * gap) {
          own = segmentAt(times, own, time);
          other = segmentAt(times, other, time);
          if (skips) time = earlier(times[own], times[other]);
          BONDS[2 * count] = own;
          BONDS[2 * count + 1] = other;
          count += <i32> (<i32> values[own] * <i32> values[other] == satisfied);
          if (count < BATCH) continue;
          this.fillLinks(count);
          count = 0;
        }
      }
    }
    this.fillLinks(count);
  }

  /** Every link leads to an earlier segment, so a pass in order meets each cluster's root first. */
  private fillLinks(count: i32): void {
    const parents = links;
    for (let bond = 0; bond < count; bond++) {
      const a = BONDS[2 * bond], b = BONDS[2 * bond + 1];
      const one = rootOf(parents, a), other = rootOf(parents, b), root = min(one, other);
      parents[one] = root;
      parents[other] = root;
      parents[a] = root;
      parents[b] = root;
    }
  }

  /** Without fields, each cluster tosses a coin. */
  private fillTurnsByCoin(): void {
    let coins: u64 = 0;
    for (let at = 0, count = this.origins[size]; at < count; at++, coins >>= 1) {
      if ((at & 63) == 0) coins = bits();
      turns[at] = <i8> (2 * <i32> (coins & 1) - 1);
      turns[at] = turns[links[at]];
    }
  }

  private fillTurnsByField(): void {
    const origins = this.origins, count = origins[size];
    for (let site = 0; site < size; site++) {
      let start: f64 = 0;
      for (let at = origins[site]; at < origins[site + 1]; at++) {
        pulls[at] = linear[site] * <f64> signs[at] * (ends[at] - start);
        start = ends[at];
      }
    }
    for (let at = count - 1; at > 0; at--) if (links[at] != at) pulls[links[at]] += pulls[at];
    for (let at = 0; at < count; at++) {
      turns[at] = links[at] == at ? <i8> drawSpin(pulls[at]) : turns[links[at]];
    }
  }

  /** Returns how many lines changed. */
  sweep(): i32 {
    this.fillSegments();
    this.fillBonds();
    if (this.hasFields) this.fillTurnsByField();
    else this.fillTurnsByCoin();
    let changed = 0;
    for (let site = 0; site < size; site++) {
      const from = this.origins[site], to = this.origins[site + 1];
      let turned = 0;
      for (let at = from; at < to; at++) {
        signs[at] *= turns[at];
        turned |= <i32> turns[at];
      }
      if (turned > 0) continue;
      spins[site] = signs[from];
      mend(site, from, to);
      changed++;
    }
    return changed;
  }
}
