import { rateOf } from "../math";
import { secondFraction, twoWords } from "../random";
import { install, the } from "../singleton";
import { scaledBeta, size, spins } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { CompositionRejection } from "./composition_rejection";

// E_s as neighbour lists, like the model's own arrays in ../state.ts.
let linear = changetype<Vector<f64>>(0);
let first = changetype<Vector<i32>>(0);
let entries = changetype<Vector<i32>>(0);
let weights = changetype<Vector<f64>>(0);

export function setSparsePart(
  linearAt: usize,
  firstAt: usize,
  entriesAt: usize,
  weightsAt: usize,
): void {
  linear = vectorAt<f64>(linearAt);
  first = vectorAt<i32>(firstAt);
  entries = vectorAt<i32>(entriesAt);
  weights = vectorAt<f64>(weightsAt);
}

/** Rejection sampling is given up where it would need more trials than this for each spin. */
const MOST_TRIALS: f64 = 8;

/**
 * Draws spins for RRR by their rates under E_s, a part of a pairwise model. It is a "proposals"
 * class, as ../ensembles/trotter_proposals.ts defines them. z′ is found in the paper's staged mode.
 */
@final
export class SparseProposals {
  site: i32;
  replica: i32;
  /** Each spin's cost under E_s. */
  private costs: Vector<f64> = vector<f64>(size);
  /** The costs and rates after the proposed flip: those of its neighbours, and then its own. */
  private stagedCosts: Vector<f64> = vector<f64>(size);
  private stagedRates: Vector<f64> = vector<f64>(size);
  /** The running sums of the rates, which are kept only while `isFrozen`. */
  private cumulative: Vector<f64> = vector<f64>(size);
  /** Whether all rates are so small that the table would reject nearly every spin that it draws. */
  private isFrozen: bool;

  constructor() {
    install(new CompositionRejection(size));
  }

  @inline
  cost(site: i32): f64 {
    return this.costs[site];
  }

  @inline
  denseCost(cost: f64): f64 {
    return cost - this.costs[this.site];
  }

  @inline
  total(): f64 {
    const table = the<CompositionRejection>(), total = table.total();
    this.isFrozen = table.bound() > MOST_TRIALS * total;
    return this.isFrozen ? this.fillCumulative() : total;
  }

  private fillCumulative(): f64 {
    let sum: f64 = 0;
    for (let site = 0; site < size; site++) {
      this.cumulative[site] = sum += the<CompositionRejection>().rate(site);
    }
    return sum;
  }

  /** The first site whose running sum exceeds `point`. */
  private bisect(point: f64): i32 {
    let low = 0, high = size - 1;
    while (low < high) {
      const middle = low + high >> 1;
      if (this.cumulative[middle] > point) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  @inline
  pick(total: f64, word: u64): void {
    let site = this.isFrozen
      ? this.bisect(secondFraction * total)
      : the<CompositionRejection>().propose(total, word);
    while (site < 0) site = the<CompositionRejection>().propose(total, twoWords());
    this.site = site;
  }

  @inline
  totalAfter(total: f64): f64 {
    const table = the<CompositionRejection>(), site = this.site, costs = this.costs;
    const twice = <f64> (2 * spins[site]);
    let staged = 0;
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++, staged++) {
      const other = entries[entry];
      const cost = costs[other] + twice * weights[entry] * <f64> <i32> spins[other];
      const rate = rateOf(scaledBeta * cost);
      this.stagedCosts[staged] = cost;
      this.stagedRates[staged] = rate;
      total += rate - table.rate(other);
    }
    const rate = rateOf(scaledBeta * -costs[site]);
    this.stagedRates[staged] = rate;
    total += rate - table.rate(site);
    // Cancellation has cost a sum this small too many digits.
    return total * size < 1 ? this.sumAfresh() : total;
  }

  /** z′, summed over all spins. */
  private sumAfresh(): f64 {
    const table = the<CompositionRejection>(), rates = this.cumulative, site = this.site;
    for (let other = 0; other < size; other++) rates[other] = table.rate(other);
    let staged = 0, sum: f64 = 0;
    for (let entry = first[site]; entry < first[site + 1]; entry++) {
      rates[entries[entry]] = this.stagedRates[staged++];
    }
    rates[site] = this.stagedRates[staged];
    for (let other = 0; other < size; other++) sum += rates[other];
    if (this.isFrozen) this.fillCumulative();
    return sum;
  }

  @inline
  commit(): void {
    const table = the<CompositionRejection>(), site = this.site, costs = this.costs;
    let staged = 0;
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++, staged++) {
      costs[entries[entry]] = this.stagedCosts[staged];
      table.set(entries[entry], this.stagedRates[staged]);
    }
    costs[site] = -costs[site];
    table.set(site, this.stagedRates[staged]);
  }

  tune(): void {
    the<CompositionRejection>().fill<SparseProposals>();
  }

  rebuild(): void {
    for (let site = 0; site < size; site++) {
      let field = linear[site];
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        field += weights[entry] * <f64> <i32> spins[entries[entry]];
      }
      this.costs[site] = -field * <f64> <i32> spins[site];
    }
  }
}
