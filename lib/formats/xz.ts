// The streams, blocks and chunks of an xz file. docs/architecture.md says why no library reads it.
import crc32 from "crc-32";
import { viewOf } from "./binary.ts";
import { bytesOf, latin1Of } from "./bytes.ts";
import { damaged, Dictionary, Lzma } from "./lzma.ts";
import { cannotUnzip } from "./zip.ts";

export const XZ_SIGNATURE = "\xfd7zXZ\0";
const LZMA2_FILTER = 0x21;
/** The control byte of an LZMA2 chunk. From `packed` up, each value implies those before it. */
const CHUNK = {
  ...{ end: 0, storedFirst: 1, stored: 2 },
  ...{ packed: 0x80, newState: 0xa0, newProperties: 0xc0, packedFirst: 0xe0 },
};

/** Reads any number of bytes at a time from a sequence of chunks. */
class Input {
  position = 0;
  #chunk: Uint8Array = new Uint8Array();

  constructor(readonly chunks: Iterator<Uint8Array>) {}

  /** The next byte, or undefined at the end. */
  peek(): number | undefined {
    while (this.#chunk.length === 0) {
      const { done, value } = this.chunks.next();
      if (done) return;
      this.#chunk = value;
    }
    return this.#chunk[0];
  }

  take(count: number): Uint8Array {
    const taken = new Uint8Array(count);
    for (let filled = 0; filled < count;) {
      if (this.peek() === undefined) cannotUnzip("it is cut short");
      const part = this.#chunk.subarray(0, count - filled);
      taken.set(part, filled);
      filled += part.length;
      this.#chunk = this.#chunk.subarray(part.length);
    }
    this.position += count;
    return taken;
  }

  /** Reads a big-endian unsigned integer. */
  number(bytes: number): number {
    return this.take(bytes).reduce((value, byte) => 256 * value + byte, 0);
  }

  /** Reads a variable-length integer: seven bits in each byte, the lowest first. */
  varint(): number {
    for (let value = 0, shift = 0; shift < 63; shift += 7) {
      const byte = this.number(1);
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) return value;
    }
    return damaged();
  }

  skipZeros(): void {
    while (this.peek() === 0) {
      const found = this.#chunk.findIndex((byte) => byte !== 0);
      this.take(found < 0 ? this.#chunk.length : found);
    }
  }

  /** Each part of a file is padded to a multiple of four bytes. */
  align(): void {
    if (this.number(-this.position & 3) !== 0) damaged();
  }
}

/** Adds bytes to a checksum, which is held as 32-bit words, the lowest first. */
type Check = (sum: number[], bytes: Uint8Array) => number[];

const CRC64_TABLE = Int32Array.from({ length: 512 }, (_, at) => {
  let value = BigInt(at >> 1);
  for (let bit = 0; bit < 8; bit++) value = value >> 1n ^ (value & 1n) * 0xc96c5795d7870f42n;
  return Number(BigInt.asIntN(32, at & 1 ? value >> 32n : value));
});

function crc64(sum: number[], bytes: Uint8Array): number[] {
  let low = ~sum[0], high = ~sum[1];
  for (let at = 0; at < bytes.length; at++) {
    const entry = 2 * ((low ^ bytes[at]) & 0xff);
    low = CRC64_TABLE[entry] ^ (low >>> 8 | high << 24);
    high = CRC64_TABLE[entry + 1] ^ high >>> 8;
  }
  return [~low, ~high];
}

/** The checksum functions, by the check ID in a stream's header. */
const CHECKS: Record<number, Check | undefined> = {
  0: () => [],
  1: ([sum], bytes) => [crc32.buf(bytes, sum)],
  4: crc64,
};

function requireSum(input: Input, sum: number[]): void {
  for (const word of sum) if (viewOf(input.take(4)).getInt32(0, true) !== word) damaged();
}

/** Reads a header, and verifies the CRC32 that follows it. */
function headerOf(input: Input, length: number): Input {
  const header = input.take(length);
  requireSum(input, [crc32.buf(header)]);
  return new Input([header].values());
}

function unsupported(what: string): never {
  return cannotUnzip(`its ${what} is not supported: pack it again with xz's default options`);
}

/** Reads a block's header, and returns its dictionary size. */
function dictionarySizeOf(input: Input): number {
  const header = headerOf(input, 4 * input.peek()!), [, flags] = header.take(2);
  for (const statesSize of [flags & 0x40, flags & 0x80]) if (statesSize) header.varint();
  if (flags & 0x3f || header.varint() !== LZMA2_FILTER) unsupported("filter");
  const [length, dictionarySize] = header.take(2);
  if (length !== 1 || dictionarySize > 40) damaged();
  return (2 + dictionarySize % 2) * 2 ** ((dictionarySize >> 1) + 11);
}

/** A block's content. Each piece is valid until the next is asked for. */
function* piecesOf(input: Input): Generator<Uint8Array> {
  const dictionarySize = dictionarySizeOf(input);
  let dictionary: Dictionary | undefined, lzma: Lzma | undefined;
  for (let kind; (kind = input.number(1)) !== CHUNK.end;) {
    if (kind === CHUNK.storedFirst || kind >= CHUNK.packedFirst) {
      [dictionary, lzma] = [new Dictionary(dictionarySize), undefined];
    }
    const isPacked = kind >= CHUNK.packed;
    if (!dictionary || !isPacked && kind > CHUNK.stored) damaged();
    const count = (isPacked ? (kind & 0x1f) << 16 : 0) + input.number(2) + 1;
    dictionary.makeRoom(count);
    if (isPacked) {
      const length = input.number(2) + 1;
      if (kind >= CHUNK.newProperties) lzma = new Lzma(input.number(1));
      else if (!lzma) damaged();
      else if (kind >= CHUNK.newState) lzma = new Lzma(lzma.properties);
      lzma.decode(input.take(length), dictionary, count);
    } else {
      dictionary.bytes.set(input.take(count), dictionary.end);
      dictionary.end += count;
    }
    yield dictionary.bytes.subarray(dictionary.end - count, dictionary.end);
  }
}

function* streamOf(input: Input): Generator<Uint8Array> {
  if (latin1Of(input.take(XZ_SIGNATURE.length)) !== XZ_SIGNATURE) damaged();
  const flags = headerOf(input, 2).number(2), check = CHECKS[flags] ?? unsupported("checksum");
  let blocks = 0, size = 0;
  for (; input.peek(); blocks++) {
    let sum = check([0, 0], new Uint8Array());
    for (const piece of piecesOf(input)) {
      sum = check(sum, piece);
      size += piece.length;
      yield* bytesOf(piece.slice())();
    }
    input.align();
    requireSum(input, sum);
  }
  // The index lists each block's packed and unpacked sizes, so a lost block is noticed.
  if (input.number(1) !== 0 || input.varint() !== blocks) damaged();
  for (; blocks > 0; blocks--) {
    input.varint();
    size -= input.varint();
  }
  input.align();
  // Skip two checksums and the index's length. They protect only the index, not the content.
  input.take(12);
  if (size !== 0 || input.number(2) !== flags || latin1Of(input.take(2)) !== "YZ") damaged();
}

/** Streams may follow one another, with zeros between them. */
export function* unxz(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const input = new Input(chunks[Symbol.iterator]());
  while (input.peek() !== undefined) {
    yield* streamOf(input);
    input.skipZeros();
    if (input.position % 4 !== 0) damaged();
  }
}
