// Decompresses gzip and xz chunk by chunk. It is synchronous, because `parseModel` is.
import { Inflate } from "pako";
import { mapped } from "../base/iterables.ts";
import { type Bytes, headOf, latin1Of, withinSizeLimit } from "./bytes.ts";
import { MAX_BYTES } from "./limits.ts";
import { unxz, XZ_SIGNATURE } from "./xz.ts";
import { cannotUnzip } from "./zip.ts";

/** Deflate expands data at most a thousandfold, so this bounds the output of one step. */
const GZIP_STEP_BYTES = 2 ** 12;
const MOST_CACHED_RATIO = 8;

function* gunzip(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let member: Inflate & { ended?: boolean } | undefined;
  const output: Uint8Array[] = [];
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += GZIP_STEP_BYTES) {
      const step = chunk.subarray(at, at + GZIP_STEP_BYTES);
      if (member?.ended && step.every((byte) => byte === 0)) continue;
      if (!member || member.ended) {
        member = new Inflate();
        member.onData = (data) => output.push(data as Uint8Array);
      }
      member.push(step);
      if (member.err) cannotUnzip(member.msg || "it is damaged");
      yield* output.splice(0);
    }
  }
  if (!member?.ended) cannotUnzip("it is cut short");
}

/**
 * A text is read twice and decompression is slow, so the output is cached unless it is much larger
 * than the file.
 */
function cachedIfSmall(stored: Bytes, unpack: typeof gunzip): Bytes {
  let whole: Uint8Array[] | undefined;
  return function* (): Generator<Uint8Array> {
    if (whole) return yield* whole;
    let chunks: Uint8Array[] | undefined = [], packed = 0, size = 0;
    const counted = mapped(withinSizeLimit(stored()), (chunk) => (packed += chunk.length, chunk));
    for (const chunk of withinSizeLimit(unpack(counted))) {
      if ((size += chunk.length) > Math.min(MOST_CACHED_RATIO * packed, MAX_BYTES / 2)) {
        chunks = undefined;
      }
      chunks?.push(chunk);
      yield chunk;
    }
    whole = chunks;
  };
}

/** A file's content, decompressed if necessary, and checked against the size limit. */
export function decompressed(stored: Bytes): Bytes {
  const signature = latin1Of(headOf(stored, 6));
  if (signature.startsWith("\x1f\x8b")) return cachedIfSmall(stored, gunzip);
  return signature === XZ_SIGNATURE ? cachedIfSmall(stored, unxz) : () => withinSizeLimit(stored());
}
