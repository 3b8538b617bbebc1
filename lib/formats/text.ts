import { gunzipSync } from "node:zlib";
import { causeOf, InputError } from "../base/errors.ts";

/** The most text in a model file, after unzipping. V8's strings end a little above this. */
export const MAX_BYTES: number = 500e6;

function unzip(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BYTES });
  } catch (error) {
    const cause = error instanceof RangeError
      ? `it unzips to over ${MAX_BYTES / 1e6} MB`
      : causeOf(error);
    throw new InputError(`cannot unzip it: ${cause}`);
  }
}

function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, digits and letters show it by a zero in every second byte.
  const head = bytes.subarray(0, 400);
  const zeros = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 4 && zeros(0) === 0) return "utf-16le";
  if (zeros(0) > head.length / 4 && zeros(1) === 0) return "utf-16be";
}

/** The text of a file, however it was saved: zipped or not, in UTF-8, UTF-16 or Latin-1. */
export function decode(stored: Uint8Array, notes: string[]): string {
  const bytes = stored[0] === 0x1f && stored[1] === 0x8b ? unzip(stored) : stored;
  const wide = utf16Of(bytes);
  let text: string;
  try {
    text = new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (wide) throw new InputError("it is damaged or cut short, as UTF-16");
    text = new TextDecoder("windows-1252").decode(bytes);
    notes.push("not UTF-8, so read as Latin-1");
  }
  if (text.includes("\0")) {
    throw new InputError("it is not text: save it as UTF-8, or export a spreadsheet as CSV");
  }
  return text;
}
