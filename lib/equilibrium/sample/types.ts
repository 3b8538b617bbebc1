import type { ResultConditions } from "../../models/conditions.ts";
import type { Label } from "../../models/polynomial.ts";
import type { Split } from "../../models/split.ts";
import type { GivenState } from "../../models/state.ts";
import type { SamplerName } from "../../samplers/engine.ts";
import type { Average, Estimate } from "../../stats/estimate.ts";
import type { TemperatureOptions } from "../../systems/temperature.ts";
import type { EquilibriumOptions } from "../budget.ts";

/** One sample, as `onSample` receives it. */
export interface Sample {
  chain: number;
  /** Counted from 1, after the burn-in. */
  sweep: number;
  /** A copy of the state, with the chain's own sign. */
  spins: Int8Array;
  energy: number;
  magnetization: number;
}

/** Options of `sample`. */
export interface SampleOptions extends TemperatureOptions, EquilibriumOptions {
  /** Default `"auto"`. `"tempering"` is parallel tempering from β = 0, for rugged models. */
  sampler?: SamplerName | "tempering" | "auto";
  /**
   * Selects RRR, which then proposes from the fields and from the couplings of at least this size.
   * 0 is the whole energy. Default: a threshold is found if one pays.
   */
  split?: number;
  /**
   * Sweeps per chain after the burn-in, with one sample each. Default 10,000, unless `time` is set.
   */
  sweeps?: number;
  /** Seconds per chain after the burn-in. With `sweeps` too, whichever ends first. */
  time?: number;
  /** Sweeps per chain that are thrown away. Default 1000, and at most a quarter of `time`. */
  burnIn?: number;
  /** Independent chains. Default 4. */
  chains?: number;
  /** The starting state of every chain, for one replica or for all. The run then keeps its sign. */
  initial?: GivenState;
  /** More quantities to average, by name. A binary variable is −1 here where it is 0. */
  observables?: Record<string, (spins: Int8Array) => number>;
  /** Also measure `sites` and `pairs`. */
  correlations?: boolean;
  /**
   * A .csv or .npy file for the states, written as they come. The run then has one thread. With a
   * checkpoint, an existing file is continued if it is this run's, and otherwise refused.
   */
  samples?: string;
  /** Write the states of one in so many sweeps. Default 1. */
  every?: number;
  /** Called with every sample. */
  onSample?: (sample: Sample) => void;
}

/** A point of a chain's history. Long runs are averaged down to at most 2048 points per chain. */
export interface TracePoint {
  chain: number;
  /** The last sweep that the point covers. */
  sweep: number;
  energy: number;
  magnetization: number;
}

/** What `sample` returns. docs/sampling.md defines each quantity. */
export interface SampleResult {
  conditions: ResultConditions;
  /** The total: the energy, the quantum estimator, or the mean over replicas. */
  energy: Average;
  /**
   * Per spin. Exactly 0 where it is averaged over flipping all spins; τ is then the chains' own.
   */
  magnetization: Average;
  /** ⟨|m|⟩, which shows order where m itself averages to zero. */
  absoluteMagnetization: Average;
  /** β² Var(E) / N. Classical models only. */
  specificHeat?: Estimate;
  /** β N Var(m). */
  susceptibility: Estimate;
  /** β N Var(|m|), which peaks at a transition. */
  absoluteSusceptibility: Estimate;
  /** 1 − ⟨m⁴⟩ / 3⟨m²⟩². */
  binder: Estimate;
  /** ⟨q²⟩ between independent states. */
  overlap: Estimate;
  /** ⟨σˣ⟩ per spin. Quantum models only. */
  transverseMagnetization?: Average;
  /** The averages of your own `observables`. */
  observables: Record<string, Average>;
  /** With `correlations`: each variable's mean, by label, in the model's own values. */
  sites?: Record<string, Estimate>;
  /** With `correlations`: the mean product of each two variables that share a term. */
  pairs?: (Estimate & { labels: [Label, Label] })[];
  /** With tempering: the ladder of β, from hot to cold. */
  ladder?: number[];
  /** With tempering: the share of swaps that passed, between each temperature and the next. */
  swapRates?: number[];
  /**
   * With tempering: how often a state went from the hottest temperature to the coldest and back.
   */
  roundTrips?: number;
  /** Moves per attempt. */
  acceptance: number;
  /** Summed over chains, after the burn-in. For BKL and WTM, simulated attempts. */
  attempts: number;
  /** Summed over chains, after the burn-in. */
  moves: number;
  /** In the sampler, summed over chains, after the burn-in. */
  seconds: number;
  /** Sweeps per chain, on average. */
  sweeps: number;
  /** The sweeps that every chain threw away first, at the least. */
  burnIn: number;
  chains: number;
  /** False if the chains are too short, disagree or are stuck. Then `advice` says what to do. */
  converged: boolean;
  advice: string[];
  /** What to know before trusting the values, even of a run that has converged. */
  warnings: string[];
  /** Whether the signal, or the time limit, cut the run short of its sweeps. */
  stopped: boolean;
  sampler: SamplerName | "tempering";
  /** How RRR split the energy, if it did. */
  split?: Split;
  seed: number;
  trace: TracePoint[];
}
