// A perceptron's training set, stored as bits.
import { InputError, option, quote } from "../base/errors.ts";
import type { Random } from "../base/random.ts";

/** The most weights, and the most patterns. */
export const LONGEST_SIDE: number = 2 ** 20;
/** The most weights × patterns. */
const MOST_ENTRIES = 2 ** 30;

/** Patterns of ±1, as data that can be sent to a worker. */
export interface Patterns {
  /** The number of entries in a pattern, which is the number of weights. */
  readonly size: number;
  readonly count: number;
  /** One row of {@linkcode wordsOf} words for each pattern. A bit is set where the entry is −1. */
  readonly bits: Int32Array;
}

/** The number of 32-bit words in a row. */
export function wordsOf(size: number): number {
  return size + 31 >> 5;
}

export function entryOf({ size, bits }: Patterns, pattern: number, site: number): number {
  return 1 - 2 * (bits[pattern * wordsOf(size) + (site >> 5)] >>> site & 1);
}

/** Values of ±1 as a row of bits. */
export function rowOf(values: ArrayLike<number>): Int32Array {
  const row = new Int32Array(wordsOf(values.length));
  for (let site = 0; site < values.length; site++) {
    row[site >> 5] |= Number(values[site] < 0) << site;
  }
  return row;
}

function requireRoom(size: number, count: number): void {
  if (size <= LONGEST_SIDE && count <= LONGEST_SIDE && size * count <= MOST_ENTRIES) return;
  throw new InputError(
    `${option("size")} and ${option("patterns")} must each be at most ${LONGEST_SIDE}, and their ` +
      `product at most ${MOST_ENTRIES}: they are ${size} and ${count}`,
  );
}

export function randomPatterns(size: number, count: number, random: Random): Patterns {
  requireRoom(size, count);
  const words = wordsOf(size), bits = new Int32Array(count * words);
  // The order of the draws, weight by weight, is part of what a seed gives.
  for (let site = 0; site < size; site++) {
    for (let at = site >> 5; at < bits.length; at += words) {
      bits[at] |= Number(random.sign() < 0) << site;
    }
  }
  return { size, count, bits };
}

/** Collects a user's patterns one at a time, and refuses a faulty one with its place. */
export class PatternsBuilder {
  readonly #rows: Int32Array[] = [];
  #size?: number;

  add(pattern: unknown): void {
    const place = `patterns[${this.#rows.length}]`, values = pattern as ArrayLike<number>;
    if (!Array.isArray(pattern) && !ArrayBuffer.isView(pattern) || !values.length) {
      throw new InputError(`${place} must be a row of −1 and 1: it is ${quote(pattern)}`);
    }
    const size = this.#size ??= values.length;
    if (values.length !== size) {
      throw new InputError(
        `${place} must have ${size} entries, as the first row has: it has ${values.length}`,
      );
    }
    requireRoom(size, this.#rows.length + 1);
    for (let site = 0; site < size; site++) {
      if (values[site] === 1 || values[site] === -1) continue;
      throw new InputError(`${place}[${site}] must be −1 or 1: it is ${quote(values[site])}`);
    }
    this.#rows.push(rowOf(values));
  }

  /** `stated` is the size that came with the rows. It is needed only if there are none. */
  finish(stated?: number): Patterns {
    const size = this.#size ?? stated, count = this.#rows.length;
    if (size === undefined) throw new InputError("size must be given if there are no patterns");
    if (stated !== undefined && stated !== size) {
      throw new InputError(`size must be ${size}, the length of the rows: it is ${stated}`);
    }
    const bits = new Int32Array(count * wordsOf(size));
    this.#rows.forEach((row, pattern) => bits.set(row, pattern * row.length));
    return { size, count, bits };
  }
}
