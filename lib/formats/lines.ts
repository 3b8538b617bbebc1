import { InputError } from "../base/errors.ts";
import { LONGEST_LINE } from "./limits.ts";
import type { Text } from "./text.ts";

/** An error at a line of a file. The reader's caller adds the file's name. */
export class LineError extends InputError {
  constructor(readonly line: number, cause: string) {
    super(cause);
  }
}

/** Each round trip through Windows' text mode can add a carriage return. */
const LINE_END = /\r{0,3}\n|\r/;
/** Byte order marks and zero-width spaces from pasted or joined files, and DOS's final Ctrl-Z. */
// deno-lint-ignore no-control-regex
const INVISIBLE = /[\ufeff\u200b\x1a]/g;

/** The lines of a text, in batches. */
export function* linesOf(text: Text): Generator<string[]> {
  let open = "", returns = "", count = 0;
  for (const next of text.pieces()) {
    const piece = returns + next.replace(INVISIBLE, "");
    // Hold back trailing carriage returns, as the next piece may start with their line feed.
    returns = /\r*$/.exec(piece.slice(-3))![0];
    const whole = piece.slice(0, piece.length - returns.length);
    const lines = whole.includes("\r") ? whole.split(LINE_END) : whole.split("\n");
    lines[0] = open + lines[0];
    if (lines[0].length > LONGEST_LINE) {
      throw new LineError(count + 1, `it has over ${LONGEST_LINE} characters, which is the limit`);
    }
    open = lines.pop()!;
    count += lines.length;
    yield lines;
  }
  yield [open];
}
