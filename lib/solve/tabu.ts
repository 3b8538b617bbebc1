import { stream } from "../base/random.ts";
import { trackerOf } from "../models/model.ts";
import { randomSpins } from "../models/state.ts";
import { scaleOf } from "./scale.ts";
import { finish, type Found, type Search } from "./search.ts";

const COSTS_PER_LOOK = 2 ** 14;

/**
 * Glover's tabu search: always make the cheapest flip, but bar a spin for a while after it has
 * flipped, unless it leads to a new best. A sweep is N flips, and each looks at all N costs.
 */
export function* tabu(
  { model, sweeps, name, initial, enough, lowest, isOver }: Search,
): Generator<number, Found> {
  const { size } = model, random = stream(name);
  const spins = initial?.slice() ?? randomSpins(model, random);
  const tracker = trackerOf(model, spins);
  const barredUntil = new Float64Array(size);
  // A tenure drawn from this to twice this keeps the search from settling into a cycle.
  const tenure = Math.ceil(Math.min(size / 4, 8 + size / 100));
  // Rounding in the running energy must not pass for a new best.
  const margin = 1e-6 * scaleOf(model).fine;
  const flipsPerLook = Math.ceil(COSTS_PER_LOOK / size);

  let energy = model.energy(spins), flips = 0;
  lowest.offer(energy, spins);
  while (flips < sweeps * size && lowest.energy > enough) {
    // Starting anywhere breaks ties at random.
    const first = random.below(size), record = lowest.energy - margin - energy;
    let chosen = first, cheapest = Infinity;
    for (let seen = 0, site = first; seen < size; seen++, site = site + 1 < size ? site + 1 : 0) {
      const cost = tracker.flipCost(site);
      if (!(cost < cheapest && (barredUntil[site] <= flips || cost < record))) continue;
      chosen = site;
      cheapest = cost;
    }
    energy += tracker.flipCost(chosen);
    spins[chosen] = -spins[chosen];
    tracker.flipped(chosen);
    lowest.offer(energy, spins);
    barredUntil[chosen] = ++flips + tenure + random.below(tenure + 1);
    if (flips % flipsPerLook !== 0) continue;
    if (isOver()) break;
    yield flips / size;
  }
  return finish(model, { spins: lowest.spins, sweeps: Math.floor(flips / size) });
}
