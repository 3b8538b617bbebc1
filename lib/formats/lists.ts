// Growable lists, in which readers collect numbers before they know how many there will be.
import { InputError } from "../base/errors.ts";
import { MAX_TERMS } from "../models/terms.ts";

const LARGEST_BLOCK = 2 ** 20;

/** A list of numbers that grows by adding blocks, so that growing never copies it. */
export class NumberList<T extends Int32Array | Float64Array> {
  length = 0;
  readonly #blocks: T[] = [];
  #block: T;
  #used = 0;

  /** `what` names the numbers in the error for more than `limit` of them. */
  constructor(
    readonly type: new (length: number) => T,
    readonly what: string = "terms",
    readonly limit: number = MAX_TERMS,
  ) {
    this.#block = new type(8);
  }

  push(value: number): void {
    if (++this.length > this.limit) {
      throw new InputError(`it lists over ${this.limit} ${this.what}, which is the limit`);
    }
    if (this.#used === this.#block.length) {
      this.#blocks.push(this.#block);
      this.#block = new this.type(Math.min(this.length, LARGEST_BLOCK));
      this.#used = 0;
    }
    this.#block[this.#used++] = value;
  }

  /** All the numbers as one array. Writing to it changes the list, until the next `push`. */
  get values(): T {
    if (this.#block.length === this.length && this.#used === this.length) return this.#block;
    const all = new this.type(this.length);
    let at = 0;
    for (const block of [...this.#blocks.splice(0), this.#block.subarray(0, this.#used)]) {
      all.set(block, at);
      at += block.length;
    }
    this.#used = this.length;
    return this.#block = all;
  }
}

/** The weight of an edge that is listed without one. */
export const UNWEIGHTED = NaN;

/** The lines `i j w` of a file, or the cells of a matrix. */
export class Entries {
  readonly #rows = new NumberList(Int32Array);
  readonly #columns = new NumberList(Int32Array);
  readonly #weights = new NumberList(Float64Array);

  get length(): number {
    return this.#weights.length;
  }

  push(i: number, j: number, weight: number): void {
    this.#rows.push(i);
    this.#columns.push(j);
    this.#weights.push(weight);
  }

  each(visit: (i: number, j: number, weight: number) => void): void {
    const rows = this.#rows.values, columns = this.#columns.values, weights = this.#weights.values;
    for (let k = 0; k < weights.length; k++) visit(rows[k], columns[k], weights[k]);
  }

  renumber(siteOf: (index: number) => number): void {
    for (const ends of [this.#rows.values, this.#columns.values]) {
      for (let k = 0; k < ends.length; k++) ends[k] = siteOf(ends[k]);
    }
  }
}
