import { type Random, stream } from "../../base/random.ts";
import { MarkovChain } from "../../chains/markov_chain.ts";
import type { SamplerName } from "../../samplers/engine.ts";
import { mean, variance } from "../../stats/autocorrelation.ts";
import { overlap } from "../../stats/overlap.ts";
import type { Kind } from "../../systems/kind.ts";

/** A computation that yields now and then, so that it can be stopped. */
export type Stoppable<T> = Generator<undefined, T>;

/** The samples at each β. A third as many come before them, as the burn-in. */
const SAMPLES = 48;
/** Rounding errors move a running energy by this share of itself. A smaller spread counts as 0. */
const ROUNDING = 1e-12;
/**
 * A chain has forgotten its state if samples that are `lag` apart, at 4 sweeps per sample, have a
 * mean overlap below `overlap`.
 */
const MEMORY = { lag: 8, overlap: 0.2 };
/** The share of the spins that may never move in such a chain. */
const MOST_STUCK = 0.01;

/** A short run that tries out temperatures, before a ladder is chosen. */
export class Pilot {
  readonly #chain: MarkovChain;
  readonly #random: Random;

  constructor(kind: Kind, { sampler, name }: { sampler: SamplerName; name: [unknown, string] }) {
    this.#chain = new MarkovChain(kind, { sampler, beta: 0, name });
    this.#random = stream(...name);
  }

  *#sample<T>(beta: number, sweeps: number, read: (chain: MarkovChain) => T): Stoppable<T[]> {
    const chain = this.#chain, size = chain.spins.length, samples: T[] = [];
    chain.tune({ beta });
    for (let count = -SAMPLES / 3; count < SAMPLES; count++) {
      // The interval varies. A hot chain accepts every flip, so at a fixed interval the parity of
      // its number of down spins would be fixed too, and it would see only half of the states.
      chain.advance(sweeps * size + this.#random.below(2 + size));
      if (count >= 0) samples.push(read(chain));
      yield;
    }
    return samples;
  }

  /** The standard deviation of the energy. */
  *energySpread(beta: number): Stoppable<number> {
    const energies = yield* this.#sample(beta, 1, ({ energy }) => energy);
    const spread = Math.sqrt(variance(energies));
    return spread <= ROUNDING * Math.abs(energies[0] - this.#chain.kind.offset) ? 0 : spread;
  }

  /** Whether nearly every spin moves, and the state as a whole is soon unlike its past. */
  *mixes(beta: number): Stoppable<boolean> {
    const states = yield* this.#sample(beta, 4, ({ spins }) => spins.slice());
    const { count } = this.#chain.kind.values;
    const memory = mean(
      states.slice(MEMORY.lag).map((state, k) => overlap(state, states[k], count)),
    );
    const stuck = states[0].filter((spin, site) => states.every((state) => state[site] === spin));
    return memory < MEMORY.overlap && stuck.length <= MOST_STUCK * states[0].length;
  }
}
