// World lines in continuous imaginary time, which runs from 0 to 1. `spins` holds each line's value
// at time 0, and a kink is a time at which the line changes sign.
import { size, spins } from "../state";
import { Vector, vector, vectorAt } from "../vector";

/** The list of kinks that all lines share until they get their first: only the sentinel. */
const STRAIGHT = memory.data<f64>([1]);

let addresses: Vector<usize> = changetype<Vector<usize>>(0);
/** The capacity of each line's list of kinks. */
let capacities: Vector<i32> = changetype<Vector<i32>>(0);
export let kinkCounts: Vector<i32> = changetype<Vector<i32>>(0);
/** Each spin, averaged over time. */
export let means: Vector<f64> = changetype<Vector<f64>>(0);
export let kinkTotal: i32;

export function allocateLines(): void {
  addresses = vector<usize>(size);
  capacities = vector<i32>(size);
  kinkCounts = vector<i32>(size);
  means = vector<f64>(size);
  for (let site = 0; site < size; site++) {
    addresses[site] = STRAIGHT;
    capacities[site] = 1;
  }
}

/** The times of a line's kinks, followed by the sentinel 1. */
export function kinksOf(site: i32): Vector<f64> {
  return vectorAt<f64>(addresses[site]);
}

/** Sets a line's kinks, whose count is even, and its mean. A full list doubles its capacity. */
export function setKinks(site: i32, times: Vector<f64>, count: i32): void {
  if (count >= capacities[site]) {
    capacities[site] = max(8, max(count + 1, 2 * capacities[site]));
    addresses[site] = vector<f64>(capacities[site]).address(0);
  }
  const kinks = kinksOf(site);
  let reversed: f64 = 0;
  for (let kink = 0; kink < count; kink += 2) {
    const leaves = times[kink], returns = times[kink + 1];
    kinks[kink] = leaves;
    kinks[kink + 1] = returns;
    reversed += returns - leaves;
  }
  kinks[count] = 1;
  means[site] = <f64> spins[site] * (1 - 2 * reversed);
  kinkTotal += count - kinkCounts[site];
  kinkCounts[site] = count;
}
