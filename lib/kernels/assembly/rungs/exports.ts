import { BitRungs } from "./bits";
import { LaneRungs } from "./lanes";
import { Rungs } from "./rungs";

export { setRungArrays } from "./rungs";

let rungs: Rungs | null = null;

export function createRungs(inBits: bool): void {
  if (inBits) rungs = new BitRungs();
  else rungs = new LaneRungs();
}

export function sweepRow(row: i32, sweeps: i32): void {
  rungs!.sweep(row, sweeps);
}

export function countRow(row: i32, copy: i32, group: i32): void {
  rungs!.fillCounts(row, copy, group);
}

export function exchangeRungs(rung: i32, copy: i32): void {
  rungs!.exchange(rung, copy);
}
