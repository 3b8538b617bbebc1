// Annealing for models with one-hot penalties, such as tours, assignments and colourings. Every
// single flip of a valid state breaks a constraint, so a move here flips several variables. The
// comments call spin +1 the value 1, and spin −1 the value 0.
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

/** A model counts as one-hot if at least this share of its variables have a conflict. */
const MIN_CONFLICT_SHARE = 0.9;
/** The couplings of models up to this size are kept in a dense matrix. */
const LARGEST_MATRIX = 2048;
/** The number of moves sampled to choose the temperatures. */
const SAMPLED_MOVES = 512;
/** A move whose β ΔE is at least this is rejected without drawing a random number. */
const MAX_EXPONENT = 20;
/** The temperature falls from the median cost of a move to this share of the 10% quantile. */
const COLD_TEMPERATURE = 0.3;

/**
 * For each variable, those that conflict with it. A one-hot penalty rewards each variable for being
 * 1, and penalises a conflicting pair of 1s by at least half of the smaller reward. Undefined if
 * the model does not have this structure.
 */
export const conflictsOf: (model: TermModel) => Int32Array[] | undefined = memoize((model) => {
  if (structureOf(model).isEven) return undefined;
  const { start, sites, weights: terms } = model.spinTerms, rewards = new Float64Array(model.size);
  for (let term = 0; term < terms.length; term++) {
    const i = sites[start[term]], j = sites[start[term + 1] - 1];
    rewards[i] += 2 * (i === j ? -terms[term] : terms[term]);
    if (i !== j) rewards[j] += 2 * terms[term];
  }
  if (rewards.filter((reward) => reward > 0).length < MIN_CONFLICT_SHARE * model.size) {
    return undefined;
  }
  const { first, entries, weights } = realPairs(model);
  const conflicts = Array.from(
    rewards,
    (reward, site) =>
      entries.subarray(first[site], first[site + 1]).filter((partner, k) => {
        heedDeadline(first[site] + k);
        const smaller = Math.min(reward, rewards[partner]);
        // A spin coupling J is a binary coupling of 4J. The 0.001 allows for rounding.
        return smaller > 0 && 8.001 * weights[first[site] + k] >= smaller;
      }),
  );
  return conflicts.filter(({ length }) => length > 0).length < MIN_CONFLICT_SHARE * model.size
    ? undefined
    : conflicts;
});

type Coupling = (i: number, j: number) => number;

/** Looks up a coupling in a matrix, or in a hash table if the matrix would be too large. */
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
 * A batch of one read. A move sets one variable to 1 and clears those that conflict with it. For
 * each one cleared, it then sets the freed variable that lowers the energy most, if any does. In a
 * tour, this swaps two cities. A variable that is already 1 is only cleared.
 */
export class OneHotAnnealer implements Batch {
  readonly #pairs: PairLists;
  readonly #coupling: Coupling;
  readonly #conflicts: Int32Array[];
  readonly #spins: Int8Array;
  readonly #fields: Float64Array;
  /**
   * Zobrist hashing: each variable has a random key, and `#conflictHashes` holds the XOR of the
   * keys of the conflicting variables that are 1. Comparing two such sets is then comparing two
   * words.
   */
  readonly #hashKeys: Int32Array;
  readonly #conflictHashes: Int32Array;
  /** The sites that the proposed move flips. */
  readonly #move: Int32Array;
  #moveLength = 0;
  #random: Random = stream("tags");

  constructor(model: TermModel) {
    this.#pairs = realPairs(model);
    this.#coupling = couplingOf(model);
    this.#conflicts = conflictsOf(model)!;
    this.#spins = new Int8Array(model.size);
    this.#fields = new Float64Array(model.size);
    this.#conflictHashes = new Int32Array(model.size);
    this.#hashKeys = this.#conflictHashes.map(() => this.#random.bits());
    this.#move = new Int32Array(2 * model.size);
  }

