// What a model file may ask of the reader. docs/limits.md states them.
import { InputError } from "../base/errors.ts";

/** After unpacking. */
export const MAX_BYTES: number = 1e9;
/** A little more than the most terms. */
export const MAX_LINES: number = 70e6;
/** In characters. JSON and Python dicts may be one line of any length; there it holds for a value. */
export const LONGEST_LINE: number = 2 ** 25;
export const DEEPEST_NESTING = 64;
/** V8 hashes a longer string by its length alone, which would make looking labels up quadratic. */
export const LONGEST_LABEL = 16_000;
export const MAX_LABEL_CHARACTERS: number = 2 ** 28;

export function requireSize(bytes: number, limit: number = MAX_BYTES): void {
  if (bytes > limit) throw new InputError(`it holds over ${limit / 1e6} MB, which is the limit`);
}

export function requireDepth(depth: number): void {
  if (depth > DEEPEST_NESTING) {
    throw new InputError(`it nests brackets over ${DEEPEST_NESTING} deep, which is the limit`);
  }
}
