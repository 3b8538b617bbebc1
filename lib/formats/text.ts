import { InputError } from "../base/errors.ts";
import { type Bytes, headOf } from "./bytes.ts";
import { MAX_LINES } from "./limits.ts";

/** A text that is within the limits. It can be read more than once, and is never held whole. */
export interface Text {
  /** The first few kilobytes. */
  readonly head: string;
  pieces(): Iterable<string>;
}

const HEAD_CHARACTERS = 2 ** 13;
const PIECE_CHARACTERS = 2 ** 16;

function utf16Of(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  // Without a byte order mark, ASCII text in UTF-16 has a zero in every second byte.
  const zeros = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 4 && zeros(0) === 0) return "utf-16le";
  if (zeros(0) > head.length / 4 && zeros(1) === 0) return "utf-16be";
}

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Makes one quick pass, to refuse a binary or oversized file before any slow parsing. */
function checkedText(pieces: Text["pieces"]): Text {
  let head = "", feeds = 0, returns = 0;
  for (const piece of pieces()) {
    if (piece.includes("\0")) {
      throw new InputError(
        "it is not text: save it as UTF-8, export a spreadsheet as CSV, or unpack an archive",
      );
    }
    head += piece.slice(0, HEAD_CHARACTERS + 1 - head.length);
    if (Math.max(feeds += countOf("\n", piece), returns += countOf("\r", piece)) > MAX_LINES) {
      throw new InputError(`it has over ${MAX_LINES} lines, which is the limit`);
    }
  }
  return { head, pieces: head.length <= HEAD_CHARACTERS ? () => [head] : pieces };
}

function decoded(bytes: Bytes, encoding: string): Text {
  return checkedText(function* () {
    const decoder = new TextDecoder(encoding, { fatal: true });
    for (const chunk of bytes()) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
  });
}

/** The text of a file, however it was saved: in UTF-8, UTF-16 or Latin-1. */
export function textOf(content: string | Bytes, notes: string[]): Text {
  if (typeof content === "string") {
    return checkedText(function* () {
      for (let at = 0; at < content.length; at += PIECE_CHARACTERS) {
        yield content.slice(at, at + PIECE_CHARACTERS);
      }
    });
  }
  const wide = utf16Of(headOf(content, 400));
  try {
    return decoded(content, wide ?? "utf-8");
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    if (wide) throw new InputError("it is damaged or cut short, as UTF-16");
    notes.push("not UTF-8, so read as Latin-1");
    return decoded(content, "windows-1252");
  }
}
