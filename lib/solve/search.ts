// The interface between a search and its methods, and the steps that the methods share.
import { heedDeadline } from "../base/deadline.ts";
import { type Model, type Tracker, trackerOf } from "../models/model.ts";
import type { Schedule } from "./types.ts";

/** This is small because a site may have thousands of neighbours, or a slow `flipCost`. */
export const SITES_PER_CLOCK_CHECK = 64;

/** What a method is given for one read, or for one batch of reads. */
export interface Search {
  model: Model;
  schedule: Schedule;
  sweeps: number;
  /** How many reads of a batch are used. Default: all. */
  reads?: number;
  /** Names the random streams. */
  name: unknown;
  initial?: Int8Array;
  /** The search may end once the energy is this low. */
  targetEnergy: number;
  /** Whether to give up now, and return the best so far. */
  isOver(): boolean;
  /** The share of the read's time that has passed, or 0 if its schedule need not fit a time. */
  timeUsed(): number;
  /** Receives the best states as they are found. It serves for progress, and survives a cutoff. */
  incumbent: Incumbent;
}

export interface SearchResult {
  /** The best state of each read. They may be produced lazily, as time can run out on the way. */
  states: Iterable<Int8Array>;
  sweeps: number;
  /** Whether the read ended early because its state is proven optimal. */
  isOptimal?: boolean;
}

/** Runs one read or batch of a method. Every few milliseconds it yields the sweeps made so far. */
export type Driver = (search: Search) => Generator<number, SearchResult>;

/** The state of lowest energy that has been seen so far. */
export class Incumbent {
  energy = Infinity;
  readonly spins: Int8Array;

  constructor(size: number) {
    this.spins = new Int8Array(size);
  }

  /** Keeps a copy of the state if it is the first or the best. */
  offer(energy: number, spins: Int8Array): void {
    if (energy >= this.energy && this.energy < Infinity) return;
    this.energy = energy;
    this.spins.set(spins);
  }
}

/**
 * Greedy descent to a local minimum. Passes are limited, as rounding errors could cause a cycle.
 */
export function descend(spins: Int8Array, tracker: Tracker): void {
  for (let pass = 0, improved = true; improved && pass < 1000; pass++) {
    improved = false;
    for (let site = 0; site < spins.length; site++) {
      heedDeadline(site, SITES_PER_CLOCK_CHECK);
      if (!(tracker.flipCost(site) < 0)) continue;
      spins[site] = -spins[site];
      tracker.flipped(site);
      improved = true;
    }
  }
}

/** Ends a read with a greedy descent from its best state. */
export function finishByDescent(
  model: Model,
  { spins, sweeps }: { spins: Int8Array; sweeps: number },
): SearchResult {
  descend(spins, trackerOf(model, spins));
  return { states: [spins], sweeps };
}
