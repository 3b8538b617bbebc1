import { entries, first, size, spins } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import {
  addEnergyOf,
  clearEnergies,
  shifted,
  stateCount,
  weightAt,
  writeLocalEnergies,
} from "./variables";

/**
 * The fields class of a Potts model for Metropolis, which asks for one cost at a time. It caches
 * each site's energy in each state, so a move changes two numbers for a neighbour, whatever Q is.
 */
@final
export class LocalEnergies {
  private table: Vector<f64> = vector<f64>(size * stateCount());

  @inline
  private rowOf(site: i32): Vector<f64> {
    return vectorAt<f64>(this.table.address(site * stateCount()));
  }

  @inline
  cost(site: i32, shift: i32): f64 {
    const row = this.rowOf(site), state = <i32> spins[site];
    return row[shifted(state, shift)] - row[state];
  }

  @inline
  flip<Listener>(site: i32, shift: i32): void {
    const from = <i32> spins[site], to = shifted(from, shift);
    spins[site] = <i8> to;
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      const row = this.rowOf(entries[entry]), weight = weightAt(entry);
      row[from] -= weight;
      row[to] += weight;
    }
  }

  rebuild(): void {
    clearEnergies();
    for (let site = 0; site < size; site++) {
      writeLocalEnergies(site, this.rowOf(site));
      addEnergyOf(site, this.rowOf(site));
    }
  }
}
