// The kernels of lib/equilibrium/tempering/vector_replicas.ts, which owns their arrays.
// replicas.ts in that folder defines copies, lanes, vectors and groups of sites.
import { size, termSites, termStart } from "../state";
import { Vector, vectorAt } from "../vector";

/** 2β at each temperature, in the model's unit. */
export let scaledBetas: Vector<f64> = changetype<Vector<f64>>(0);
/** The energies in the vector swept last: the first copy's in each lane, then the second's. */
export let laneEnergies: Vector<f64> = changetype<Vector<f64>>(0);
/** A number for each lane: the output of `fillCounts`, and the input of `exchange`. */
export let counts: Vector<i32> = changetype<Vector<i32>>(0);
export let unit: f64;
let states: usize;

export function setReplicaArrays(
  statesAt: usize,
  betasAt: usize,
  energiesAt: usize,
  countsAt: usize,
  modelUnit: f64,
): void {
  states = statesAt;
  scaledBetas = vectorAt<f64>(betasAt);
  laneEnergies = vectorAt<f64>(energiesAt);
  counts = vectorAt<i32>(countsAt);
  unit = modelUnit;
}

/** The states lie in blocks of one SIMD vector per site. Returns one block. */
export function spinsOf(block: i32): Vector<v128> {
  return vectorAt<v128>(states + 16 * <usize> size * <usize> block);
}

/** As the `copy` of `fillCounts`: the product of the two copies' spins. */
export const PRODUCT = 2;

/** The groups of sites are passed in the arrays for terms, which pairwise models leave free. */
export function groupSites(group: i32): Vector<i32> {
  return vectorAt<i32>(termSites.address(termStart[group]));
}

export function groupSize(group: i32): i32 {
  return termStart[group + 1] - termStart[group];
}

/**
 * Sweeps visit the sites in order. Metropolis would then flip a spin with ΔE = 0 every time, and
 * might not be ergodic. So every acceptance probability is multiplied by 0.9, which keeps detailed
 * balance. This is −log 0.9.
 */
export const LAZINESS: f64 = 0.10536051565782628;

export abstract class VectorReplicas {
  /** Sweeps both copies, and then fills `laneEnergies`. */
  abstract sweep(vectorIndex: i32, sweeps: i32): void;
  /** Counts in each lane the spins of a group that are −1, in one copy or in the PRODUCT. */
  abstract fillCounts(vectorIndex: i32, copy: i32, group: i32): void;
  /** Swaps one copy between temperatures t and t + 1, for the instances whose `counts` are 1. */
  abstract exchange(t: i32, copy: i32): void;
}
