// The content of a file or pipe as chunks of bytes, which can be iterated more than once.
import { causeOf, InputError } from "../base/errors.ts";
import { onDisk } from "../base/host.ts";
import { readInput, STANDARD_STREAM } from "../base/standard_streams.ts";
import { requireSize } from "./limits.ts";

export type Bytes = () => Iterable<Uint8Array>;

const CHUNK_BYTES = 2 ** 16;

export function bytesOf(content: Uint8Array): Bytes {
  return function* (): Generator<Uint8Array> {
    for (let at = 0; at < content.length; at += CHUNK_BYTES) {
      yield content.subarray(at, at + CHUNK_BYTES);
    }
  };
}

/** Passes the chunks on, and throws once they exceed the size limit. */
export function* withinSizeLimit(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let size = 0;
  for (const chunk of chunks) {
    requireSize(size += chunk.length);
    yield chunk;
  }
}

/** The first `count` bytes, or all if there are fewer. */
export function headOf(bytes: Bytes, count: number): Uint8Array {
  const head = new Uint8Array(count);
  let size = 0;
  for (const chunk of bytes()) {
    head.set(chunk.subarray(0, count - size), size);
    if ((size += chunk.length) >= count) return head;
  }
  return head.subarray(0, size);
}

/** The whole content in one array. A first pass finds its size, so no second copy is needed. */
export function readAllBytes(bytes: Bytes, limit?: number): Uint8Array {
  let size = 0;
  for (const { length } of bytes()) requireSize(size += length, limit);
  return headOf(bytes, size);
}

/** Decodes each byte as one character, for comparison with a format's signature. */
export function latin1Of(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

function withInputErrors<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(causeOf(error));
  }
}

type Read = (into: Uint8Array) => number;

function nextChunk(read: Read): Uint8Array {
  const chunk = new Uint8Array(CHUNK_BYTES);
  let size = 0;
  while (size < CHUNK_BYTES) {
    const count = withInputErrors(() => read(chunk.subarray(size)));
    if (!count) break;
    size += count;
  }
  return chunk.subarray(0, size);
}

/** A pipe can be read only once, so its chunks are cached for later passes. */
function cachedPipe(read: Read): Bytes {
  const chunks: Uint8Array[] = [];
  return function* (): Generator<Uint8Array> {
    for (let index = 0;; index++) {
      yield chunks[index] ??= nextChunk(read);
      if (chunks[index].length < CHUNK_BYTES) return;
    }
  };
}

/** A regular file is read from the disk again on every pass. */
function rereadableFile(file: number): Bytes {
  const { readSync } = onDisk("fs");
  return function* (): Generator<Uint8Array> {
    for (let position = 0;;) {
      const chunk = nextChunk((into) => {
        const count = readSync(file, into, { position });
        position += count;
        return count;
      });
      yield chunk;
      if (chunk.length < CHUNK_BYTES) return;
    }
  };
}

export function withBytesOf<T>(path: string, use: (bytes: Bytes) => T): T {
  const fs = onDisk("fs");
  if (path === STANDARD_STREAM) return use(cachedPipe(readInput));
  const file = withInputErrors(() => fs.openSync(path, "r"));
  try {
    const info = fs.fstatSync(file);
    if (info.isDirectory()) throw new InputError("Is a directory");
    return use(
      info.isFile() ? rereadableFile(file) : cachedPipe((into) => fs.readSync(file, into)),
    );
  } finally {
    fs.closeSync(file);
  }
}
