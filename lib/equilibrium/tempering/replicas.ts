// The states of a scan's parallel tempering. They run on any sampler's engine (engine_replicas.ts),
// or many at once in SIMD vectors (vector_replicas.ts).
import type { Random } from "../../base/random.ts";
import type { LatticeShape } from "../../models/geometry.ts";
import type { Exchangeable } from "./swaps.ts";

/**
 * Swapping and measuring cost about as much as a sweep, so they are done once in a round of
 * several.
 */
export const SWEEPS_PER_ROUND = 4;

export interface ReplicaSetup {
  /** β, from hot to cold. */
  ladder: readonly number[];
  size: number;
  lattice?: LatticeShape;
}

/**
 * What has been measured in a round. An instance at temperature t has the place t × instances +
 * instance. Where each copy has a value of its own, the index is 2 × place + copy.
 */
export interface Readings {
  /** For each copy. The energies are without their offsets. */
  readonly energies: Float64Array;
  readonly magnetizations: Float64Array;
  /** For each place: that of layers.ts, or 0 where there is no correlation length. */
  readonly structureFactors: Float64Array;
  /** For each place: the overlap of the two copies. */
  readonly overlaps: Float64Array;
}

/**
 * Two copies of some instances, at every temperature of a ladder. The two copies of an instance at
 * one temperature share a lane, and the lanes that are swept at once form a vector.
 */
export interface Replicas extends Exchangeable {
  readonly temperaturesPerVector: number;
  readonly readings: Readings;
  /** Sets the first states. */
  start(random: Random): void;
  /** The states, as base64. Between rounds they are all that there is to keep. */
  save(): string;
  load(text: string): void;
  /** Begins a round's random numbers. */
  reseed(random: Random): void;
  /** Makes a round's sweeps, and reads the vector's energies. */
  sweep(vector: number): void;
  /** Takes the vector's other readings. */
  measure(vector: number): void;
  /** One copy's state, in a new array. */
  stateOf(t: number, copy: number, instance: number): Int8Array;
}

export function fillWithRandomBits(words: Uint32Array, random: Random): Uint32Array {
  for (let k = 0; k < words.length; k++) words[k] = random.bits();
  return words;
}
