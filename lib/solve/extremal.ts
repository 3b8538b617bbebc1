// @ts-types="@types/d3-array"
import { bisectRight, cumsum } from "d3-array";
import { stream, streamKey } from "../base/random.ts";
import { ExtremalKernel } from "../kernels/extremal.ts";
import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";
import { structureOf } from "../models/structure.ts";
import { IndexedHeap } from "../samplers/heap.ts";
import { fastTracker, finishByDescent } from "./descent.ts";
import { energyScaleOf } from "./energy_scale.ts";
import type { Driver, Search, SearchResult } from "./search.ts";

const FLIPS_PER_CLOCK_CHECK = 64;
/** On the kernel, the number of costs that change between two checks of the clock. */
const WORK_PER_CLOCK_CHECK = 2 ** 17;

/**
 * Boettcher and Percus's τ-extremal optimisation: always flip, choosing the spin of rank k, the
 * cheapest first, with probability proportional to k^−τ. A sweep is N flips.
 */
export function extremal(model: Model, tau: number): Driver {
  return model instanceof TermModel && ExtremalKernel.suits(model)
    ? onKernel(model, tau)
    : extremalOnHeap;
}

/** Where the costs take few values, a kernel ranks the spins exactly. Every call reuses it. */
function onKernel(model: TermModel, tau: number): Driver {
  const kernel = new ExtremalKernel(model, tau), { size } = model;
  const slice = Math.ceil(WORK_PER_CLOCK_CHECK / (1 + structureOf(model).degree));
  return function* ({ sweeps, name, initial, targetEnergy, incumbent, isOver }) {
    kernel.restart(streamKey(name, "extremal"), initial ?? randomSpins(model, stream(name)));
    let flips = 0;
    do {
      const count = Math.min(slice, sweeps * size - flips);
      incumbent.offer(kernel.advance(count), kernel.best);
      yield (flips += count) / size;
    } while (flips < sweeps * size && incumbent.energy > targetEnergy && !isOver());
    return finishByDescent(model, { spins: incumbent.spins, sweeps: Math.floor(flips / size) });
  };
}

/** For any other model, a heap stands in for the exact ranking, as in their work. */
export function* extremalOnHeap(
  { model, schedule, sweeps, name, initial, targetEnergy, incumbent, isOver }: Search,
): Generator<number, SearchResult> {
  const { size } = model;
  const random = stream(name);
  const spins = initial?.slice() ?? randomSpins(model, random);
  const tracker = fastTracker(model, spins);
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
