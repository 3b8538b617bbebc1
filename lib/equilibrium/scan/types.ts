import type { LatticeShape } from "../../models/geometry.ts";
import type { Estimate } from "../../stats/estimate.ts";
import type { EquilibriumOptions } from "../budget.ts";

/** Options of `scan`. Give `betas` or `temperatures`. */
export interface ScanOptions extends EquilibriumOptions {
  /** Inverse temperatures, in any order. */
  betas?: readonly number[];
  temperatures?: readonly number[];
  /**
   * How many models to make, from the seeds `seed`, `seed` + 1 and so on. Default 1. Two scans
   * share instances unless their seeds are at least this far apart.
   */
  instances?: number;
  /** Per temperature and chain, after the burn-in. Default 10,000, unless `time` is set. */
  sweeps?: number;
  /** Seconds for the whole scan. With `sweeps` too, whichever ends first. */
  time?: number;
  /** Sweeps that are thrown away. Default: as many as `sweeps`, or half of the `time`. */
  burnIn?: number;
  /** Per instance, rounded up to pairs. Default 4, or 2 with several instances. */
  chains?: number;
  /** Also give `logZ`. The ladder then starts at β = 0. */
  freeEnergy?: boolean;
  /** More quantities to average, by name, as for `sample`. The scan then has one thread. */
  observables?: Record<string, (spins: Int8Array) => number>;
}

/** The quantities that do not depend on a lattice's size at a transition, ξ once divided by L. */
export type ScalingQuantity = "binder" | "overlapBinder" | "correlationLength";

/** One temperature of a scan, averaged over instances. docs/scans.md defines each quantity. */
export interface ScanPoint {
  beta: number;
  temperature: number;
  converged: boolean;
  /** The total. */
  energy: Estimate;
  specificHeat: Estimate;
  absoluteMagnetization: Estimate;
  susceptibility: Estimate;
  absoluteSusceptibility: Estimate;
  binder: Estimate;
  /** ⟨q²⟩. */
  overlap: Estimate;
  /** ½(3 − ⟨q⁴⟩ / ⟨q²⟩²). */
  overlapBinder: Estimate;
  /** In edges of a unit cell. Periodic lattices only, and `warnings` says why one has none. */
  correlationLength?: Estimate;
  /** With `freeEnergy`. */
  logZ?: Estimate;
  /** With `observables`: their averages. */
  observables?: Record<string, Estimate>;
  /** P(q), in bins of equal width. */
  overlapHistogram: { overlap: number; density: number }[];
}

/** What `scan` returns. */
export interface ScanResult {
  /** In the order given. */
  points: ScanPoint[];
  /** Those that were measured: fewer than were asked for, if the scan was stopped. */
  instances: number;
  chains: number;
  /** Per temperature and chain, on average. */
  sweeps: number;
  /** The sweeps that every chain threw away first, at the least. */
  burnIn: number;
  /** Wall time, from the loaded model to the result. */
  seconds: number;
  seed: number;
  sampler: "metropolis" | "cluster";
  /** Every β, from hot to cold, with those that were added. */
  ladder: number[];
  /** The share of swaps that passed, between each temperature and the next. */
  swapRates: number[];
  /**
   * Per instance: the states that came down to the coldest temperature. Absent if it mixes by
   * itself.
   */
  roundTrips?: number;
  /** The lattice, if the model is one. */
  lattice?: LatticeShape;
  /** With it, for `crossings`: the correlation between the errors at each two of the `points`. */
  errorCorrelations?: Partial<Record<ScalingQuantity, number[][]>>;
  /** Whether every point is. If not, `advice` says why, and what to change. */
  converged: boolean;
  advice: string[];
  warnings: string[];
  /** Whether the signal, or the time limit, cut the scan short of its sweeps. */
  stopped: boolean;
}
