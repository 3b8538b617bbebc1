import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { builtIn } from "./host.ts";

/** Node's SHA-256 is several times as fast. A browser's is asynchronous, so it cannot be used. */
const native = builtIn("crypto");
const encoder = new TextEncoder();

/** JSON with sorted keys, so that equal data has equal text. */
export function canonicalJson(data: unknown): string {
  return JSON.stringify(data, (_, value) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1));
  });
}

/** SHA-256, in hexadecimal, of plain data and typed arrays. */
export function hash(...parts: unknown[]): string {
  const digest = native?.createHash("sha256") ?? sha256.create();
  for (const part of parts) {
    if (ArrayBuffer.isView(part)) {
      digest.update(encoder.encode(`${part.byteLength}:`));
      digest.update(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
    } else digest.update(encoder.encode(`${canonicalJson(part)};`));
  }
  return bytesToHex(digest.digest());
}

/** Makes a function that gives the bytes of `hash(prefix, number)`, in an array that it reuses. */
export function digestAfter(prefix: unknown): (number: number) => Uint8Array {
  const begun = sha256.create().update(encoder.encode(`${canonicalJson(prefix)};`));
  const copy = sha256.create(), text = new Uint8Array(32), bytes = new Uint8Array(32);
  return (number) => {
    const { written } = encoder.encodeInto(`${number};`, text);
    // `clone` would allocate a new hash, which takes longer than the hashing.
    begun._cloneInto(copy).update(text.subarray(0, written)).digestInto(bytes);
    return bytes;
  };
}
