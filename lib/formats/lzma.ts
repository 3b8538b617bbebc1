// A decoder for LZMA, the compression inside xz. The data are literal bytes and matches (copies of
// earlier output), encoded with an adaptive range coder.
import { cannotUnzip } from "./zip.ts";

export function damaged(): never {
  return cannotUnzip("it is damaged");
}

/** The sliding dictionary: the decoded bytes, as far back as a match may refer. */
export class Dictionary {
  bytes = new Uint8Array();
  end = 0;
  /** The index of the stream's first byte in `bytes`. It is negative once that byte is dropped. */
  origin = 0;

  constructor(readonly dictionarySize: number) {}

  /** Allocates according to the actual content, since a header may claim a huge dictionary. */
  makeRoom(count: number): void {
    const { bytes, end } = this;
    if (end + count <= bytes.length) return;
    const kept = Math.min(end - this.origin, this.dictionarySize),
      wanted = count + Math.ceil(1.5 * kept);
    if (wanted > bytes.length) this.bytes = new Uint8Array(wanted);
    this.bytes.set(bytes.subarray(end - kept, end));
    this.origin -= end - kept;
    this.end = kept;
  }
}

/** A probability model holds, for each context, the probability of a 0 bit in units of 2⁻¹¹. */
const newProbabilities = (contexts: number): Uint16Array => new Uint16Array(contexts).fill(1 << 10);

/** `range` and `code` are unsigned, but held as signed integers, which is faster. */
class RangeDecoder {
  #range = -1;
  #code = 0;
  #at = 5;

  constructor(readonly input: Uint8Array) {
    if (input[0] !== 0) damaged();
    for (const byte of input.subarray(1, 5)) this.#code = this.#code << 8 | byte;
  }

  get isFinished(): boolean {
    return this.#at === this.input.length && this.#code === 0;
  }

  #normalize(range: number): void {
    if (range >>> 24 !== 0) this.#range = range;
    else {
      this.#range = range << 8;
      this.#code = this.#code << 8 | this.input[this.#at++];
    }
  }

  bit(model: Uint16Array, context: number): number {
    const probability = model[context], bound = Math.imul(this.#range >>> 11, probability);
    const isZero = this.#code >>> 0 < bound >>> 0;
    model[context] = isZero
      ? probability + (2048 - probability >> 5)
      : probability - (probability >> 5);
    if (!isZero) this.#code = this.#code - bound | 0;
    this.#normalize(isZero ? bound : this.#range - bound | 0);
    return isZero ? 0 : 1;
  }

  /** Decodes a bit tree: bits from the highest down, each in the context of those before it. */
  tree(model: Uint16Array, base: number, bits: number): number {
    let node = 1;
    for (let k = 0; k < bits; k++) node = node << 1 | this.bit(model, base + node);
    return node - (1 << bits);
  }

  /** Decodes a bit tree whose lowest bit comes first. */
  reversedTree(model: Uint16Array, base: number, bits: number): number {
    const reversed = this.tree(model, base, bits);
    let value = 0;
    for (let k = 0; k < bits; k++) value = value << 1 | reversed >> k & 1;
    return value;
  }

  /** Decodes bits that have a fixed probability of 1/2. */
  directBits(bits: number): number {
    let value = 0;
    for (let k = 0; k < bits; k++) {
      const half = this.#range >>> 1, isOne = this.#code >>> 0 >= half;
      if (isOne) this.#code = this.#code - half | 0;
      value = value << 1 | Number(isOne);
      this.#normalize(half);
    }
    return value;
  }
}

/** The most position states, which are the low bits of the output position. */
const POSITION_STATES = 16;

class LengthDecoder {
  readonly #choices = newProbabilities(2);
  readonly #short = newProbabilities(8 * POSITION_STATES);
  readonly #middle = newProbabilities(8 * POSITION_STATES);
  readonly #long = newProbabilities(256);

