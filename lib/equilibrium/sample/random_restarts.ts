// Chains that all fell into one valley agree, and look converged. Short runs from random states
// search for another.
import { stream } from "../../base/random.ts";
import { MarkovChain } from "../../chains/markov_chain.ts";
import { randomState } from "../../models/state.ts";
import type { SamplerName } from "../../samplers/engine.ts";
import type { Kind } from "../../systems/kind.ts";

const RESTARTS = 32;
/** After a burn-in of the same length, a restart is read this many times. */
const READINGS = 16;
/**
 * As a share of one chain's sweeps, but no fewer than `fewest`. At this share, all restarts
 * together take a twenty-fifth of the sweeps of four chains.
 */
const SWEEPS_PER_READING = { share: 1 / 6400, fewest: 1 };
/** For all restarts together. A model too large for a sweep per reading is not searched. */
const MOST_ATTEMPTS = 2 ** 24;
/** A restart is in another valley if a spin has a new value in this share of the readings. */
const LASTING_SHARE = 0.75;
/** A valley whose βE lies this far above the chains' has too little weight to matter. */
const NEGLIGIBLE_ACTION = 9;

interface Search {
  sampler: SamplerName;
  split?: number;
  beta: number;
  seed: number;
  /** Whether a state and its images under the symmetry count as one. */
  mirrored: boolean;
  sweeps: number;
  /** The chains' mean energy, and their snapshots. */
  energy: number;
  snapshots: string[];
}

/**
 * Whether a short run from a random state comes to rest where the chains never were, and as low.
 */
export function findsAnotherValley(kind: Kind, search: Search): boolean {
  const { sampler, split, beta, seed, mirrored, sweeps, snapshots } = search;
  const name = [seed, "scouts"], { share, fewest } = SWEEPS_PER_READING;
  const { spinCount } = kind;
  const attemptsPerReading = Math.min(
    Math.ceil(Math.max(fewest, share * sweeps) * spinCount),
    MOST_ATTEMPTS / RESTARTS / READINGS / 2,
  );
  if (attemptsPerReading < spinCount) return false;
  const chain = new MarkovChain(kind, { sampler, split, beta, name });
  const { values, base: { size } } = kind;
  const reference = values.decode(snapshots[0], size);
  /** Calls `visit` with a number for each pair of a site and the value that it has. */
  const eachValue = (state: Int8Array, visit: (slot: number) => void): void => {
    const image = mirrored ? values.aligned(state, reference) : state;
    for (let site = 0; site < size; site++) visit(site * values.count + Math.max(0, image[site]));
  };
  const seen = new Uint8Array(size * values.count);
  for (const state of snapshots) eachValue(values.decode(state, size), (slot) => seen[slot] = 1);
  // If every spin has had every value in the chains, no restart can find a new one.
  if (!seen.includes(0)) return false;

  const random = stream(name);
  for (let turn = 0; turn < RESTARTS; turn++) {
    chain.setState(randomState(kind, random));
    chain.advance(READINGS * attemptsPerReading);
    // For each site and value that the chains never had, the readings in which it turns up.
    const unseen = new Uint8Array(seen.length);
    let energy = 0;
    for (let reading = 0; reading < READINGS; reading++) {
      chain.advance(attemptsPerReading);
      energy += chain.energy / READINGS;
      eachValue(chain.spins, (slot) => unseen[slot] += 1 - seen[slot]);
    }
    const isLow = beta * (energy - search.energy) < NEGLIGIBLE_ACTION;
    if (isLow && unseen.some((readings) => readings >= LASTING_SHARE * READINGS)) return true;
  }
  return false;
}
