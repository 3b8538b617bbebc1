/** The chains that flip single spins or sites, and so run on any model of spins. */
export const LOCAL_SAMPLERS = ["metropolis", "bkl", "wtm", "rrr", "heat-bath"] as const;
export type LocalSampler = typeof LOCAL_SAMPLERS[number];

/** The Markov chains. `heat-bath` and `cluster` are not from the paper. */
export type SamplerName = LocalSampler | "cluster";
export const SAMPLERS: readonly SamplerName[] = [...LOCAL_SAMPLERS, "cluster"];

/** The temperature and the replica coupling, as a sampler needs them. */
export interface Tuning {
  /** What turns an energy of the base model into an action: β, or β/M on a Trotter ring. */
  readonly scale: number;
  /** The weight of a kink (βΓ in continuous time), γ in a robust ensemble, and otherwise 0. */
  readonly strength: number;
}

/**
 * One sampler on one system, as plain TypeScript or as a kernel. How a stretch of attempts is cut
 * into calls of `advance` has no effect on the states that it passes through.
 */
export interface Engine {
  /** The live state. After writing to it, call `restart`. */
  readonly spins: Int8Array;
  /** Accepted moves since the last restart. */
  readonly moves: number;
  /** Turns of the sampler's loop since the last restart. */
  readonly steps: number;
  /** About how many steps take a few milliseconds. */
  readonly stepsPerSlice: number;
  /** Enough steps that a restart after each such stretch costs next to nothing. */
  readonly stepsPerEpoch: number;
  /** In continuous time, the rest of the state. */
  kinks?(): Float64Array;
  /** Derives everything from the state alone, and begins the random stream of this key. */
  restart(key: Uint32Array, tuning: Tuning, kinks?: Float64Array): void;
  tune(tuning: Tuning): void;
  /** Simulates `attempts`, or fewer if `work` steps run out. Returns how many it simulated. */
  advance(attempts: number, work: number): number;
  /** The base model's energy in one replica. */
  energy(replica: number): number;
  /** The sum of all spins. */
  spinSum(): number;
}
