import { stream } from "../base/random.ts";
import type { Model } from "../models/model.ts";
import { realPairs } from "../models/pair_lists.ts";
import { PottsObjective } from "../models/potts_objective.ts";
import { randomSpins } from "../models/state.ts";
import { structureOf } from "../models/structure.ts";
import { IndexedSet } from "./assignment.ts";
import { finishByDescent } from "./descent.ts";
import { geometric } from "./schedule.ts";
import type { Search, SearchResult } from "./search.ts";

/** The number of edges visited between two checks of the clock. */
const WORK_PER_CLOCK_CHECK = 2 ** 14;
/**
 * The noise η: a move that adds an edge of mean weight to the conflicts is accepted with this
 * probability. The best value depends on the graph and on Q, so each read passes through them all.
 */
const NOISE = [0.3, 0.03] as const;
/** Saving the best state takes O(N) time, so a sweep may do it at most this often. */
const SAVES_PER_SWEEP = 16;

/** Whether a model's energy is a total weight of conflicts: edges whose ends have one colour. */
export function isColouring(model: Model): model is PottsObjective {
  if (!(model instanceof PottsObjective) || model.terms.fields) return false;
  return model.terms.pairs.spinTerms.weights.every((weight) => weight > 0);
}

/** Whether its weights are also equal, and so few that a random graph might have a colouring. */
export function isSparseColouring(model: Model): boolean {
  if (!isColouring(model)) return false;
  const { states, pairs } = model.terms;
  const { degree, unit, largestCoupling } = structureOf(pairs);
  return unit === largestCoupling && degree < (2 * states - 1) * Math.log(states);
}

/**
 * The method `walk` on a colouring problem, which is Seitz, Alava and Orponen's focused Metropolis
 * search: pick a vertex that is in a conflict, and offer it another colour. Nearly all vertices are
 * soon free of conflicts, and annealing spends its time on those. A sweep is N attempts.
 */
export function* focusedMetropolis(
  { model, sweeps, name, initial, targetEnergy, incumbent, isOver, timeUsed }: Search,
): Generator<number, SearchResult> {
  const { size, terms: { states, pairs } } = model as PottsObjective, random = stream(name);
  const { first, entries, weights } = realPairs(pairs);
  const meanWeight = weights.reduce((sum, weight) => sum + weight, 0) / weights.length;
  const colours = initial?.slice() ?? randomSpins(model, random);
  const conflicts = new Int32Array(size), conflicted = new IndexedSet(size);
  const count = (site: number, change: number): void => {
    if (conflicts[site] === 0) conflicted.add(site);
    if ((conflicts[site] += change) === 0) conflicted.delete(site);
  };
  for (let site = 0; site < size; site++) {
    for (let entry = first[site]; entry < first[site + 1]; entry++) {
      if (colours[entries[entry]] === colours[site]) count(site, 1);
    }
  }

  let energy = model.energy(colours), beta = -Math.log(NOISE[0]) / meanWeight;
  let attempts = 0, work = 0, nextSave = 0;
  while (attempts < sweeps * size && conflicted.length > 0 && energy > targetEnergy) {
    const site = conflicted.items[random.bits() * 2 ** -32 * conflicted.length | 0];
    const from = colours[site],
      to = (from + 1 + (random.bits() * 2 ** -32 * (states - 1) | 0)) % states;
    const begin = first[site], end = first[site + 1];
    let cost = 0;
    for (let entry = begin; entry < end; entry++) {
      const colour = colours[entries[entry]];
      cost += weights[entry] * (Number(colour === to) - Number(colour === from));
    }
    if (cost <= 0 || random.bits() * 2 ** -32 < Math.exp(-beta * cost)) {
      if (cost > 0 && energy < incumbent.energy && attempts >= nextSave) {
        incumbent.offer(energy, colours);
        nextSave = attempts + size / SAVES_PER_SWEEP;
      }
      for (let entry = begin; entry < end; entry++) {
        const other = entries[entry];
        const change = Number(colours[other] === to) - Number(colours[other] === from);
        if (change === 0) continue;
        count(other, change);
        count(site, change);
      }
      colours[site] = to;
      energy += cost;
    }
    attempts++;
    if ((work += end - begin) < WORK_PER_CLOCK_CHECK) continue;
    work = 0;
    const progress = Math.max(attempts / (sweeps * size), timeUsed());
    if (isOver() || progress >= 1) break;
    beta = -Math.log(geometric(NOISE, progress)) / meanWeight;
    yield attempts / size;
  }
  const sweepsDone = Math.floor(attempts / size);
  if (conflicted.length === 0) {
    return { states: [colours], sweeps: sweepsDone || 1, isOptimal: true };
  }
  incumbent.offer(energy, colours);
  return finishByDescent(model, { spins: incumbent.spins, sweeps: sweepsDone });
}
