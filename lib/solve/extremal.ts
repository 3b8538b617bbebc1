// @ts-types="@types/d3-array"
import { bisectRight, cumsum } from "d3-array";
import { stream } from "../base/random.ts";
import { trackerOf } from "../models/model.ts";
import { randomSpins } from "../models/state.ts";
import { IndexedHeap } from "../samplers/heap.ts";
import { scaleOf } from "./scale.ts";
import { finish, type Found, type Search } from "./search.ts";

const FLIPS_PER_LOOK = 64;

/**
 * Boettcher and Percus's τ-extremal optimisation: always flip, choosing the spin of rank k, the
 * cheapest first, with probability proportional to k^−τ. As in their work, a heap stands in for the
 * exact ranking. A sweep is N flips.
 */
export function* extremal(
  { model, schedule, sweeps, name, initial, enough, lowest, isOver }: Search,
): Generator<number, Found> {
  const { size } = model;
  const random = stream(name);
  const spins = initial?.slice() ?? randomSpins(model, random);
  const tracker = trackerOf(model, spins);
  const heap = new IndexedHeap(size);
  const weights = cumsum(spins, (_, place) => (place + 1) ** -schedule.tau!);
  // Equal costs must rank at random, or the same few spins would be chosen for ever.
  const tieBreak = 1e-6 * scaleOf(model).fine;
  const rank = (site: number): void =>
    heap.set(site, tracker.flipCost(site) + tieBreak * random.uniform());
  for (const site of spins.keys()) rank(site);

  let energy = model.energy(spins), flips = 0;
  while (flips < sweeps * size && Math.min(energy, lowest.energy) > enough) {
    const site = heap.itemAt(
      bisectRight(weights, random.uniform() * weights[size - 1], 0, size - 1),
    );
    const cost = tracker.flipCost(site);
    // Copying only on the way up spares a copy at each step of a long descent.
    if (cost > 0) lowest.offer(energy, spins);
    energy += cost;
    spins[site] = -spins[site];
    tracker.flipped(site);
    rank(site);
    for (const other of model.neighbors?.(site) ?? spins.keys()) rank(other);
    if (++flips % FLIPS_PER_LOOK !== 0) continue;
    if (isOver()) break;
    yield flips / size;
  }
  lowest.offer(energy, spins);
  return finish(model, { spins: lowest.spins, sweeps: Math.floor(flips / size) });
}
