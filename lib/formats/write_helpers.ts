// What the writers share.
import { InputError } from "../base/errors.ts";
import type { TermModel } from "../models/polynomial.ts";

/** The fewest digits that read back exactly, and no exponent: dimod skips a COO line with one. */
export function decimal(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || size >= 1e-6 && size < 1e21) return String(value);
  const [mantissa, exponent] = String(size).split("e");
  const digits = mantissa.replace(".", "");
  const point = 1 + Number(exponent);
  return (value < 0 ? "-" : "") +
    (point <= 0 ? `0.${"0".repeat(-point)}${digits}` : digits.padEnd(point, "0"));
}

export const USE_RRR = "use the rrr format (.rrr)";

export function cannotHold(what: string, advice: string = "use dimod JSON (.json)"): never {
  throw new InputError(`the format cannot hold ${what}: ${advice}`);
}

/**
 * The number of linear terms. Throws on a term of over two variables, before anything is written.
 */
export function linearCount({ data: { written: { start, weights } } }: TermModel): number {
  let count = 0;
  for (let term = 0; term < weights.length; term++) {
    const length = start[term + 1] - start[term];
    if (length > 2) cannotHold(`a term of ${length} variables`, USE_RRR);
    if (length === 1) count++;
  }
  return count;
}

/** The terms as `[i, j, w]` with i ≤ j, where i = j for a linear one. */
export function* entriesOf(model: TermModel): Generator<[number, number, number]> {
  linearCount(model);
  const { start, sites, weights } = model.data.written;
  for (let term = 0; term < weights.length; term++) {
    yield [sites[start[term]], sites[start[term + 1] - 1], weights[term]];
  }
}

export function requireNoOffset({ offset }: TermModel): void {
  if (offset !== 0) cannotHold(`the offset ${offset}`);
}

/** For formats without labels: checks that the variables are numbered in order from 0 or 1. */
export function requireNumbered(model: TermModel, base: 0 | 1, notes: string[]): void {
  const countsFrom = (first: number): boolean =>
    model.labels.every((label, site) => label === site + first);
  if (countsFrom(base)) return;
  if (!countsFrom(1 - base)) cannotHold("these labels");
  notes.push(`variables are now counted from ${base}, as the format demands`);
}

/** A JSON array, an item at a time. */
export function* jsonArray(items: Iterable<unknown>): Generator<string> {
  let separator = "[";
  for (const item of items) {
    yield separator + JSON.stringify(item);
    separator = ",";
  }
  yield separator === "[" ? "[]" : "]";
}
