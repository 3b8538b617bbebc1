import { the } from "../singleton";
import { entries, first, linear, replicas, size, spins, weights } from "../state";
import { vectorAt } from "../vector";
import { allocateCosts, Costs, sumPairEnergies, WEIGHT_BITS } from "./shared";

/** The degree of the graph if it is regular, and otherwise 0. */
function commonDegree(): i32 {
  for (let site = 1; site <= size; site++) if (first[site] != site * first[1]) return 0;
  return first[1];
}

/**
 * Neighbour lists with every cost cached. T is f64, or i32 for small integer weights. An integer
 * entry is `neighbor << WEIGHT_BITS | weight`, so one load fetches both.
 */
@final
export class Pairs<T> {
  private costs: Costs<T> = allocateCosts<T>();
  /** On a regular graph, a site's entries are found without a load. */
  private degree: i32 = commonDegree();

  /** No spin is reached twice by one flip, so the new costs can be previewed one by one. */
  @inline
  get canPreview(): bool {
    return true;
  }

  @inline
  cost(site: i32, replica: i32): T {
    return this.costs[replica * size + site];
  }

  @inline
  private neighbor(entry: i32): i32 {
    return isInteger<T>() ? entries[entry] >>> WEIGHT_BITS : entries[entry];
  }

  /** An entry's weight, times a small integer. */
  @inline
  private weight(entry: i32, factor: i32): T {
    if (isInteger<T>()) return <T> (factor * <i32> <i8> entries[entry]);
    return <T> factor * vectorAt<T>(weights)[entry];
  }

  /** Reports each cost that a flip changes to the listener. Only `commit` makes the flip. */
  @inline
  private visit<Listener>(site: i32, replica: i32, commit: bool): T {
    const costs = this.costs, values = spins, origin = replica * size, spin = origin + site;
    let entry = site * this.degree, end = entry + this.degree;
    if (end == 0) {
      entry = first[site];
      end = first[site + 1];
    }
    const twice = 2 * <i32> values[spin], own = costs[spin];
    if (commit) {
      values[spin] = -values[spin];
      costs[spin] = -own;
    }
    the<Listener>().changed<T>(spin, own, -own);
    for (; entry < end; entry++) {
      const other = origin + this.neighbor(entry), before = costs[other];
      const after = before + this.weight(entry, twice) * <T> <i32> values[other];
      if (commit) costs[other] = after;
      the<Listener>().changed<T>(other, before, after);
    }
    return own;
  }

  @inline
  flip<Listener>(site: i32, replica: i32): T {
    return this.visit<Listener>(site, replica, true);
  }

  @inline
  preview<Listener>(site: i32): void {
    this.visit<Listener>(site, 0, false);
  }

  rebuild(): void {
    for (let origin = 0; origin < size * replicas; origin += size) {
      for (let site = 0; site < size; site++) {
        let field = <T> linear[site];
        for (let entry = first[site]; entry < first[site + 1]; entry++) {
          field += this.weight(entry, spins[origin + this.neighbor(entry)]);
        }
        this.costs[origin + site] = -field * <T> spins[origin + site];
      }
    }
    sumPairEnergies(this);
  }
}
