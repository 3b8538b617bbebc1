import type { LatticeShape } from "../../models/polynomial.ts";
import type { ScanResult } from "./types.ts";

/** Swapping and measuring cost about as much as a sweep, so a round has several. */
export const SWEEPS_PER_ROUND = 4;

export interface Ladder {
  sampler: ScanResult["sampler"];
  /** From hot to cold. */
  ladder: number[];
  /** The coldest rung that forgets its state by itself. Those beyond it rely on swaps. */
  source: number;
}

/** What must stay the same when a scan is continued. */
export interface Settings extends Ladder {
  /** Those that were asked for, in the order given. */
  betas: number[];
  instances: number;
  /** An even number. */
  chains: number;
  /** Null where the clock ends it. */
  burnIn: number | null;
  freeEnergy: boolean;
  seed: number;
  size: number;
  lattice?: LatticeShape;
}

export function roundsOf(sweeps: number): number {
  return Math.ceil(sweeps / SWEEPS_PER_ROUND);
}

/** The rung of each temperature that was asked for. */
export function rungsAsked({ betas, ladder }: Settings): number[] {
  return betas.map((beta) => ladder.indexOf(beta));
}
