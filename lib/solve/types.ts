import type { GivenState } from "../models/state.ts";
import type { SamplerName } from "../samplers/engine.ts";

/** The searches, which make reads of some sweeps each. */
export const METHODS = [
  "sa",
  "sqa",
  "robust",
  "tempering",
  "extremal",
  "tabu",
  "k-opt",
  "walk",
] as const;

/**
 * `sa` is simulated annealing, `sqa` simulated quantum annealing, `robust` the robust ensemble with
 * γ raised, `tempering` parallel tempering, `extremal` τ-extremal optimisation, `tabu` tabu search,
 * `k-opt` annealing by chains of flips, and `walk` focused search on violated clauses or on the
 * conflicts of a colouring. `exact` evaluates every state.
 */
export type Method = typeof METHODS[number] | "exact";

/** What the option `method` may be. */
export const METHOD_CHOICES = ["auto", ...METHODS, "exact"] as const;

/** The parameters of a method. Those not given are chosen from the model's energy scale. */
export interface Schedule {
  /** The ends of a geometric schedule with one β per sweep, or of the tempering ladder. */
  betaRange?: readonly [hot: number, cold: number];
  /** For `sqa`: Γ falls in equal steps between these. */
  fieldRange?: readonly [strong: number, weak: number];
  /** For `robust`: γ rises in equal steps between these. */
  gammaRange?: readonly [loose: number, tight: number];
  /** For `sqa`, the number of Trotter slices; for `robust`, the number of replicas. */
  replicas?: number;
  /** For `extremal`: rank k is flipped with probability proportional to k^−τ. */
  tau?: number;
  /** The sampler that the method runs. Without it, `sa` anneals many reads at once where it can. */
  sampler?: SamplerName;
}

/** Options of `solve`. */
export interface SolveOptions extends Schedule {
  /** Default `"auto"`, which chooses from the model, unless `sweeps` or `reads` is given. */
  method?: Method | "auto";
  /** Looks for the highest energy. A cut or a profit is always maximised. */
  maximize?: boolean;
  /** The sweeps per read. Default 1000; with `time`, they are fitted to it. */
  sweeps?: number;
  /**
   * The number of independent runs. Default 32 for `sa` on pairwise models and otherwise 8; with
   * `time`, as many as fit.
   */
  reads?: number;
  /** Lists up to this many distinct states in the result. The default `reads` grows with it. */
  solutions?: number;
  /** Adds the best objective against time to the result. */
  trace?: boolean;
  /** A limit in seconds of wall time, set-up included. */
  time?: number;
  /** Stops as soon as the objective is at least this good. */
  target?: number;
  /** The starting state of every read: a value per site, or a `state` from an earlier result. */
  initial?: GivenState;
  /** Default: a random seed, which the result reports. */
  seed?: number;
  /** The number of threads. Default: one per core, or 1 for a model of your own. */
  jobs?: number;
  /** Stops the search, which then returns the best state so far. */
  signal?: AbortSignal;
  /** Called now and then with the share of the work that is done, and the best objective so far. */
  onProgress?: (fraction: number, best: number | undefined) => void;
}

/** One of the states that a search found. */
export interface Solution extends Pick<SolveResult, "objective" | "feasible" | "state"> {
  /** The number of reads that ended in this state. */
  count: number;
}

/** What `solve` returns. */
export interface SolveResult {
  /**
   * The cut, the violated soft clauses, or the energy with its offset, evaluated from the state.
   */
  objective: number;
  /** For weighted clauses: whether every hard one holds. */
  feasible?: boolean;
  /** Label → value, as ±1, 0/1 or 0 to Q − 1. A label that is not a string appears as JSON. */
  state: Record<string, number>;
  /** The same state by site: ±1, as the model's methods take it, or a Potts variable's state. */
  spins: Int8Array;
  /** The objective of each read, including the penalty for any hard clauses that it violates. */
  objectives: number[];
  /** If asked for: the best distinct states, the best first. */
  solutions?: Solution[];
  /** If asked for: a row for each improvement. Violated hard clauses add their penalty. */
  trace?: { seconds: number; objective: number }[];
  /** Wall time. */
  seconds: number;
  /** The sweeps that the longest read made. */
  sweeps: number;
  /** The method that found the state. */
  method: Method;
  /** The schedule that was used. */
  schedule: Schedule;
  /** Whether the time limit, the target, a proven optimum or the signal ended the search. */
  stopped: boolean;
  /** Which of those it was, or null if the search made all its reads and sweeps. */
  stoppedBy: "time" | "target" | "optimum" | "signal" | null;
  /** Whether it is certain that no better state exists. */
  proven: boolean;
  /** Warns if the time was too short for a search, or for listing the solutions. */
  warnings: string[];
  seed: number;
}
