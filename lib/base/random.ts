import { digestAfter, hash } from "./hash.ts";

/**
 * 256 bits that seed one random stream. They depend on the name alone (the seed, the parameters, a
 * purpose), so a result never depends on the order of runs or on the worker that took one.
 */
export function streamKey(...name: unknown[]): Uint32Array {
  const digits = hash(...name);
  return new Uint32Array(8).map((_, word) => parseInt(digits.slice(8 * word, 8 * word + 8), 16));
}

/** A seed for callers who gave none. Results report it, so that they can be repeated. */
export function freshSeed(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}

function rotateLeft(word: number, bits: number): number {
  return word << bits | word >>> (32 - bits);
}

/** Blackman and Vigna's xoshiro128++, whose 32-bit words suit JavaScript. */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(key: Uint32Array) {
    for (let word = 0; word < 4; word++) this.#state[word] = key[word];
  }

  /** A uniform unsigned 32-bit integer. */
  bits(): number {
    const state = this.#state;
    const word = rotateLeft(state[0] + state[3] | 0, 7) + state[0];
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return word >>> 0;
  }

  /** Uniform on [0, 1), with all 53 bits so that rare moves stay possible. */
  uniform(): number {
    return ((this.bits() >>> 5) * 2 ** 26 + (this.bits() >>> 6)) / 2 ** 53;
  }

  /** A uniform integer from 0 to `bound` − 1. */
  below(bound: number): number {
    return Math.floor(this.uniform() * bound);
  }

  sign(): number {
    return this.bits() >>> 31 ? 1 : -1;
  }

  exponential(): number {
    return -Math.log1p(-this.uniform());
  }

  /** Standard normal, by the polar method. */
  normal(): number {
    while (true) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square > 0 && square < 1) return x * Math.sqrt(-2 * Math.log(square) / square);
    }
  }
}

/** The random stream with this name. See {@linkcode streamKey}. */
export function stream(...name: unknown[]): Random {
  return new Random(streamKey(...name));
}

/**
 * Makes `stream(name, number)` for many numbers. The name is hashed only once, which matters where
 * a stream serves only some microseconds of work.
 */
export function numberedStreams(name: unknown): (number: number) => Random {
  const digestWith = digestAfter(name), key = new Uint32Array(4);
  return (number) => {
    const bytes = digestWith(number);
    // The words are big-endian, as `streamKey` reads them.
    for (let k = 0; k < 16; k++) key[k >> 2] = key[k >> 2] << 8 | bytes[k];
    return new Random(key);
  };
}

/** A counter-based generator: a uniform number on [0, 1) that needs no state to be saved. */
export function uniformAt(key: Uint32Array, counter: number): number {
  let bits = Math.imul(counter ^ key[0], 0x85ebca6b) + Math.imul(counter / 2 ** 32, 0x9e3779b1);
  bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35) ^ key[1];
  bits = Math.imul(bits ^ bits >>> 16, 0x27d4eb2f);
  bits = Math.imul(bits ^ bits >>> 15, 0x165667b1);
  return ((bits ^ bits >>> 16) >>> 0) / 2 ** 32;
}
