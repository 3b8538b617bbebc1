import { heedDeadline } from "../base/deadline.ts";
import { InputError, option } from "../base/errors.ts";

/** The most terms in a polynomial: enough for an SK model of 11,585 spins. */
export const MAX_TERMS: number = 2 ** 26;
/** The largest weight. Sums of squares of weights must stay finite. */
export const MAX_WEIGHT = 1e100;

/** Whether variables are −1 or +1 (`spin`), or 0 or 1 (`binary`). */
export type Vartype = "spin" | "binary";

/**
 * offset + Σₜ weights[t] Π variables, where term t has the sites from `start[t]` to `start[t + 1]`
 * in rising order. No two terms have the same sites, and no weight is zero.
 */
export interface Terms {
  readonly offset: number;
  readonly start: Int32Array;
  readonly sites: Int32Array;
  readonly weights: Float64Array;
}

/** The array itself if it holds `length` items, and otherwise a copy with twice that capacity. */
export function grown<T extends Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(2 * length);
  larger.set(array);
  return larger;
}

/** Collects terms in any order, in linear time. Repeated terms add. */
export class TermsBuilder {
  offset = 0;
  readonly #vartype: Vartype;
  #count = 0;
  #start: Int32Array;
  #sites: Int32Array;
  #weights: Float64Array;
  /**
   * A hash table with open addressing, of term numbers plus 1 (0 is an empty slot). A Map would
   * need too much memory for 10⁷ terms.
   */
  #table: Int32Array;

  /** Reserves memory for `pairs` terms of two sites. */
  constructor(vartype: Vartype, pairs: number = 0) {
    this.#vartype = vartype;
    this.#start = new Int32Array(pairs + 16);
    this.#sites = new Int32Array(2 * pairs + 16);
    this.#weights = new Float64Array(pairs + 16);
    this.#table = new Int32Array(2 ** Math.ceil(Math.log2(2 * pairs + 32)));
  }

