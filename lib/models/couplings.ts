// What the generators of coupled spins share: how weights are drawn, and the seed.
import * as is from "../base/options.ts";
import type { Random } from "../base/random.ts";

/** How weights are drawn: ±1, standard normal, all −1, or all +1. */
export type Couplings = "binary" | "gaussian" | "ferromagnetic" | "antiferromagnetic";

const DRAWS: Record<Couplings, (random: Random) => number> = {
  binary: (random) => random.sign(),
  gaussian: (random) => random.normal(),
  ferromagnetic: () => -1,
  antiferromagnetic: () => 1,
};
export const COUPLINGS = Object.keys(DRAWS) as readonly Couplings[];

/** What the generators of coupled spins share. */
export interface DisorderOptions {
  /** Default `"binary"`. */
  couplings?: Couplings;
  /** The same seed gives the same instance. Default 0. */
  seed?: number;
}

export const DISORDER_RULES = {
  couplings: is.optional(is.oneOf(COUPLINGS), "binary"),
  seed: is.optional(is.integer(0), 0),
};

export function drawWeight(couplings: Couplings, random: Random): number {
  return DRAWS[couplings](random);
}

/** Whether the weights are drawn at random, and not all alike. */
export function isRandom(couplings: Couplings): boolean {
  return couplings === "binary" || couplings === "gaussian";
}