  next(coder: RangeDecoder, positionState: number): number {
    if (!coder.bit(this.#choices, 0)) return 2 + coder.tree(this.#short, 8 * positionState, 3);
    if (!coder.bit(this.#choices, 1)) return 10 + coder.tree(this.#middle, 8 * positionState, 3);
    return 18 + coder.tree(this.#long, 0, 8);
  }
}

/** The state encodes the types of the last few packets. From this one up, the last was a match. */
const AFTER_MATCH = 7;
const AFTER_LITERAL = [0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5];
const STATES = AFTER_LITERAL.length;
const LITERAL_CONTEXTS = 0x300;

/** The decoder's state and probability models, which persist from one chunk to the next. */
export class Lzma {
  #state = 0;
  /** The last four match distances, minus one, with the latest first. */
  readonly #repDistances = [0, 0, 0, 0];
  readonly #isMatch = newProbabilities(STATES * POSITION_STATES);
  readonly #isRep = newProbabilities(STATES);
  readonly #isOlderRep = newProbabilities(3 * STATES);
  readonly #isLongRep = newProbabilities(STATES * POSITION_STATES);
  readonly #slots = newProbabilities(4 * 64);
  readonly #nearBits = newProbabilities(128);
  readonly #alignBits = newProbabilities(16);
  readonly #matchLengths = new LengthDecoder();
  readonly #repLengths = new LengthDecoder();
  readonly #literals: Uint16Array;
  readonly #previousBits: number;
  readonly #literalMask: number;
  readonly #positionMask: number;

  /**
   * `properties` packs LZMA's lc, lp and pb: how many bits of the previous byte and of the position
   * serve as context.
   */
  constructor(readonly properties: number) {
    const previous = properties % 9, literal = Math.floor(properties / 9) % 5;
    const positionState = Math.floor(properties / 45);
    if (previous + literal > 4 || positionState > 4) damaged();
    this.#literals = newProbabilities(LITERAL_CONTEXTS << previous + literal);
    this.#previousBits = previous;
    this.#literalMask = (1 << literal) - 1;
    this.#positionMask = (1 << positionState) - 1;
  }

  /** Decodes `count` bytes into a dictionary that has room for them. */
  decode(packed: Uint8Array, dictionary: Dictionary, count: number): void {
    const coder = new RangeDecoder(packed), { bytes, origin, dictionarySize } = dictionary;
    const stop = dictionary.end + count;
    for (let at = dictionary.end; at < stop; dictionary.end = at) {
      const positionState = at - origin & this.#positionMask;
      if (!coder.bit(this.#isMatch, this.#state * POSITION_STATES + positionState)) {
        bytes[at++] = this.#literal(coder, dictionary);
        continue;
      }
      const end = at + this.#match(coder, positionState), back = this.#repDistances[0] + 1;
      if (end > stop || back > at - origin || back > dictionarySize) damaged();
      for (; at < end; at++) bytes[at] = bytes[at - back];
    }
    if (!coder.isFinished) damaged();
  }

  #literal(coder: RangeDecoder, { bytes, end, origin }: Dictionary): number {
    const bits = this.#previousBits, previous = end > origin ? bytes[end - 1] : 0;
    const base = LITERAL_CONTEXTS *
      ((end - origin & this.#literalMask) << bits | previous >> 8 - bits);
    let node = 1;
    if (this.#state >= AFTER_MATCH) {
      // After a match, the byte that would have continued it is context until a bit differs.
      const expected = bytes[end - this.#repDistances[0] - 1];
      for (let place = 7; place >= 0; place--) {
        const guess = expected >> place & 1;
        node = node << 1 | coder.bit(this.#literals, base + (1 + guess << 8) + node);
        if ((node & 1) !== guess) break;
      }
    }
    while (node < 256) node = node << 1 | coder.bit(this.#literals, base + node);
    this.#state = AFTER_LITERAL[this.#state];
    return node - 256;
  }

  /**
   * Decodes a match. Returns its length, and moves its distance to the front of the recent ones.
   */
  #match(coder: RangeDecoder, positionState: number): number {
    const state = this.#state, followsMatch = state >= AFTER_MATCH;
    if (!coder.bit(this.#isRep, state)) {
      const length = this.#matchLengths.next(coder, positionState);
      this.#putFirst(this.#distance(coder, length), 3);
      this.#state = followsMatch ? 10 : 7;
      return length;
    }
    let age = 0;
    while (age < 3 && coder.bit(this.#isOlderRep, age * STATES + state)) age++;
    if (age === 0 && !coder.bit(this.#isLongRep, state * POSITION_STATES + positionState)) {
      this.#state = followsMatch ? 11 : 9;
      return 1;
    }
    this.#putFirst(this.#repDistances[age], age);
    this.#state = followsMatch ? 11 : 8;
    return this.#repLengths.next(coder, positionState);
  }

  #putFirst(distance: number, replaced: number): void {
    for (let age = replaced; age > 0; age--) this.#repDistances[age] = this.#repDistances[age - 1];
    this.#repDistances[0] = distance;
  }

  /** The distance slot gives the two highest bits of the distance, and how many bits follow. */
  #distance(coder: RangeDecoder, length: number): number {
    const slot = coder.tree(this.#slots, 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1, top = (2 | slot & 1) << bits >>> 0;
    if (slot < 14) return top + coder.reversedTree(this.#nearBits, top - slot, bits);
    return top + 16 * coder.directBits(bits - 4) + coder.reversedTree(this.#alignBits, 0, 4);
  }
}