  #addToNeighbors(site: number, change: number): void {
    const { first, entries, weights } = this.#pairs, fields = this.#fields;
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      fields[entries[entry]] += change * weights[entry];
    }
  }

  #flip(site: number): void {
    this.#addToNeighbors(site, 2 * (this.#spins[site] *= -1));
    const conflicts = this.#conflicts[site],
      conflictHashes = this.#conflictHashes,
      hashKey = this.#hashKeys[site];
    for (let k = 0; k < conflicts.length; k++) conflictHashes[conflicts[k]] ^= hashKey;
  }

  /** The cost of flipping a site after the move's flips, or Infinity if it is among them. */
  #costOf(site: number): number {
    const spins = this.#spins, move = this.#move;
    let field = this.#fields[site];
    for (let k = 0; k < this.#moveLength; k++) {
      if (move[k] === site) return Infinity;
      field -= 2 * spins[move[k]] * this.#coupling(move[k], site);
    }
    return -2 * spins[site] * field;
  }

  /** Adds a flip to the move, and returns its cost. */
  #addFlip(site: number): number {
    const cost = this.#costOf(site);
    this.#move[this.#moveLength++] = site;
    return cost;
  }

  /** Builds the move that begins with this site, and returns its cost. */
  #propose(site: number): number {
    const spins = this.#spins,
      conflictHashes = this.#conflictHashes,
      hashKeys = this.#hashKeys,
      allCleared = conflictHashes[site];
    this.#moveLength = 0;
    let cost = this.#addFlip(site);
    if (spins[site] > 0) return cost;
    const conflicts = this.#conflicts[site];
    for (let k = 0, remaining = allCleared; remaining !== 0; k++) {
      if (spins[conflicts[k]] < 0) continue;
      cost += this.#addFlip(conflicts[k]);
      remaining ^= hashKeys[conflicts[k]];
    }
    for (let k = 1, clearedEnd = this.#moveLength; k < clearedEnd; k++) {
      const candidates = this.#conflicts[this.#move[k]], thisCleared = hashKeys[this.#move[k]];
      let best = -1, lowestCost = 0;
      for (let n = 0; n < candidates.length; n++) {
        const other = candidates[n];
        const hash = conflictHashes[other];
        // A variable is freed if the cleared ones, or this one alone, were its only conflicts.
        if (hash !== allCleared && hash !== thisCleared) continue;
        const added = this.#costOf(other);
        if (added >= lowestCost) continue;
        best = other;
        lowestCost = added;
      }
      if (best < 0) continue;
      cost += lowestCost;
      this.#move[this.#moveLength++] = best;
    }
    return cost;
  }

  restart(key: Uint32Array, state?: Int8Array): void {
    const spins = this.#spins.fill(-1), random = this.#random = new Random(key);
    this.#conflictHashes.fill(0);
    this.#fields.set(this.#pairs.linear);
    spins.forEach((spin, site) => this.#addToNeighbors(site, spin));
    state?.forEach((spin, site) => spin > 0 && this.#flip(site));
    // Sets variables to 1 greedily in random order, which tends to satisfy the constraints.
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
      const cost = this.#propose(site);
      if (cost >= 0 && !(beta * cost < MAX_EXPONENT && beta * cost < this.#random.exponential())) {
        continue;
      }
      for (let k = 0; k < this.#moveLength; k++) this.#flip(this.#move[k]);
      moved = true;
    }
    return moved;
  }

  state(): Int8Array {
    return this.#spins.slice();
  }

  /** Samples |ΔE| of random moves from a greedily built state. */
  sampleCosts(): number[] {
    this.restart(streamKey("scale"));
    const { length } = this.#spins;
    return Array.from(
      { length: SAMPLED_MOVES },
      () => Math.abs(this.#propose(this.#random.below(length))),
    );
  }
}

/** The range of β. The penalties cancel in these moves, so it depends only on the objective. */
export function oneHotBetaRange(model: TermModel): [hot: number, cold: number] | undefined {
  const noise = Math.max(1e-10 * structureOf(model).largestField, 1e-280);
  const costs = new OneHotAnnealer(model).sampleCosts().filter((cost) => cost > noise);
  if (costs.length === 0) return undefined;
  return [1 / quantile(costs, 0.5)!, 1 / (COLD_TEMPERATURE * quantile(costs, 0.1)!)];
}
