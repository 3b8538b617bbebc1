// An instance of the module holds one chain, so the model and the state are globals.
// Energies are in the model's unit. A spin's `cost` is half the energy change of flipping it.
import { Vector, vector, vectorAt } from "./vector";

export let size: i32;
export let replicas: i32;
/** Spin `replica * size + site`. */
export let spins: Vector<i8> = changetype<Vector<i8>>(0);
/** The energy of each replica, without the offset, kept up by `tally`. */
export let energies: Vector<f64> = changetype<Vector<f64>>(0);

/** A cost times this is β ΔE, the move's action. */
export let scale: f64;
/** The weight of a kink on a ring or a world line, or γ in a star. */
export let strength: f64;

/** Accepted flips since the last restart. */
export let moves: i64;
/** Turns of the sampler's loop since the last restart: the work done. */
export let steps: i64;

// The model's arrays, which the caller fills. layout.ts says what each layout keeps in them.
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

export function setParameters(costScale: f64, couplingStrength: f64): void {
  scale = costScale;
  strength = couplingStrength;
}

export function resetCounters(): void {
  moves = steps = 0;
}

export function countSteps(count: i32): void {
  steps += count;
}

/** Records an accepted flip. */
export function tally(replica: i32, cost: f64): void {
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
