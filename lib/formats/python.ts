// A tokeniser and parser for Python literals. Nothing is ever evaluated.
import { quote } from "../base/errors.ts";
import type { Label } from "../models/polynomial.ts";
import { NUMBER } from "./cells.ts";
import { LONGEST_LABEL, requireDepth } from "./limits.ts";
import { LineError } from "./lines.ts";
import { countOf } from "./text.ts";

/** No token is longer, even with every character escaped. */
const LOOKAHEAD = 10 * LONGEST_LABEL;
/** A token is a quoted string, a word or number, a comment, white space, or any one character. */
const TOKEN = /[ub]?(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")|[\w.+-]+|#[^\n\r]*|\s+|[^]/y;
const STRING = /^[ub]?(['"])([^]*)\1$/;
const ESCAPE = /\\(x[\da-f]{2}|u[\da-f]{4}|U00(?:0[\da-f]|10)[\da-f]{4}|.)/gi;
const ESCAPED: Record<string, string> = {
  n: "\n",
  r: "\r",
  t: "\t",
  "\\": "\\",
  "'": "'",
  '"': '"',
};
/** NumPy 2 prints its scalars as calls, such as `np.float64(1.5)`. */
const SCALAR = /^(np|numpy)\.(u?int\d+|float\d+|str_)$/;

function unescaped(text: string): string {
  return text.replace(
    ESCAPE,
    (whole, code: string) =>
      code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : ESCAPED[code] ?? whole,
  );
}

export class PythonTokens {
  /** The next token, or "" at the end. */
  next = "";
  readonly #pieces: Iterator<string>;
  #buffer = "";
  #at = 0;
  #isDrained = false;

  constructor(
    pieces: Iterable<string>,
    public line: number,
    readonly onComment?: (line: number, comment: string) => void,
  ) {
    this.#pieces = pieces[Symbol.iterator]();
  }

  /** Advances, and returns the token that was `next`. The first call only loads the first token. */
  take(): string {
    const taken = this.next;
    while (true) {
      this.#refill();
      TOKEN.lastIndex = this.#at;
      this.next = TOKEN.test(this.#buffer) ? this.#buffer.slice(this.#at, TOKEN.lastIndex) : "";
      this.#at += this.next.length;
      if (this.next === " ") continue;
      const isSpace = this.next !== "" && this.next.trim() === "";
      if (isSpace) this.line += countOf("\n", this.next);
      else if (this.next.length >= LOOKAHEAD) this.refuse(`under ${LOOKAHEAD} characters in a row`);
      else if (this.next[0] === "#") this.onComment?.(this.line, this.next);
      else return taken;
    }
  }

  #refill(): void {
    while (!this.#isDrained && this.#buffer.length - this.#at < LOOKAHEAD) {
      const { done, value } = this.#pieces.next();
      this.#isDrained = Boolean(done);
      this.#buffer = this.#buffer.slice(this.#at) + (value ?? "");
      this.#at = 0;
    }
  }

  /** Consumes several tokens of one line at once, if a sticky pattern matches at the next token. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at - this.next.length;
    const found = pattern.exec(this.#buffer);
    if (!found) return null;
    this.#at = pattern.lastIndex;
    this.take();
    return found;
  }

  close(): void {
    this.#pieces.return?.();
  }

  refuse(expected: string): never {
    const found = this.next === "" ? "the end" : quote(this.next);
    throw new LineError(this.line, `in a Python dict, expected ${expected}, and found ${found}`);
  }

  /** Takes the next token if it is this one. */
  accept(token: string): boolean {
    return this.next === token && Boolean(this.take());
  }

  expect(token: string): void {
    if (!this.accept(token)) this.refuse(`"${token}"`);
  }

  /** A number, a string, or a tuple of such. */
  literal(depth: number = 0): Label {
    requireDepth(depth);
    if (this.accept("(")) {
      const items: Label[] = [];
      while (!this.accept(")")) {
        if (items.push(this.literal(depth + 1)) > LONGEST_LABEL) this.refuse('")"');
        if (this.next !== ")") this.expect(",");
      }
      return items;
    }
    if (NUMBER.test(this.next) && Number.isFinite(Number(this.next))) {
      return Number(this.take()) + 0;
    }
    if (STRING.test(this.next)) return unescaped(STRING.exec(this.take())![2]);
    if (!SCALAR.test(this.next)) this.refuse("a finite number, a string or a tuple");
    this.take();
    this.expect("(");
    const value = this.literal(depth + 1);
    this.expect(")");
    return value;
  }

  weight(): number {
    const { line } = this, value = this.literal();
    if (typeof value === "number") return value;
    throw new LineError(line, `the weight must be a finite number: got ${quote(value)}`);
  }
}

/** The weight among the attributes that networkx writes after an edge, if it has one. */
export function weightAmong(attributes: string, line: number): number | undefined {
  const usual = /^\{'weight': (-?\d{1,15}(?:\.\d+)?)\}$/.exec(attributes);
  if (usual) return Number(usual[1]);
  const tokens = new PythonTokens(attributes.match(/[^]{1,65536}/g)!, line);
  let depth = 0, weight: number | undefined;
  for (tokens.take(); tokens.next !== "";) {
    const token = tokens.take();
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (depth === 1 && /^u?['"]weight['"]$/.test(token) && tokens.accept(":")) {
      weight = tokens.weight();
      if (tokens.next !== "}") tokens.expect(",");
    }
  }
  if (depth !== 0) tokens.refuse("brackets that match");
  return weight;
}
