import { the } from "../singleton";
import {
  energies,
  entries,
  first,
  replicas,
  size,
  spins,
  termSites,
  termStart,
  weights,
} from "../state";
import { allocateCosts, Costs } from "./shared";

/** Terms of any order, with every cost cached. T is f64, or i32 for small integer weights. */
@final
export class Terms<T> {
  private costs: Costs<T> = allocateCosts<T>();

  /** Two terms can lead to the same spin, so its new cost is not known until both are applied. */
  @inline
  get canPreview(): bool {
    return false;
  }

  @inline
  cost(site: i32, replica: i32): T {
    return this.costs[replica * size + site];
  }

  /** The energy of a term in the replica whose spins begin at `origin`. */
  @inline
  private value(term: i32, origin: i32): T {
    let product = 1;
    for (let k = termStart[term], end = termStart[term + 1]; k < end; k++) {
      product *= spins[origin + termSites[k]];
    }
    return <T> product * changetype<Costs<T>>(weights)[term];
  }

  @inline
  flip<Listener>(site: i32, replica: i32): T {
    const costs = this.costs, origin = replica * size, spin = origin + site, own = costs[spin];
    for (let entry = first[site], last = first[site + 1]; entry < last; entry++) {
      const term = entries[entry], change = 2 * this.value(term, origin);
      for (let k = termStart[term], end = termStart[term + 1]; k < end; k++) {
        const other = origin + termSites[k], before = costs[other], after = before + change;
        if (other == spin) continue;
        costs[other] = after;
        the<Listener>().changed<T>(other, before, after);
      }
    }
    spins[spin] = -spins[spin];
    costs[spin] = -own;
    the<Listener>().changed<T>(spin, own, -own);
    return own;
  }

  preview<Listener>(_site: i32): void {
    unreachable();
  }

  rebuild(): void {
    for (let replica = 0; replica < replicas; replica++) {
      let energy: f64 = 0;
      for (let site = 0; site < size; site++) {
        let cost: T = 0;
        for (let entry = first[site]; entry < first[site + 1]; entry++) {
          const term = entries[entry], value = this.value(term, replica * size);
          cost -= value;
          if (termSites[termStart[term]] == site) energy += <f64> value;
        }
        this.costs[replica * size + site] = cost;
      }
      energies[replica] = energy;
    }
  }
}
