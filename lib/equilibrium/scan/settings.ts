import type { Model } from "../../models/model.ts";
import { isPairwise, isUnfrustrated } from "../../models/pair_lists.ts";
import { kindOf } from "../../systems/system.ts";
import { coldestMixing, fillLadder } from "../tempering/ladder.ts";
import { Pilot, type Stoppable } from "../tempering/pilot.ts";
import { type ReplicaSetup, SWEEPS_PER_ROUND } from "../tempering/replicas.ts";
import type { Ladder } from "../tempering/swaps.ts";
import type { ScanResult } from "./types.ts";

const MOST_ADDED_TEMPERATURES = 256;
/**
 * One ±1 ring in two is unfrustrated, so several instances must agree before clusters are chosen.
 */
const INSTANCES_CHECKED = 16;

interface Tempering extends Ladder {
  sampler: ScanResult["sampler"];
  ladder: number[];
}

/** What must stay the same when a scan is continued. */
export interface Settings extends Tempering, Omit<ReplicaSetup, "ladder"> {
  /** Those that were asked for, in the order given. */
  betas: number[];
  instances: number;
  /** An even number. */
  chains: number;
  /** Null where the clock ends it. */
  burnIn: number | null;
  freeEnergy: boolean;
  seed: number;
}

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
  modelOf: (instance: number) => Model,
  given: Pick<Settings, "betas" | "instances" | "freeEnergy" | "seed">,
): Stoppable<Tempering> {
  const { instances, freeEnergy, seed } = given, betas = given.betas.toSorted((a, b) => a - b);
  const first = kindOf(modelOf(0)), coldest = betas.at(-1)!;
  let isUnfrustratedAll = true, clustersPay = true;
  for (let k = 0; clustersPay && k < Math.min(instances, INSTANCES_CHECKED); k++, yield) {
    const model = modelOf(k), kind = kindOf(model);
    if (isPairwise(model) && isUnfrustrated(model)) continue;
    isUnfrustratedAll = false;
    clustersPay = isPairwise(model) && kind.isMagnet && kind.chooseSampler(coldest) === "cluster";
  }
  const sampler = clustersPay ? "cluster" : "metropolis";
  const pilot = new Pilot(first, { sampler, name: [seed, "scan pilot"] });
  // Without frustration, clusters mix at every temperature.
  const mixing = isUnfrustratedAll ? coldest : yield* coldestMixing(pilot, betas);
  // Neighbours must be close where states have to travel, and for the free energy all the way from
  // β = 0.
  const hot = freeEnergy ? 0 : mixing;
  const needed = [...new Set([hot, mixing, ...betas])].sort((a, b) => a - b);
  const ladder = [
    ...needed.filter((beta) => beta < hot),
    ...yield* fillLadder(pilot, needed.filter((beta) => beta >= hot), MOST_ADDED_TEMPERATURES),
  ];
  return { sampler, ladder, mixesUpTo: ladder.indexOf(mixing) };
}
