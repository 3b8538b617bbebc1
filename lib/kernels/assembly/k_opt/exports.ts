import { ListTrial } from "./list_trial";
import { MatrixTrial } from "./matrix_trial";
import { KOpt, Search } from "./search";

let search: Search | null = null;

/** Creates the instance's k-opt search, and returns the address of its best state. */
export function createKOpt(isMatrix: bool): usize {
  if (isMatrix) search = new KOpt<MatrixTrial>();
  else search = new KOpt<ListTrial>();
  return search!.best.address(0);
}

export function rebuildKOpt(rounding: f64): void {
  search!.rebuild(rounding);
}

export function advanceKOpt(steps: i32, work: i32, acceptance: f64): i32 {
  return search!.advance(steps, work, acceptance);
}

export function kOptGain(): f64 {
  return -2 * search!.bestEnergy;
}
