import { size, termSites, termStart } from "../state";
import { Vector, vectorAt } from "../vector";

// The caller's arrays. scan/rungs.ts says what rows, slots and groups are.
/** 2β of each rung, in the model's unit. */
export let scales: Vector<f64> = changetype<Vector<f64>>(0);
/** Of the first copy in each slot of the last row that was swept, and then of the second. */
export let rowEnergies: Vector<f64> = changetype<Vector<f64>>(0);
/** A number for each slot of a row, in or out. */
export let counts: Vector<i32> = changetype<Vector<i32>>(0);
export let unit: f64;
let states: usize;

export function setRungArrays(
  statesAt: usize,
  scalesAt: usize,
  energiesAt: usize,
  countsAt: usize,
  modelUnit: f64,
): void {
  states = statesAt;
  scales = vectorAt<f64>(scalesAt);
  rowEnergies = vectorAt<f64>(energiesAt);
  counts = vectorAt<i32>(countsAt);
  unit = modelUnit;
}

/** The states are sheets, each with a vector per site. */
export function spinsOf(sheet: i32): Vector<v128> {
  return vectorAt<v128>(states + 16 * <usize> size * <usize> sheet);
}

export function groupSites(group: i32): Vector<i32> {
  return vectorAt<i32>(termSites.address(termStart[group]));
}

export function groupSize(group: i32): i32 {
  return termStart[group + 1] - termStart[group];
}

/**
 * Sweeps go through the sites in order. Where flips cost nothing, Metropolis would then never
 * vary, so every rate is 0.9 of its usual value. This is −log 0.9.
 */
export const LAZINESS: f64 = 0.10536051565782628;

export abstract class Rungs {
  /** Sweeps both copies, and then fills `rowEnergies`. */
  abstract sweep(row: i32, sweeps: i32): void;
  /** Fills `counts` with a group's spins that are down in one copy, or for copy 2, that differ. */
  abstract fillCounts(row: i32, copy: i32, group: i32): void;
  /** Swaps states with the next rung, for the instances whose `counts` are 1. */
  abstract exchange(rung: i32, copy: i32): void;
}
