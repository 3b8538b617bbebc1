import { stream, streamKey } from "../base/random.ts";
import { KOptKernel } from "../kernels/k_opt.ts";
import { realPairs } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";
import { structureOf } from "../models/structure.ts";
import { finishByDescent } from "./descent.ts";
import { geometric } from "./schedule.ts";
import type { Driver } from "./search.ts";

/** The share of the uphill moves that is accepted falls geometrically between these. */
const ACCEPTANCE_RANGE = [0.4, 0.003] as const;
/** The number of sites scanned between two checks of the clock. */
const WORK_PER_CLOCK_CHECK = 2 ** 20;
/** Even the shortest read lowers its acceptance in at least this many stages. */
const MIN_STAGES = 32;
/** The time of a flip apart from its neighbours, as in kernels/assembly/k_opt/search.ts. */
const WORK_PER_FLIP = 64;

/**
 * How many times longer a flip takes than if all sites had the mean degree. A chain of flips
 * follows the couplings, so it meets each site in proportion to its degree, and a hub very often.
 */
export function slowdownByHubs(model: TermModel): number {
  const { dense, degree } = structureOf(model);
  if (dense) return 1;
  const { first, entries } = realPairs(model);
  let squares = 0;
  for (let site = 0; site < model.size; site++) squares += (first[site + 1] - first[site]) ** 2;
  return (WORK_PER_FLIP + squares / entries.length) / (WORK_PER_FLIP + degree);
}

/**
 * The method `k-opt`: annealing by chains of flips, which cross the barriers that penalties raise
 * between valid states. A sweep is N tried flips. The driver reuses its kernel in every call.
 */
export function kOpt(model: TermModel): Driver {
  const kernel = new KOptKernel(model), { size } = model;
  return function* ({ sweeps, name, initial, targetEnergy, incumbent, isOver, timeUsed }) {
    const start = initial ?? randomSpins(model, stream(name)), startEnergy = model.energy(start);
    const total = sweeps * size;
    kernel.restart(streamKey(name, "k-opt"), start);
    let flips = 0, progress = 0;
    do {
      flips += kernel.advance({
        flips: Math.min(total - flips, Math.ceil(total / MIN_STAGES)),
        work: WORK_PER_CLOCK_CHECK,
        acceptance: geometric(ACCEPTANCE_RANGE, progress),
      });
      incumbent.offer(startEnergy - kernel.gain, kernel.best);
      // A read that is running out of time skips ahead in the schedule, so that it still ends cold.
      progress = Math.max(flips / total, timeUsed());
      yield Math.min(sweeps, flips / size);
    } while (progress < 1 && incumbent.energy > targetEnergy && !isOver());
    const sweepsDone = Math.min(sweeps, Math.floor(flips / size));
    return finishByDescent(model, { spins: incumbent.spins, sweeps: sweepsDone });
  };
}
