// Reads and hashes a file in pieces, so that it need not fit in memory.
import type { Hash } from "node:crypto";
import { causeOf, InputError } from "./errors.ts";
import { builtIn, onDisk } from "./host.ts";

const PIECE_BYTES = 2 ** 20;

export type Reader = (position: number, length: number) => Uint8Array;

export function newDigest(): Hash {
  return builtIn("crypto")!.createHash("sha256");
}

export function openFile(path: string, mode: "r" | "r+" | "w"): number {
  try {
    return onDisk("fs").openSync(path, mode);
  } catch (error) {
    throw new InputError(`Cannot ${mode === "r" ? "read" : "write"} ${path}: ${causeOf(error)}`);
  }
}

/** The reader gives fewer bytes where the file ends. */
export function readerOf(file: number): Reader {
  const fs = onDisk("fs");
  return (position, length) => {
    const bytes = new Uint8Array(length);
    let done = 0;
    for (let got = 1; got > 0 && done < length; done += got) {
      got = fs.readSync(file, bytes, done, length - done, position + done);
    }
    return bytes.subarray(0, done);
  };
}

export function* piecesOf(read: Reader, from: number, to: number): Generator<Uint8Array, void> {
  for (let at = from; at < to; at += PIECE_BYTES) yield read(at, Math.min(PIECE_BYTES, to - at));
}
