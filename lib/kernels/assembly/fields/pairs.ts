import { the } from "../singleton";
import { entries, first, linear, replicas, size, spins, weights } from "../state";
import { vectorAt } from "../vector";
import { allocateCosts, Costs, sumPairEnergies } from "./shared";

/** The number of partners, if every site has the same. Otherwise 0. */
function commonDegree(): i32 {
  for (let site = 1; site <= size; site++) if (first[site] != site * first[1]) return 0;
  return first[1];
}

/**
 * Sparse pairs, with every cost cached. T is f64, or i32 for small whole weights; then an entry
 * holds the partner above its weight's byte, and one load fetches both.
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
  private partner(entry: i32): i32 {
    return isInteger<T>() ? entries[entry] >>> 8 : entries[entry];
  }

  /** An entry's weight, times a small whole number. */
  @inline
  private weight(entry: i32, factor: i32): T {
    if (isInteger<T>()) return <T> (factor * <i32> <i8> entries[entry]);
    return <T> factor * vectorAt<T>(weights)[entry];
  }

  /** Tells the listener what a flip does to the costs, and makes it so if `commit` is set. */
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
      const other = origin + this.partner(entry), before = costs[other];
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
          field += this.weight(entry, spins[origin + this.partner(entry)]);
        }
        this.costs[origin + site] = -field * <T> spins[origin + site];
      }
    }
    sumPairEnergies(this);
  }
}
