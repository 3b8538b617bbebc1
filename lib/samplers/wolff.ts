// The kernel in kernels/assembly/samplers/wolff.ts runs in its place.
import { Random } from "../base/random.ts";
import { realPairs } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import type { Clusters } from "./cluster_engine.ts";
import { drawSign } from "./heat_bath.ts";
import { rateOf } from "./rates.ts";

/**
 * Wolff's move. A cluster grows from a random site along satisfied couplings, each with probability
 * 1 − exp(−2β|J|). That balances the change in energy at its boundary, so only the sites' own
 * fields enter the acceptance.
 */
export class ReadableClusters implements Clusters {
  readonly spins: Int8Array;
  readonly #model: TermModel;
  #random!: Random;
  #beta = 0;

  constructor(model: TermModel) {
    this.#model = model;
    this.spins = new Int8Array(model.size);
  }

  restart(key: Uint32Array): void {
    this.#random = new Random(key);
  }

  tune(beta: number): void {
    this.#beta = beta;
  }

  flipCluster(): number {
    const { linear, first, entries, weights } = realPairs(this.#model);
    const { spins } = this, random = this.#random, beta = this.#beta;
    const cluster = new Set([random.below(spins.length)]);
    let cost = 0;
    for (const site of cluster) {
      cost -= 2 * linear[site] * spins[site];
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const neighbor = entries[entry];
        const breaking = -2 * weights[entry] * spins[site] * spins[neighbor];
        if (random.uniform() >= rateOf(beta * breaking)) cluster.add(neighbor);
      }
    }
    if (random.uniform() >= rateOf(beta * cost)) return -cluster.size;
    for (const site of cluster) spins[site] = -spins[site];
    return cluster.size;
  }

  redraw(from: number, to: number): number {
    const { spins } = this;
    let flipped = 0;
    for (let site = from; site < to; site++) {
      const kept = drawSign(this.#beta * this.#model.flipCost(spins, site), this.#random);
      spins[site] *= kept;
      flipped += Number(kept < 0);
    }
    return flipped;
  }

  energy(): number {
    return this.#model.energy(this.spins);
  }

  spinSum(): number {
    return this.spins.reduce((sum, spin) => sum + spin, 0);
  }
}
