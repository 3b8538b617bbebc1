// gzip and xz, a chunk at a time and without awaiting, since `parseModel` does not.
import { Inflate } from "pako";
import xzDecompress from "xz-decompress";
import { mapped } from "../base/iterables.ts";
import { type Bytes, headOf, lettersOf, limited } from "./bytes.ts";
import { MAX_BYTES } from "./limits.ts";
import { cannotUnzip } from "./zip.ts";

/** Deflate expands a thousandfold at most, so this bounds what one step can give. */
const GZIP_STEP_BYTES = 2 ** 12;
const MOST_KEPT_RATIO = 8;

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

/** XZ Embedded, as xz-decompress has compiled it. The package's own wrapper can only be awaited. */
interface XzDecoder {
  memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
}

/** The words at the start of a decoder's context. */
const XZ_FIELD = { capacity: 0, input: 1, consumed: 2, output: 4, produced: 5 };
const XZ_STATUS = { more: 0, end: 1 };

const wrapper = xzDecompress.XzReadableStream as unknown as {
  _getModuleInstance(): Promise<void>;
  _moduleInstance: { exports: XzDecoder };
};
await wrapper._getModuleInstance();
const xz = wrapper._moduleInstance.exports;

function* unxz(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const context = xz.create_context();
  // The memory may grow at any step, which detaches its views.
  const fields = (): Uint32Array => new Uint32Array(xz.memory.buffer, context, 6);
  /** An empty input tells the decoder that there is no more. */
  const step = (input: Uint8Array): { status: number; output: Uint8Array } => {
    new Uint8Array(xz.memory.buffer).set(input, fields()[XZ_FIELD.input]);
    xz.supply_input(context, input.length);
    fields()[XZ_FIELD.produced] = 0;
    const status = xz.get_next_output(context);
    if (status !== XZ_STATUS.more && status !== XZ_STATUS.end) {
      cannotUnzip(
        input.length > 0
          ? "it is damaged, or uses a filter or check that is not supported"
          : "it is cut short",
      );
    }
    const { [XZ_FIELD.output]: start, [XZ_FIELD.produced]: length } = fields();
    return { status, output: new Uint8Array(xz.memory.buffer, start, length).slice() };
  };
  try {
    for (let chunk of chunks) {
      while (chunk.length > 0) {
        yield step(chunk.subarray(0, fields()[XZ_FIELD.capacity])).output;
        chunk = chunk.subarray(fields()[XZ_FIELD.consumed]);
      }
    }
    while (true) {
      const { status, output } = step(new Uint8Array());
      yield output;
      if (status === XZ_STATUS.end) return;
    }
  } finally {
    xz.destroy_context(context);
  }
}

/** A text is read twice, and unpacking is slow. So what is not much larger than its file is kept. */
function keptIfModest(stored: Bytes, unpack: typeof gunzip): Bytes {
  let whole: Uint8Array[] | undefined;
  return function* (): Generator<Uint8Array> {
    if (whole) return yield* whole;
    let chunks: Uint8Array[] | undefined = [], packed = 0, size = 0;
    const counted = mapped(limited(stored()), (chunk) => (packed += chunk.length, chunk));
    for (const chunk of limited(unpack(counted))) {
      if ((size += chunk.length) > Math.min(MOST_KEPT_RATIO * packed, MAX_BYTES / 2)) {
        chunks = undefined;
      }
      chunks?.push(chunk);
      yield chunk;
    }
    whole = chunks;
  };
}

/** What a file holds, whether it is packed or not, within the limit on size. */
export function unpacked(stored: Bytes): Bytes {
  const signature = lettersOf(headOf(stored, 6));
  if (signature.startsWith("\x1f\x8b")) return keptIfModest(stored, gunzip);
  return signature === "\xfd7zXZ\0" ? keptIfModest(stored, unxz) : () => limited(stored());
}
