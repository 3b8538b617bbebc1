// The size limits on model files. docs/limits.md states them.
import { InputError } from "../base/errors.ts";
import { MAX_TERMS } from "../models/terms.ts";

/** The largest file, after decompression. */
export const MAX_BYTES: number = 1e9;
export const MAX_LINES: number = MAX_TERMS;
/** The most blank and comment lines, plus `BLANK_LINES_PER_ROW` for each line of data. */
const MOST_BLANK_LINES = 5e6;
const BLANK_LINES_PER_ROW = 4;
/**
 * In characters. JSON and Python dicts may be one line of any length, so there it limits a value.
 */
export const LONGEST_LINE: number = 2 ** 24;
export const DEEPEST_NESTING = 64;
/** V8 hashes a longer string by its length alone, which would make a set of labels quadratic. */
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

export function requireData(lines: number, rows: number): void {
  if (lines - rows > MOST_BLANK_LINES + BLANK_LINES_PER_ROW * rows) {
    throw new InputError(`over ${MOST_BLANK_LINES} of its lines hold no data, which is the limit`);
  }
}
