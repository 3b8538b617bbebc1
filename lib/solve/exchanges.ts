// Penalty models, such as tours and assignments, whose valid states no single flip connects.
// @ts-types="@types/d3-array"
import { quantile } from "d3-array";
import { heedDeadline } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import { Random, stream, streamKey } from "../base/random.ts";
import type { Batch } from "../kernels/annealer.ts";
import { eachPair, type PairLists, realPairs } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import { TermsBuilder } from "../models/terms.ts";

/** The share of the sites that must have a rival. */
const MOSTLY = 0.9;
const LARGEST_MATRIX = 2048;
const PROBES = 512;
/** A move that costs so many temperatures is not worth a random number. */
const NEVER = 20;
/** Anneals run from the cost of a typical move down to this share of a cheap one. */
const COLD_TEMPERATURE = 0.3;

/**
 * For each site, its rivals. With spin +1 as "on", a one-hot penalty rewards each site for being
 * on, and takes at least half of that back from a pair. Undefined if the model is not like that.
 */
export const rivalsOf: (model: TermModel) => Int32Array[] | undefined = memoize((model) => {
  if (structureOf(model).isEven) return undefined;
  const { start, sites, weights: terms } = model.spinTerms, rewards = new Float64Array(model.size);
  for (let term = 0; term < terms.length; term++) {
    const i = sites[start[term]], j = sites[start[term + 1] - 1];
    rewards[i] += 2 * (i === j ? -terms[term] : terms[term]);
    if (i !== j) rewards[j] += 2 * terms[term];
  }
  if (rewards.filter((reward) => reward > 0).length < MOSTLY * model.size) return undefined;
  const { first, entries, weights } = realPairs(model);
  const rivals = Array.from(
    rewards,
    (reward, site) =>
      entries.subarray(first[site], first[site + 1]).filter((partner, k) => {
        heedDeadline(first[site] + k);
        const smaller = Math.min(reward, rewards[partner]);
        return smaller > 0 && 8.001 * weights[first[site] + k] >= smaller;
      }),
  );
  return rivals.filter(({ length }) => length > 0).length < MOSTLY * model.size
    ? undefined
    : rivals;
});

type Coupling = (i: number, j: number) => number;

/** Looks a coupling up in a matrix, or where that would be too large, in a hash table. */
const couplingOf = memoize((model: TermModel): Coupling => {
  const { size } = model, same = (weight: number): number => weight;
  if (size <= LARGEST_MATRIX) {
    const matrix = new Float64Array(size * size);
    eachPair(model, same, (i, j, weight) => matrix[i * size + j] = weight);
    return (i, j) => matrix[i * size + j];
  }
  const table = new TermsBuilder("spin", model.spinTerms.weights.length);
  eachPair(model, same, (i, j, weight) => i < j && table.add([i, j], weight));
  return (i, j) => table.weightOf([i, j]);
});

/**
 * One read whose move turns a site on, turns its rivals off, and then turns on what that has freed,
 * if it gains. In a tour, that swaps two cities.
 */
export class Exchanges implements Batch {
  readonly #pairs: PairLists;
  readonly #coupling: Coupling;
  readonly #rivals: Int32Array[];
  readonly #spins: Int8Array;
  readonly #fields: Float64Array;
  /** A random word per site, and the XOR of those of its rivals that are on, which names that set. */
  readonly #tags: Int32Array;
  readonly #blockers: Int32Array;
  /** The flips of the move being weighed. */
  readonly #move: Int32Array;
  #length = 0;
  #random: Random = stream("tags");

  constructor(model: TermModel) {
    this.#pairs = realPairs(model);
    this.#coupling = couplingOf(model);
    this.#rivals = rivalsOf(model)!;
    this.#spins = new Int8Array(model.size);
    this.#fields = new Float64Array(model.size);
    this.#blockers = new Int32Array(model.size);
    this.#tags = this.#blockers.map(() => this.#random.bits());
    this.#move = new Int32Array(2 * model.size);
  }

