// An instance of the module holds one chain, so the model and the state are globals. Energies are
// in the model's unit (see ../layout.ts). In all kernels, a spin's `cost` is ΔE / 2 for flipping
// it, and a move's `action` is β ΔE.
import { Vector, vector, vectorAt } from "./vector";

export let size: i32;
export let replicas: i32;
/** The spins, ±1, at the index `replica * size + site`. */
export let spins: Vector<i8> = changetype<Vector<i8>>(0);
/** The energy of each replica, without the offset. `recordFlip` keeps it up to date. */
export let energies: Vector<f64> = changetype<Vector<f64>>(0);

/**
 * β in the kernel's units: a cost times this is β ΔE. In Wolff's kernel and for world lines, it
 * multiplies whole energies, not costs.
 */
export let scaledBeta: f64;
/**
 * A chain has at most one of the couplings of `Tuning` (lib/samplers/engine.ts), so they share a
 * variable. Each kernel imports it under the name of its own coupling.
 */
let couplingValue: f64;
export { couplingValue as gamma, couplingValue as kinkRate, couplingValue as kinkWeight };

/** Accepted flips since the last restart. */
export let moves: i64;
/** Iterations of the sampler's loop since the last restart, which measure the work done. */
export let steps: i64;

// The model's arrays, which the caller fills. `Arrays` in ../layout.ts describes each of them.
export let linear: Vector<f64> = changetype<Vector<f64>>(0);
export let first: Vector<i32> = changetype<Vector<i32>>(0);
export let entries: Vector<i32> = changetype<Vector<i32>>(0);
export let weights: usize;
export let termStart: Vector<i32> = changetype<Vector<i32>>(0);
export let termSites: Vector<i32> = changetype<Vector<i32>>(0);

export function setSize(sites: i32, copies: i32): void {
  size = sites;
  replicas = copies;
  spins = vector<i8>(sites * copies);
  energies = vector<f64>(copies);
}

export function setArrays(
  linearAt: usize,
  firstAt: usize,
  entriesAt: usize,
  weightsAt: usize,
  termStartAt: usize,
  termSitesAt: usize,
): void {
  linear = vectorAt<f64>(linearAt);
  first = vectorAt<i32>(firstAt);
  entries = vectorAt<i32>(entriesAt);
  weights = weightsAt;
  termStart = vectorAt<i32>(termStartAt);
  termSites = vectorAt<i32>(termSitesAt);
}

export function setParameters(beta: f64, coupling: f64): void {
  scaledBeta = beta;
  couplingValue = coupling;
}

export function resetCounters(): void {
  moves = steps = 0;
}

export function countSteps(count: i32): void {
  steps += count;
}

/** Records an accepted flip. */
export function recordFlip(replica: i32, cost: f64): void {
  moves++;
  energies[replica] += 2 * cost;
}

/** The sum of all spins. The array is padded with zeros to a whole number of vectors. */
export function spinSum(): i32 {
  let sums = i32x4.splat(0);
  for (let spin = 0; spin < size * replicas; spin += 16) {
    const pairs = i16x8.extadd_pairwise_i8x16_s(v128.load(spins.address(spin)));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(pairs));
  }
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
}
