// The settings of a scan, and the choice of its sampler and its ladder of temperatures.
import { type ClassicalSystem, kindOf } from "../../systems/system.ts";
import { coldestMixing, fillLadder } from "../tempering/ladder.ts";
import { Pilot, type Stoppable } from "../tempering/pilot.ts";
import { type ReplicaSetup, SWEEPS_PER_ROUND } from "../tempering/replicas.ts";
import type { Ladder } from "../tempering/swaps.ts";
import type { ScanResult } from "./types.ts";

/** The ladder has the temperatures that were asked for, and up to about this many more. */
const MOST_ADDED_TEMPERATURES = 256;
/**
 * The cluster sampler is chosen only if it suits this many instances. One would not do, since an
 * instance of a glass can be unfrustrated by chance, as every second ±1 ring is.
 */
const INSTANCES_CHECKED = 16;

interface Tempering extends Ladder {
  sampler: ScanResult["sampler"];
  ladder: number[];
}

/** What must stay the same when a scan is continued. */
export interface Settings extends Tempering, Omit<ReplicaSetup, "ladder"> {
  /** The inverse temperatures that were asked for, in the order given. */
  betas: number[];
  instances: number;
  /** The number of values of a variable, unless the variables are spins. */
  states?: number;
  /** Per instance. An even number, since chains run in pairs to measure their overlap. */
  chains: number;
  /** In sweeps. Null if the burn-in is ended by the time limit instead. */
  burnIn: number | null;
  freeEnergy: boolean;
  seed: number;
}

/** A round is a few sweeps, followed by one measurement and by swaps. */
export function roundsOf(sweeps: number): number {
  return Math.ceil(sweeps / SWEEPS_PER_ROUND);
}

/** The index in the ladder of each temperature that was asked for. */
export function askedTemperatures({ betas, ladder }: Settings): number[] {
  return betas.map((beta) => ladder.indexOf(beta));
}

/**
 * Chooses the sampler from the first instances, and the ladder by a pilot run on the very first.
 */
export function* chooseTempering(
  modelOf: (instance: number) => ClassicalSystem,
  given: Pick<Settings, "betas" | "instances" | "freeEnergy" | "seed">,
): Stoppable<Tempering> {
  const { instances, freeEnergy, seed } = given, betas = given.betas.toSorted((a, b) => a - b);
  const first = kindOf(modelOf(0)), coldest = betas.at(-1)!;
  let allUnfrustrated = true, clustersPay = true;
  for (let k = 0; clustersPay && k < Math.min(instances, INSTANCES_CHECKED); k++, yield) {
    const kind = kindOf(modelOf(k));
    if (kind.isMagnet && kind.isSymmetric) continue;
    allUnfrustrated = false;
    // In a magnet only the fields frustrate, and clusters may still be the better sampler.
    clustersPay = kind.isMagnet && kind.chooseSampler(coldest) === "cluster";
  }
  const sampler = clustersPay ? "cluster" : "metropolis";
  const pilot = new Pilot(first, { sampler, name: [seed, "scan pilot"] });
  // The largest β at which a chain mixes without swaps. Without frustration, clusters mix at every
  // temperature.
  const mixingBeta = allUnfrustrated ? coldest : yield* coldestMixing(pilot, betas);
  // Colder chains get fresh states only by swaps, so from there on the gaps in the ladder are
  // filled in. The free energy is summed step by step from β = 0, and needs all gaps filled.
  const fillFrom = freeEnergy ? 0 : mixingBeta;
  const needed = [...new Set([fillFrom, mixingBeta, ...betas])].sort((a, b) => a - b);
  const ladder = [
    ...needed.filter((beta) => beta < fillFrom),
    ...yield* fillLadder(pilot, needed.filter((beta) => beta >= fillFrom), MOST_ADDED_TEMPERATURES),
  ];
  return { sampler, ladder, mixesUpTo: ladder.indexOf(mixingBeta) };
}
