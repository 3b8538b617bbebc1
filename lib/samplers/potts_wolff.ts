// The kernel in kernels/assembly/potts/wolff.ts runs in its place.
import { Random } from "../base/random.ts";
import { realPairs } from "../models/pair_lists.ts";
import { pottsEnergy, type PottsTerms } from "../models/potts.ts";
import { localEnergiesIn } from "../models/potts_structure.ts";
import type { Clusters } from "./cluster_engine.ts";
import { rateOf } from "./rates.ts";

/**
 * Wolff's move on a Potts ferromagnet. A cluster grows from a random site to neighbours in the same
 * state, each with probability 1 − exp(−β|J|), and takes one of the other states. As with spins,
 * only the sites' own fields enter the acceptance.
 */
export class ReadablePottsClusters implements Clusters {
  readonly spins: Int8Array;
  readonly #terms: PottsTerms;
  #random!: Random;
  #beta = 0;

  constructor(terms: PottsTerms) {
    this.#terms = terms;
    this.spins = new Int8Array(terms.pairs.size);
  }

  restart(key: Uint32Array): void {
    this.#random = new Random(key);
  }

  tune(beta: number): void {
    this.#beta = beta;
  }

  flipCluster(): number {
    const { states, pairs, fields } = this.#terms, { first, entries, weights } = realPairs(pairs);
    const { spins } = this, random = this.#random, beta = this.#beta;
    const origin = random.below(spins.length), cluster = new Set([origin]);
    const from = spins[origin], to = (from + 1 + random.below(states - 1)) % states;
    let cost = 0;
    for (const site of cluster) {
      if (fields) cost += fields[site * states + to] - fields[site * states + from];
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const neighbor = entries[entry], breaking = spins[neighbor] === from ? -weights[entry] : 0;
        if (random.uniform() >= rateOf(beta * breaking)) cluster.add(neighbor);
      }
    }
    if (random.uniform() >= rateOf(beta * cost)) return -cluster.size;
    for (const site of cluster) spins[site] = to;
    return cluster.size;
  }

  redraw(from: number, to: number): number {
    const { spins } = this, energiesAt = localEnergiesIn(this.#terms, spins);
    let changed = 0;
    for (let site = from; site < to; site++) {
      const energies = energiesAt(site), lowest = Math.min(...energies);
      const weights = energies.map((energy) => rateOf(this.#beta * (energy - lowest)));
      let point = this.#random.uniform() * weights.reduce((sum, weight) => sum + weight), state = 0;
      while (state + 1 < weights.length && (point -= weights[state]) >= 0) state++;
      changed += Number(state !== spins[site]);
      spins[site] = state;
    }
    return changed;
  }

  energy(): number {
    return pottsEnergy(this.#terms, this.spins);
  }

  spinSum(): number {
    return this.spins.reduce((sum, value) => sum + value, 0);
  }
}
