import { stream } from "../base/random.ts";
import { randomSpins } from "../models/state.ts";
import { fastTracker, finishByDescent } from "./descent.ts";
import { energyScaleOf } from "./energy_scale.ts";
import type { Search, SearchResult } from "./search.ts";

const COSTS_PER_CLOCK_CHECK = 2 ** 14;

/**
 * Glover's tabu search: always make the cheapest flip that is not tabu. A spin is tabu for a tenure
 * after it flips, unless flipping it gives a new best (the aspiration criterion). A sweep is N
 * flips, and each flip examines all N costs.
 */
export function* tabu(
  { model, sweeps, name, initial, targetEnergy, incumbent, isOver }: Search,
): Generator<number, SearchResult> {
  const { size } = model, random = stream(name);
  const spins = initial?.slice() ?? randomSpins(model, random);
  const tracker = fastTracker(model, spins);
  const tabuUntil = new Float64Array(size);
  // Each tenure is drawn between this and twice this, which keeps the search out of cycles.
  const tenure = Math.ceil(Math.min(size / 4, 8 + size / 100));
  // Rounding in the running energy must not pass for a new best.
  const margin = 1e-6 * energyScaleOf(model).weakField;
  const flipsPerClockCheck = Math.ceil(COSTS_PER_CLOCK_CHECK / size);

  let energy = model.energy(spins), flips = 0;
  incumbent.offer(energy, spins);
  while (flips < sweeps * size && incumbent.energy > targetEnergy) {
    // Starting the scan at a random site breaks ties at random.
    const first = random.below(size), aspirationCost = incumbent.energy - margin - energy;
    let chosen = first, cheapest = Infinity;
    for (let seen = 0, site = first; seen < size; seen++, site = site + 1 < size ? site + 1 : 0) {
      const cost = tracker.flipCost(site);
      if (!(cost < cheapest && (tabuUntil[site] <= flips || cost < aspirationCost))) continue;
      chosen = site;
      cheapest = cost;
    }
    energy += tracker.flipCost(chosen);
    spins[chosen] = -spins[chosen];
    tracker.flipped(chosen);
    incumbent.offer(energy, spins);
    tabuUntil[chosen] = ++flips + tenure + random.below(tenure + 1);
    if (flips % flipsPerClockCheck !== 0) continue;
    if (isOver()) break;
    yield flips / size;
  }
  return finishByDescent(model, { spins: incumbent.spins, sweeps: Math.floor(flips / size) });
}