  #spread(site: number, change: number): void {
    const { first, entries, weights } = this.#pairs, fields = this.#fields;
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      fields[entries[entry]] += change * weights[entry];
    }
  }

  #flip(site: number): void {
    this.#spread(site, 2 * (this.#spins[site] *= -1));
    const rivals = this.#rivals[site], blockers = this.#blockers, tag = this.#tags[site];
    for (let k = 0; k < rivals.length; k++) blockers[rivals[k]] ^= tag;
  }

  /** The cost of one more flip, after those of the move. A site cannot be in it twice. */
  #costOf(site: number): number {
    const spins = this.#spins, move = this.#move;
    let field = this.#fields[site];
    for (let k = 0; k < this.#length; k++) {
      if (move[k] === site) return Infinity;
      field -= 2 * spins[move[k]] * this.#coupling(move[k], site);
    }
    return -2 * spins[site] * field;
  }

  #include(site: number): number {
    const cost = this.#costOf(site);
    this.#move[this.#length++] = site;
    return cost;
  }

  /** Finds the move that begins with this site, and returns its cost. */
  #weigh(site: number): number {
    const spins = this.#spins, blockers = this.#blockers, tags = this.#tags, all = blockers[site];
    this.#length = 0;
    let cost = this.#include(site);
    if (spins[site] > 0) return cost;
    const rivals = this.#rivals[site];
    for (let k = 0, left = all; left !== 0; k++) {
      if (spins[rivals[k]] < 0) continue;
      cost += this.#include(rivals[k]);
      left ^= tags[rivals[k]];
    }
    for (let k = 1, evicted = this.#length; k < evicted; k++) {
      const candidates = this.#rivals[this.#move[k]], alone = tags[this.#move[k]];
      let best = -1, lowest = 0;
      for (let n = 0; n < candidates.length; n++) {
        const other = candidates[n];
        const set = blockers[other];
        if (set !== all && set !== alone) continue;
        const added = this.#costOf(other);
        if (added >= lowest) continue;
        best = other;
        lowest = added;
      }
      if (best < 0) continue;
      cost += lowest;
      this.#move[this.#length++] = best;
    }
    return cost;
  }

  restart(key: Uint32Array, state?: Int8Array): void {
    const spins = this.#spins.fill(-1), random = this.#random = new Random(key);
    this.#blockers.fill(0);
    this.#fields.set(this.#pairs.linear);
    spins.forEach((spin, site) => this.#spread(site, spin));
    state?.forEach((spin, site) => spin > 0 && this.#flip(site));
    // Sites come on in a random order for as long as that gains, which meets the penalties.
    for (let tries = state ? 0 : 8 * spins.length; tries > 0; tries--) {
      heedDeadline(tries);
      const site = random.below(spins.length);
      if (spins[site] < 0 && this.#fields[site] < 0) this.#flip(site);
    }
  }

  sweep(beta: number): boolean {
    let moved = false;
    for (let site = 0; site < this.#spins.length; site++) {
      heedDeadline(site, 2 ** 12);
      const cost = this.#weigh(site);
      if (cost >= 0 && !(beta * cost < NEVER && beta * cost < this.#random.exponential())) continue;
      for (let k = 0; k < this.#length; k++) this.#flip(this.#move[k]);
      moved = true;
    }
    return moved;
  }

  state(): Int8Array {
    return this.#spins.slice();
  }

  /** The sizes of the costs of some moves between valid states. */
  probe(): number[] {
    this.restart(streamKey("scale"));
    const { length } = this.#spins;
    return Array.from({ length: PROBES }, () => Math.abs(this.#weigh(this.#random.below(length))));
  }
}

/** The penalties cancel in an exchange, so its temperatures follow the objective alone. */
export function exchangeRange(model: TermModel): [hot: number, cold: number] | undefined {
  const noise = Math.max(1e-10 * structureOf(model).largestField, 1e-280);
  const costs = new Exchanges(model).probe().filter((cost) => cost > noise);
  if (costs.length === 0) return undefined;
  return [1 / quantile(costs, 0.5)!, 1 / (COLD_TEMPERATURE * quantile(costs, 0.1)!)];
}
