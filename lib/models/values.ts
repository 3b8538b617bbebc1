import { fromBase64, toBase64 } from "../base/bytes.ts";
import type { Random } from "../base/random.ts";

/** The values that a variable can take, and how states of them are drawn, read and stored. */
export interface Values {
  readonly count: number;
  /** Completes "must be ...". */
  readonly allowed: string;
  draw(random: Random): number;
  /** Converts a caller's value to the internal one. Returns undefined if it is not allowed. */
  read(given: number): number | undefined;
  /** A state as base64. */
  encode(state: Int8Array): string;
  decode(text: string, length: number): Int8Array;
}

/** Spins of ±1. Each is stored as a bit, which is set if it is up. */
export const SPINS: Values = {
  count: 2,
  allowed: "-1 or 1",
  draw: (random) => random.sign(),
  read: (given) => given === 1 || given === -1 ? given : undefined,
  encode(state: Int8Array): string {
    const bytes = new Uint8Array(Math.ceil(state.length / 8));
    for (let i = 0; i < state.length; i++) bytes[i >> 3] |= (state[i] + 1 >> 1) << (i & 7);
    return toBase64(bytes);
  },
  decode(text: string, length: number): Int8Array {
    const bytes = fromBase64(text), state = new Int8Array(length);
    for (let i = 0; i < length; i++) state[i] = 2 * (bytes[i >> 3] >> (i & 7) & 1) - 1;
    return state;
  },
};

/** Binary variables. They are spins internally, and a caller may write −1 as 0. */
export const BITS: Values = {
  ...SPINS,
  allowed: "0 or 1",
  read: (given) => given === 0 ? -1 : SPINS.read(given),
};

/** Potts variables, from 0 to `count` − 1. Each is stored as a byte. */
export function pottsValues(count: number): Values {
  return {
    count,
    allowed: `0 to ${count - 1}`,
    draw: (random) => random.below(count),
    read: (given) => Number.isInteger(given) && given >= 0 && given < count ? given : undefined,
    encode: toBase64,
    decode: (text) => new Int8Array(fromBase64(text).buffer),
  };
}
