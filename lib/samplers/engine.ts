/** The samplers that update one spin or site at a time, and so run on any model of spins. */
export const LOCAL_SAMPLERS = ["metropolis", "bkl", "wtm", "rrr", "heat-bath"] as const;
export type LocalSampler = typeof LOCAL_SAMPLERS[number];

/** The Markov chains. `heat-bath` and `cluster` are not from the paper. */
export type SamplerName = LocalSampler | "cluster";
export const SAMPLERS: readonly SamplerName[] = [...LOCAL_SAMPLERS, "cluster"];

/** The temperature and the replica coupling, as a sampler needs them. */
export interface Tuning {
  /** The inverse temperature of one replica: β, or β/M for each of M Trotter slices. */
  readonly beta: number;
  /** The Trotter coupling, as the weight tanh(βΓ/M) of a kink between two slices. */
  readonly kinkWeight: number;
  /** βΓ, the weight of a kink per unit of continuous imaginary time. */
  readonly kinkRate: number;
  /** The robust coupling γ. */
  readonly gamma: number;
}

/** A tuning in which the couplings that a system does not have are 0. */
export function tuningAt(beta: number, coupling?: Partial<Omit<Tuning, "beta">>): Tuning {
  return { beta, kinkWeight: 0, kinkRate: 0, gamma: 0, ...coupling };
}

/**
 * One sampler on one system, as readable TypeScript or as a WebAssembly kernel. The states that it
 * passes through do not depend on how the attempts are divided among calls of `advance`.
 */
export interface Engine {
  /** The live state. After writing to it, call `restart`. */
  readonly spins: Int8Array;
  /** Accepted moves since the last restart. */
  readonly moves: number;
  /** Iterations of the sampler's loop since the last restart, which measure the work done. */
  readonly steps: number;
  /** About how many steps take a few milliseconds. */
  readonly stepsPerSlice: number;
  /** The steps between restarts: enough to make their cost negligible. See `MarkovChain`. */
  readonly stepsPerEpoch: number;
  /** In continuous imaginary time, the times of the kinks, which complete the state. */
  kinks?(): Float64Array;
  /** Recomputes all caches from the state, and starts the random stream that has this key. */
  restart(key: Uint32Array, tuning: Tuning, kinks?: Float64Array): void;
  tune(tuning: Tuning): void;
  /** Simulates `attempts`, or fewer if `work` steps run out. Returns how many it simulated. */
  advance(attempts: number, work: number): number;
  /** The base model's energy in one replica. */
  energy(replica: number): number;
  /** The sum of all spins. */
  spinSum(): number;
}
