// @ts-types="@types/d3-array"
import { bisectRight, cumsum } from "d3-array";
import { stream } from "../base/random.ts";
import { trackerOf } from "../models/model.ts";
import { randomSpins } from "../models/state.ts";
import { IndexedHeap } from "../samplers/heap.ts";
import { finishByDescent } from "./descent.ts";
import { energyScaleOf } from "./energy_scale.ts";
import type { Search, SearchResult } from "./search.ts";

const FLIPS_PER_CLOCK_CHECK = 64;

/**
 * Boettcher and Percus's τ-extremal optimisation: always flip, choosing the spin of rank k, the
 * cheapest first, with probability proportional to k^−τ. As in their work, a heap stands in for the
 * exact ranking. A sweep is N flips.
 */
export function* extremal(
  { model, schedule, sweeps, name, initial, targetEnergy, incumbent, isOver }: Search,
): Generator<number, SearchResult> {
  const { size } = model;
  const random = stream(name);
  const spins = initial?.slice() ?? randomSpins(model, random);
  const tracker = trackerOf(model, spins);
  const heap = new IndexedHeap(size);
  const cumulativeWeights = cumsum(spins, (_, place) => (place + 1) ** -schedule.tau!);
  // Ties in cost are broken at random, or the same few spins would be chosen for ever.
  const tieBreak = 1e-6 * energyScaleOf(model).weakField;
  const rank = (site: number): void =>
    heap.set(site, tracker.flipCost(site) + tieBreak * random.uniform());
  for (const site of spins.keys()) rank(site);

  let energy = model.energy(spins), flips = 0;
  while (flips < sweeps * size && Math.min(energy, incumbent.energy) > targetEnergy) {
    const site = heap.itemAt(
      bisectRight(cumulativeWeights, random.uniform() * cumulativeWeights[size - 1], 0, size - 1),
    );
    const cost = tracker.flipCost(site);
    // The state is saved only before an uphill flip, which avoids a copy at each step of a descent.
    if (cost > 0) incumbent.offer(energy, spins);
    energy += cost;
    spins[site] = -spins[site];
    tracker.flipped(site);
    rank(site);
    for (const other of model.neighbors?.(site) ?? spins.keys()) rank(other);
    if (++flips % FLIPS_PER_CLOCK_CHECK !== 0) continue;
    if (isOver()) break;
    yield flips / size;
  }
  incumbent.offer(energy, spins);
  return finishByDescent(model, { spins: incumbent.spins, sweeps: Math.floor(flips / size) });
}
