// Directives: comments that describe the model, such as `# vartype=SPIN` or `c offset : 1.93`.
import type { Vartype } from "../models/terms.ts";
import { LineError } from "./lines.ts";

const COMMENT_START = /^[ \t",;]*(#+|%+|c(?=[\s,;]))/i;
const KEYWORD = /vartype|offset|scale/i;
/** Matches `key=value` or `key: value`. The value may have a decimal comma. */
const PAIR = /\b(\w{1,40})[ \t]*([=:])[ \t,;"]*([^\s,;"]*(?:,\d+)?)/g;
const QOBLIB_OFFSET = /^[\s,;"]*ObjectiveOffset[\s,;"=:]+/i;
const GAP = /^[\s,;"]*$/;
const PROSE = /^[\s,;"]*\p{L}/u;
/** Matches a value that is meant as a number, even a malformed one. */
const NUMBER_LIKE = /^[+−-]?([\d.]|(nan|inf|infinity)$)/i;

export interface Directive {
  line: number;
  value: string;
}

export class Directives {
  /** The first offset or scale that was ignored, because its comment goes on as a sentence. */
  ignored?: { line: number; name: string };
  /** Whether the offset is spelt as QOBLIB spells it. */
  isQoblib = false;
  readonly #found = new Map<string, { first: Directive; other?: Directive }>();

  readLine(line: number, content: string): void {
    const mark = COMMENT_START.exec(content);
    if (!mark || !KEYWORD.test(content)) return;
    const written = content.slice(mark[0].length),
      comment = written.replace(QOBLIB_OFFSET, "offset=");
    this.isQoblib ||= comment !== written;
    let end = 0, isListed = true;
    for (const { 0: pair, 1: key, 2: sign, 3: value, index } of comment.matchAll(PAIR)) {
      const name = key.toLowerCase(), follows = GAP.test(comment.slice(end, index));
      end = index + pair.length;
      const isNumber = (name === "offset" || name === "scale") && NUMBER_LIKE.test(value);
      const rest = comment.slice(end, end + 80);
      const isSentence = PROSE.test(rest) && !/^[\s,;"]*\w+[ \t]*[=:]/.test(rest);
      const counts: boolean = follows &&
        (name === "vartype" || isNumber && isListed && !isSentence);
      if (counts) this.#record(name, { line, value });
      else if (follows && isNumber && isListed) this.ignored ??= { line, name };
      // After a pair such as "note: the", a later "offset=1" is part of that note.
      isListed = counts || sign === "=";
    }
  }

  #record(name: string, directive: Directive): void {
    const known = this.#found.get(name);
    if (!known) this.#found.set(name, { first: directive });
    else if (known.first.value.toLowerCase() !== directive.value.toLowerCase()) {
      known.other ??= directive;
    }
  }

  firstLineOf(name: string): number | undefined {
    return this.#found.get(name)?.first.line;
  }

  /** A directive among the lines read so far. Throws if two lines disagree. */
  get(name: "vartype" | "offset" | "scale"): Directive | undefined {
    const { first, other } = this.#found.get(name) ?? {};
    if (!other) return first;
    throw new LineError(other.line, `${name} is ${other.value} here, and ${first!.value} above`);
  }

  get vartype(): Vartype | undefined {
    const { line, value } = this.get("vartype") ?? {};
    const vartype = value?.toLowerCase().replace(/^vartype\./, "");
    if (vartype === undefined || vartype === "spin" || vartype === "binary") return vartype;
    throw new LineError(line!, `vartype must be SPIN or BINARY: got ${value!.slice(0, 60)}`);
  }
}
