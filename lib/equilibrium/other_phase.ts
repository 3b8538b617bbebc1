// Near a first-order transition each phase lasts for a long time, and chains that all stay in one
// agree with each other. So a run is started in each phase, and must come to the chains' energy.
import { streamKey } from "../base/random.ts";
import type { Kind, Relaxation } from "../systems/kind.ts";

/**
 * The sweeps that such a run is allowed: a share of one chain's, but no fewer than `fewest`. A
 * phase that decays sooner, and that no chain has entered, has too little weight to matter.
 */
const SWEEPS = { share: 1 / 20, fewest: 100 };
/** A phase decays after a random time, so one short life does not show that it is short-lived. */
const TRIALS = 3;

interface Sampled {
  beta: number;
  seed: number;
  sweeps: number;
  /** Whether swaps brought the chains their states. */
  isTempered: boolean;
  /** The mean and the standard deviation of the chains' energy. */
  energy: number;
  spread: number;
}

/** A phase that outlasts its run without coming to the chains' energy, if there is one. */
export function otherPhaseOf(kind: Kind, run: Sampled): Relaxation["phase"] | undefined {
  const { beta, seed, energy, spread } = run;
  // Fields make valleys in which a run without swaps may stay, though they have no weight.
  if (run.isTempered && !kind.isSymmetric) return undefined;
  // Frozen chains have no spread. An energy within 1/β of theirs is still no other phase.
  const margin = spread + 1 / beta + 1e-12 * Math.abs(energy);
  const sweeps = Math.max(SWEEPS.fewest, SWEEPS.share * run.sweeps);
  for (let trial = 0; trial < TRIALS; trial++) {
    const key = streamKey(seed, "phases", trial);
    for (const { phase, sweep } of kind.relaxations?.(beta, key) ?? []) {
      // The ordered phase lies below the chains, if it lies apart, and the disordered one above.
      const side = phase === "ordered" ? -1 : 1;
      let made = 0;
      while (made < sweeps && side * (sweep() - energy) > margin) made++;
      if (made >= sweeps) return phase;
    }
  }
  return undefined;
}