  add(sites: ArrayLike<number>, weight: number): void {
    const from = this.#start[this.#count];
    const to = this.#stage(sites, from);
    if (to === from) {
      this.offset += weight;
      return;
    }
    const slot = this.#slotOf(from, to);
    if (this.#table[slot] > 0) {
      this.#weights[this.#table[slot] - 1] += weight;
      return;
    }
    requireTermCount(++this.#count);
    heedDeadline(this.#count);
    this.#start = grown(this.#start, this.#count + 1);
    this.#weights = grown(this.#weights, this.#count);
    this.#start[this.#count] = to;
    this.#weights[this.#count - 1] = weight;
    this.#table[slot] = this.#count;
    if (2 * this.#count > this.#table.length) this.#rehash();
  }

  /** The weight so far of the term with these sites. */
  weightOf(sites: ArrayLike<number>): number {
    const from = this.#start[this.#count];
    const term = this.#table[this.#slotOf(from, this.#stage(sites, from))] - 1;
    return term < 0 ? 0 : this.#weights[term];
  }

  /** Adds `weight` × Π (1 + signs[k] σ[sites[k]]) / 2, multiplied out. */
  addProduct(sites: ArrayLike<number>, signs: ArrayLike<number>, weight: number): void {
    requireTermCount(2 ** sites.length);
    const chosen: number[] = [];
    const expand = (next: number, product: number): void => {
      if (next === sites.length) return this.add(chosen, product);
      expand(next + 1, product / 2);
      chosen.push(sites[next]);
      expand(next + 1, signs[next] * product / 2);
      chosen.pop();
    };
    expand(0, weight);
  }

  /** The terms so far, less those that cancelled. The builder cannot be used afterwards. */
  finish(): Terms {
    const start = this.#start, sites = this.#sites, weights = this.#weights;
    let kept = 0;
    for (let term = 0, from = 0; term < this.#count; term++) {
      const to = start[term + 1];
      requireWeight(weights[term]);
      if (weights[term] !== 0) {
        if (kept < term) sites.copyWithin(start[kept], from, to);
        weights[kept] = weights[term];
        start[kept + 1] = start[kept] + to - from;
        kept++;
      }
      from = to;
    }
    return {
      offset: this.offset,
      start: start.slice(0, kept + 1),
      sites: sites.slice(0, start[kept]),
      weights: weights.slice(0, kept),
    };
  }

  /**
   * Writes the sites, sorted, after the last term, and reduces repeated ones by σ² = 1 or x² = x.
   * Returns the index of their end.
   */
  #stage(sites: ArrayLike<number>, from: number): number {
    const staged = this.#sites = grown(this.#sites, from + sites.length);
    let to = from;
    for (let k = 0; k < sites.length; k++) {
      const site = sites[k];
      let place = to;
      while (place > from && staged[place - 1] > site) place--;
      if (place === from || staged[place - 1] !== site) {
        for (let later = to++; later > place; later--) staged[later] = staged[later - 1];
        staged[place] = site;
      } else if (this.#vartype === "spin") staged.copyWithin(place - 1, place, to--);
    }
    return to;
  }

  /** The slot of the term with the sites from `from` up to `to`, or the empty slot for it. */
  #slotOf(from: number, to: number): number {
    const start = this.#start, sites = this.#sites, table = this.#table;
    let code = 0;
    for (let k = from; k < to; k++) {
      code = Math.imul(code + sites[k] + 1 | 0, 0x9e3779b1);
      code ^= code >>> 15;
    }
    for (let slot = code & table.length - 1;; slot = slot + 1 & table.length - 1) {
      const term = table[slot] - 1;
      if (term < 0) return slot;
      let same = start[term + 1] - start[term] === to - from;
      for (let k = 0; same && k < to - from; k++) same = sites[start[term] + k] === sites[from + k];
      if (same) return slot;
    }
  }

  #rehash(): void {
    this.#table = new Int32Array(4 * this.#table.length);
    for (let term = 0; term < this.#count; term++) {
      this.#table[this.#slotOf(this.#start[term], this.#start[term + 1])] = term + 1;
    }
  }
}

export function requireWeight(weight: number): void {
  if (!(Math.abs(weight) <= MAX_WEIGHT)) {
    throw new InputError(`A weight must be within ±${MAX_WEIGHT}: one is ${weight}`);
  }
}

/** `causes` are the options that set the count, if any do. */
export function requireTermCount(count: number, causes?: string[]): void {
  if (count <= MAX_TERMS) return;
  const remedy = causes ? `, so lower ${causes.map(option).join(" or ")}` : "";
  throw new InputError(
    `A model can have at most ${MAX_TERMS} terms: this one needs ${count}${remedy}`,
  );
}

/** The sites of one term. */
export function sitesOf({ start, sites }: Terms, term: number): Int32Array {
  return sites.subarray(start[term], start[term + 1]);
}

/** `binaryToSpin` for a pairwise model. Each pair stays one pair, so no hash table is needed. */
function binaryPairsToSpin(terms: Terms, size: number): Terms {
  const { start: firsts, sites: ends, weights: written } = terms, linear = new Float64Array(size);
  const start = new Int32Array(written.length + size + 1);
  const sites = new Int32Array(ends.length + size);
  const weights = new Float64Array(written.length + size);
  let { offset } = terms, count = 0, length = 0;
  for (let term = 0; term < written.length; term++) {
    heedDeadline(term);
    const i = ends[firsts[term]], j = ends[firsts[term + 1] - 1];
    offset += written[term] / (i === j ? 2 : 4);
    if (i === j) continue;
    linear[i] += written[term] / 4;
    linear[j] += written[term] / 4;
  }
  // The sites that had no field come after the written terms.
  for (let term = 0; term < written.length + size; term++) {
    heedDeadline(term);
    const isWritten = term < written.length;
    const i = isWritten ? ends[firsts[term]] : term - written.length;
    const j = isWritten ? ends[firsts[term + 1] - 1] : i;
    const weight = i !== j ? written[term] / 4 : (isWritten ? written[term] / 2 : 0) + linear[i];
    if (i === j) linear[i] = 0;
    if (weight === 0) continue;
    requireWeight(weight);
    sites[length++] = i;
    if (i !== j) sites[length++] = j;
    weights[count++] = weight;
    start[count] = length;
  }
  return {
    offset,
    start: start.subarray(0, count + 1),
    sites: sites.subarray(0, length),
    weights: weights.subarray(0, count),
  };
}

/** A polynomial in 0/1 variables as one in spins, with x = (1 + σ) / 2. */
export function binaryToSpin(terms: Terms, size: number): Terms {
  const { start, sites, weights } = terms;
  let pairs = 0;
  while (pairs < weights.length && start[pairs + 1] - start[pairs] <= 2) pairs++;
  if (pairs === weights.length) return binaryPairsToSpin(terms, size);
  const builder = new TermsBuilder("spin");
  const ones = new Int8Array(32).fill(1);
  builder.offset = terms.offset;
  // Summing the pairs' linear parts in an array saves three hash look-ups for each pair.
  const linear = new Float64Array(size);
  const pair = [0, 0];
  weights.forEach((weight, term) => {
    if (start[term + 1] - start[term] !== 2) {
      return builder.addProduct(sitesOf(terms, term), ones, weight);
    }
    for (const end of [0, 1]) linear[pair[end] = sites[start[term] + end]] += weight / 4;
    builder.offset += weight / 4;
    builder.add(pair, weight / 4);
  });
  linear.forEach((weight, site) => builder.add([site], weight));
  return builder.finish();
}
