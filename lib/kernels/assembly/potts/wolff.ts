import { rateOf } from "../math";
import { below, uniform } from "../random";
import { ClusterGrowth } from "../samplers/cluster_growth";
import { replicas, scaledBeta, size, spins } from "../state";
import { Vector, vector } from "../vector";
import { fieldOn, hasFields, shifted, stateCount, writeLocalEnergies } from "./variables";

/**
 * The kernel of lib/samplers/potts_wolff.ts. All couplings are ferromagnetic, so a site uses only
 * its even code. Its mark there is its state plus 1, or 0 while it is in the cluster.
 */
@final
export class PottsWolff extends ClusterGrowth {
  private row: Vector<f64> = vector<f64>(stateCount());

  @inline
  joins(mark: i32, originMark: i32): i32 {
    return <i32> (mark == originMark);
  }

  @inline
  markAfter(mark: i32, joins: i32): i32 {
    return mark & joins - 1;
  }

  rebuild(): void {
    for (let site = 0; site < size; site++) this.setState(site, spins[site]);
    this.seedStreams();
  }

  tune(): void {
    this.tuneBonds(scaledBeta);
  }

  @inline
  private setState(site: i32, state: i32): void {
    spins[site] = <i8> state;
    this.marks[2 * this.groups[site]] = <u8> (state + 1);
  }

  /**
   * Tries to give one cluster another state. Returns its size, negated if the fields make
   * Metropolis reject it.
   */
  attempt(): i32 {
    const origin = below(size), from = <i32> spins[origin], to = shifted(from, below(replicas));
    const count = this.fillMembers<PottsWolff>(2 * this.groups[origin]);
    const members = this.members, owners = this.owners, marks = this.marks, values = spins;
    let state = to;
    if (hasFields()) {
      let cost: f64 = 0;
      for (let k = 0; k < count; k++) {
        const site = owners[members[k] >> 1];
        cost += fieldOn(site, to) - fieldOn(site, from);
      }
      if (uniform() >= rateOf(scaledBeta * cost)) state = from;
    }
    for (let k = 0; k < count; k++) {
      marks[members[k]] = <u8> (state + 1);
      values[owners[members[k] >> 1]] = <i8> state;
    }
    return state == to ? count : -count;
  }

  /** The heat-bath on the sites from `from` up to `to`. Returns how many changed their state. */
  sweep(from: i32, to: i32): i32 {
    const row = this.row, states = stateCount();
    let changed = 0;
    for (let site = from; site < to; site++) {
      writeLocalEnergies(site, row);
      let lowest = row[0], total: f64 = 0, drawn = 0;
      for (let state = 1; state < states; state++) lowest = min(lowest, row[state]);
      // The row is overwritten by the running sum of the Boltzmann weights.
      for (let state = 0; state < states; state++) {
        total += rateOf(scaledBeta * (row[state] - lowest));
        row[state] = total;
      }
      const point = uniform() * total;
      for (let state = 0; state < states - 1; state++) drawn += <i32> (row[state] <= point);
      changed += <i32> (drawn != spins[site]);
      this.setState(site, drawn);
    }
    return changed;
  }
}
