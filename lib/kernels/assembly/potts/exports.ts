// The exports of Wolff's move on a Potts ferromagnet. They mirror those for spins in ../index.ts.
import { PairEnergy } from "../fields/pair_energy";
import { create, the } from "../singleton";
import { setParameters, spins } from "../state";
import { fieldEnergy } from "./variables";
import { PottsWolff } from "./wolff";

/** Creates the kernel, and returns the address of the variables. */
export function createPottsWolff(): usize {
  create<PottsWolff>();
  create<PairEnergy>();
  return spins.address(0);
}

export function rebuildPottsWolff(): void {
  the<PottsWolff>().rebuild();
}

export function tunePottsWolff(beta: f64): void {
  setParameters(beta, 0);
  the<PottsWolff>().tune();
}

export function flipPottsWolff(): i32 {
  return the<PottsWolff>().attempt();
}

export function redrawStates(from: i32, to: i32): i32 {
  return the<PottsWolff>().sweep(from, to);
}

export function pottsWolffEnergy(): f64 {
  return the<PairEnergy>().equalWeight() + fieldEnergy();
}
