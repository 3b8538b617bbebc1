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
  /** The change that a model without fields is symmetric under: "flipping all spins". */
  readonly symmetry: string;
  /** Whether that change reverses the magnetization, which is otherwise never negative. */
  readonly isSigned: boolean;
  /**
   * Copies of a state under that symmetry, for an average over it. The first is a uniformly random
   * one, drawn with `uniform(0)` up to `uniform(count − 2)`.
   */
  images(state: Int8Array, uniform: (k: number) => number): Int8Array[];
  /** The image of a state that is most like the reference. It may be the state itself. */
  aligned(state: Int8Array, reference: Int8Array): Int8Array;
  /** A state as base64. */
  encode(state: Int8Array): string;
  decode(text: string, length: number): Int8Array;
}

function reversed(spins: Int8Array): Int8Array {
  const image = new Int8Array(spins.length);
  for (let site = 0; site < spins.length; site++) image[site] = -spins[site];
  return image;
}

/** Spins of ±1. Each is stored as a bit, which is set if it is up. */
export const SPINS: Values = {
  count: 2,
  allowed: "-1 or 1",
  draw: (random) => random.sign(),
  read: (given) => given === 1 || given === -1 ? given : undefined,
  symmetry: "flipping all spins",
  isSigned: true,
  images(state: Int8Array, uniform: (k: number) => number): Int8Array[] {
    const both = [state.slice(), reversed(state)];
    return uniform(0) < 0.5 ? both.reverse() : both;
  },
  aligned: (state, reference) =>
    state.reduce((sum, spin, site) => sum + spin * reference[site], 0) < 0
      ? reversed(state)
      : state,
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

/** A uniformly random permutation, by Fisher and Yates's shuffle. */
function shuffled(count: number, uniform: (k: number) => number): number[] {
  const labels = Array.from({ length: count }, (_, label) => label);
  for (let k = 0; k < count - 1; k++) {
    const other = k + Math.floor(uniform(k) * (count - k));
    [labels[k], labels[other]] = [labels[other], labels[k]];
  }
  return labels;
}

/** For each value of a state, one of the reference. The pairs that meet most often match first. */
function matched(state: Int8Array, reference: Int8Array, count: number): number[] {
  const meetings = new Int32Array(count * count), pairs: number[] = [];
  state.forEach((value, site) => {
    const pair = value * count + reference[site];
    if (meetings[pair]++ === 0) pairs.push(pair);
  });
  const labels = new Array<number>(count).fill(-1), unused = new Set(labels.keys());
  for (const pair of pairs.sort((a, b) => meetings[b] - meetings[a])) {
    const value = Math.floor(pair / count);
    if (labels[value] < 0 && unused.delete(pair % count)) labels[value] = pair % count;
  }
  const rest = [...unused];
  return labels.map((label) => label < 0 ? rest.pop()! : label);
}

function relabelled(state: Int8Array, labels: number[]): Int8Array {
  return state.map((value) => labels[value]);
}

/** Potts variables, from 0 to `count` − 1. Each is stored as a byte. */
export function pottsValues(count: number): Values {
  return {
    count,
    allowed: `0 to ${count - 1}`,
    draw: (random) => random.below(count),
    read: (given) => Number.isInteger(given) && given >= 0 && given < count ? given : undefined,
    symmetry: "relabelling the states",
    isSigned: false,
    // There are Q! images, so a random one stands for them all.
    images: (state, uniform) => [relabelled(state, shuffled(count, uniform))],
    aligned: (state, reference) => relabelled(state, matched(state, reference, count)),
    encode: toBase64,
    decode: (text) => new Int8Array(fromBase64(text).buffer),
  };
}
