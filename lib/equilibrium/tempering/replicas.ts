// The states of a scan's parallel tempering. They run on any sampler's engine (engine_replicas.ts),
// or many at once in SIMD vectors (vector_replicas.ts).
import type { Random } from "../../base/random.ts";
import type { LatticeShape } from "../../models/polynomial.ts";
import type { Exchangeable } from "./swaps.ts";

/**
 * Swapping and measuring cost about as much as a sweep, so they are done once in a round of
 * several.
 */
export const SWEEPS_PER_ROUND = 4;

/** As the `copy` of {@linkcode Replicas.countDown}: the product of the two copies' spins. */
export const PRODUCT = 2;

export interface ReplicaSetup {
  /** β, from hot to cold. */
  ladder: readonly number[];
  size: number;
  lattice?: LatticeShape;
}

/**
 * Two copies of some instances, at every temperature of a ladder. The two copies of an instance at
 * temperature t share a lane, whose number is t × `lanesPerTemperature` + instance. The lanes that
 * are swept at once form a vector.
 */
export interface Replicas extends Exchangeable {
  readonly lanesPerTemperature: number;
  readonly lanesPerVector: number;
  /** Sets the first states. */
  start(random: Random): void;
  /** The states, as base64. Between rounds they are all that there is to keep. */
  save(): string;
  load(text: string): void;
  /** Begins a round's random numbers. */
  reseed(random: Random): void;
  /**
   * Makes a round's sweeps. Returns the energies without their offsets: the first copy's in each
   * lane, and then the second's.
   */
  sweep(vector: number): Float64Array;
  /** For each lane, how many spins of a group of sites are −1. The array is reused. */
  countDown(vector: number, copy: number, group: number): Int32Array;
  /**
   * In place of `countDown`, for variables that are not spins: the magnetization of each copy and
   * their overlap, in the vector that was swept last. Such a vector has one lane.
   */
  readonly order?: { magnetizations: Float64Array; overlap(vector: number): number };
}

/** Group g has the `sites` from `start[g]` up to `start[g + 1]`. */
export interface SiteGroups {
  start: Int32Array;
  sites: Int32Array;
}

/**
 * Group 0 is all sites. On a lattice, the layers across each axis follow, for the structure factor.
 */
export function siteGroupsOf({ size, lattice }: ReplicaSetup): SiteGroups {
  const { length = 1, dimension = 0 } = lattice ?? {};
  const sites = new Int32Array(size * (1 + dimension)), perLayer = size / length;
  for (let site = 0; site < size; site++) sites[site] = site;
  for (let axis = 0, stride = 1; axis < dimension; axis++, stride *= length) {
    for (let site = 0; site < size; site++) {
      const layer = Math.floor(site / stride) % length;
      const placeInLayer = site % stride + stride * Math.floor(site / stride / length);
      sites[(1 + axis) * size + layer * perLayer + placeInLayer] = site;
    }
  }
  const start = new Int32Array(2 + dimension * length).map((_, g) =>
    g === 0 ? 0 : size + (g - 1) * perLayer
  );
  return { start, sites };
}

export function fillWithRandomBits(words: Uint32Array, random: Random): Uint32Array {
  for (let k = 0; k < words.length; k++) words[k] = random.bits();
  return words;
}
