// The interface between a search and its methods.
import type { Model } from "../models/model.ts";
import type { Schedule } from "./types.ts";

/** What a method is given for one read, or for one batch of reads. */
export interface Search {
  model: Model;
  schedule: Schedule;
  sweeps: number;
  /** How many reads of a batch are used. Default: all. */
  reads?: number;
  /** How many states to return, for a method that is not made of reads. Default: 1. */
  solutions?: number;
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
  /** Whether the best state is proven optimal, which may have ended the read early. */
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
