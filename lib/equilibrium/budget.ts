// How long `sample` and `scan` run, and how they report their progress.
import * as is from "../base/options.ts";

/** The options that `sample` and `scan` have in common. */
export interface EquilibriumOptions {
  /** Default: a fresh one, which the result reports. */
  seed?: number;
  /** Threads. Default: one per core, or 1 if any function of yours must be called while it runs. */
  jobs?: number;
  /** A file that is kept up to date, and continued from if it exists. */
  checkpoint?: string;
  /** Stops the run. The result then covers what has been measured so far. */
  signal?: AbortSignal;
  /** Called now and then with the share of the work that is done. */
  onProgress?: (fraction: number) => void;
}

export const EQUILIBRIUM_RULES = {
  time: is.optional(is.positive),
  chains: is.optional(is.integer(1, 1024)),
  seed: is.optional(is.integer(0)),
  jobs: is.optional(is.integer(1, 1024)),
  checkpoint: is.optional(is.text),
  signal: is.optional(is.signal),
  onProgress: is.optional(is.callback<EquilibriumOptions["onProgress"]>()),
};

const DEFAULT_SWEEPS = 10_000;
/** How often a thread reports its progress. */
export const REPORT_SECONDS = 0.1;

/** The sweeps that a call asks for: Infinity if only the clock ends it. */
export function sweepsOf({ sweeps, time }: { sweeps?: number; time?: number }): number {
  return sweeps ?? (time ? Infinity : DEFAULT_SWEEPS);
}

/** What one call asks for. A checkpoint keeps it until it is fulfilled. */
export interface Budget {
  sweeps: number;
  /**
   * The sweeps to have in the end, with those of earlier calls. `sample` has one for each chain.
   */
  goals: number[];
}

/**
 * Repeating an interrupted call finishes it. Any other call adds its sweeps to those that are done.
 */
export function budgetOf(
  sweeps: number,
  { done, unfinished }: { done: number[]; unfinished?: Budget | null },
): Budget {
  if (unfinished?.sweeps === sweeps) return unfinished;
  return { sweeps, goals: done.map((count) => count + sweeps) };
}

/** What a checkpoint keeps of a budget. One that the clock ends has no goal to come back to. */
export function unfinishedOf(budget: Budget): Budget | null {
  return budget.sweeps < Infinity ? budget : null;
}

/**
 * Returns a function that notes how much one part of the work has done, and reports the sum's share
 * of `total`.
 */
export function progressOver(
  total: number,
  { onProgress }: EquilibriumOptions,
): (part: unknown, done: number) => void {
  const parts = new Map<unknown, number>();
  let sum = 0;
  return (part, done) => {
    sum += done - (parts.get(part) ?? 0);
    parts.set(part, done);
    // The running sum may be off in its last digits, and the end must be exactly 1.
    onProgress?.(sum > total * (1 - 1e-9) ? 1 : sum / total);
  };
}
