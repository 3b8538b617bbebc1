import { heedDeadline } from "../base/deadline.ts";
import { type Model, type Tracker, trackerOf } from "../models/model.ts";
import type { Schedule } from "./types.ts";

/** A site may have thousands of partners, or a slow `flipCost`. */
export const SITES_PER_LOOK = 64;

/** What a method is given for one read, or for one batch of reads. */
export interface Search {
  model: Model;
  schedule: Schedule;
  sweeps: number;
  /** Of a batch, only so many count. */
  reads?: number;
  /** Names the random streams. */
  name: unknown;
  initial?: Int8Array;
  /** The search may end once the energy is this low. */
  enough: number;
  /** Whether to give up now, and return the best so far. */
  isOver(): boolean;
  /** The share of its time that is gone, if the read must end cold within one; otherwise 0. */
  timeUsed(): number;
  /** Takes the best states as they come. It is shown as progress, and outlives a cutoff. */
  lowest: Lowest;
}

export interface Found {
  /** The best state of each read. They may be made on demand, as time can run out on the way. */
  states: Iterable<Int8Array>;
  sweeps: number;
  /** Whether it ended early as nothing was left to gain. */
  isSolved?: boolean;
}

/** A method. It yields the sweeps made so far, every few milliseconds at the least. */
export type Driver = (search: Search) => Generator<number, Found>;

/** The lowest state that a read has passed through. */
export class Lowest {
  energy = Infinity;
  readonly spins: Int8Array;

  constructor(size: number) {
    this.spins = new Int8Array(size);
  }

  offer(energy: number, spins: Int8Array): void {
    if (energy >= this.energy && this.energy < Infinity) return;
    this.energy = energy;
    this.spins.set(spins);
  }
}

/** Takes every gain that a single flip offers. The limit guards against cycles from rounding. */
export function descend(spins: Int8Array, tracker: Tracker): void {
  for (let pass = 0, gained = true; gained && pass < 1000; pass++) {
    gained = false;
    for (let site = 0; site < spins.length; site++) {
      heedDeadline(site, SITES_PER_LOOK);
      if (!(tracker.flipCost(site) < 0)) continue;
      spins[site] = -spins[site];
      tracker.flipped(site);
      gained = true;
    }
  }
}

/** How a single read ends: in the local minimum below its best state. */
export function finish(
  model: Model,
  { spins, sweeps }: { spins: Int8Array; sweeps: number },
): Found {
  descend(spins, trackerOf(model, spins));
  return { states: [spins], sweeps };
}
