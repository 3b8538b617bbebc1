// A Potts variable has Q − 1 moves where a spin has one. The samplers of ../samplers/ run on them
// unchanged: to them, the moves of a site are its `replicas`, of which there are Q − 1. Only the
// first `size` of the `spins` are used, and hold states from 0 to Q − 1. The energy is the sum of
// the `energies`. `linear` has the field of each state at each site, or the address 0 without any.
import { energies, entries, first, linear, replicas, size, spins, weights } from "../state";
import { Vector, vectorAt } from "../vector";

export function stateCount(): i32 {
  return replicas + 1;
}

/** A state plus 1 plus a `shift` below Q − 1, modulo Q. */
export function shifted(state: i32, shift: i32): i32 {
  const sum = state + shift + 1;
  return sum - (stateCount() & replicas - sum >> 31);
}

export function hasFields(): bool {
  return changetype<usize>(linear) != 0;
}

export function weightAt(entry: i32): f64 {
  return vectorAt<f64>(weights)[entry];
}

/** The field of a state at a site. */
export function fieldOn(site: i32, state: i32): f64 {
  return hasFields() ? linear[site * stateCount() + state] : 0;
}

/** Writes a site's local energies: for each state, the terms that hold the site if it has it. */
export function writeLocalEnergies(site: i32, row: Vector<f64>): void {
  for (let state = 0; state < stateCount(); state++) row[state] = fieldOn(site, state);
  for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
    row[spins[entries[entry]]] += weightAt(entry);
  }
}

export function clearEnergies(): void {
  for (let shift = 0; shift < replicas; shift++) energies[shift] = 0;
}

/**
 * Adds a site's share of the energy. As everywhere, `energies` count two for a unit of cost. Local
 * energies already count each pair twice, so only the field is added once more.
 */
export function addEnergyOf(site: i32, localEnergies: Vector<f64>): void {
  energies[0] += localEnergies[spins[site]] + fieldOn(site, spins[site]);
}

export function fieldEnergy(): f64 {
  let sum: f64 = 0;
  if (hasFields()) { for (let site = 0; site < size; site++) sum += fieldOn(site, spins[site]); }
  return sum;
}
