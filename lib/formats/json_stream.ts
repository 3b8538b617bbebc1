// A streaming parser for a JSON object with long arrays. It scans for the structure, and passes
// batches of items to `JSON.parse`, so that no array is ever in memory as a whole.
import * as v from "valibot";
import { causeOf, InputError, quote } from "../base/errors.ts";
import { LONGEST_LINE, requireDepth } from "./limits.ts";
import { LineError } from "./lines.ts";
import { countOf, type Text } from "./text.ts";

/** Consumes one item of an array. If the item is invalid, it returns what was expected instead. */
export type Sink = (item: unknown) => string | void;

const BATCH_CHARACTERS = 2 ** 16;
const COMMA = ",".charCodeAt(0), BRACKET = "[".charCodeAt(0);
const MOST_MEMBERS = 10_000;

class Members {
  readonly found = new Map<string, unknown>();
  /** The array that is being read, and the number of its items so far. */
  #array?: { key: string; count: number; isClosed: boolean };
  #line = 1;
  #characters = 0;

  constructor(readonly sinks: ReadonlyMap<string, Sink>) {}

  get isInArray(): boolean {
    return this.#array?.isClosed === false;
  }

  refuse(cause: string, before: string): never {
    throw new LineError(this.#line + countOf("\n", before), `it is not valid JSON: ${cause}`);
  }

  /** Throws unless the text is only white space. */
  requireBlank(text: string, expected: string): void {
    const odd = text.search(/\S/);
    if (odd >= 0) {
      this.refuse(
        `expected ${expected}: got ${quote(text.slice(odd, odd + 30))}`,
        text.slice(0, odd),
      );
    }
    this.#line += countOf("\n", text);
  }

  #parse(open: string, text: string, close: string): unknown {
    try {
      const value = JSON.parse(open + text + close);
      this.#line += countOf("\n", text);
      return value;
    } catch (error) {
      // V8 gives a position for most syntax errors, but not for the NaN that Python writes.
      const cause = causeOf(error);
      const position = Number(cause.match(/position (\d+)/)?.[1] ?? text.search(/NaN|Infinity|$/));
      this.refuse(
        cause.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/, ""),
        text.slice(0, Math.max(0, position)),
      );
    }
  }

  #keep(text: string, ending: string): string | undefined {
    requireValueLength(this.#characters += text.length);
    const [member] = Object.entries(this.#parse("{", text, ending) as object);
    if (!member) return;
    if (this.found.has(member[0])) throw new InputError(`it has the key ${quote(member[0])} twice`);
    if (this.found.set(...member).size > MOST_MEMBERS) {
      throw new InputError(`it has over ${MOST_MEMBERS} keys, and is no model`);
    }
    return member[0];
  }

  /** `text` runs up to the opening bracket. The member is recorded as an empty array. */
  openArray(text: string): void {
    if (this.#array) this.refuse('expected "," or "}"', text);
    this.#array = { key: this.#keep(text, "[]}")!, count: 0, isClosed: false };
  }

  items(text: string, isLast: boolean): void {
    const array = this.#array!, sink = this.sinks.get(array.key);
    const items = this.#parse("[", text, "]") as unknown[];
    if (items.length === 0 && (array.count > 0 || !isLast)) this.refuse("a stray comma", "");
    for (const item of items) {
      const expected = sink?.(item);
      if (expected) {
        throw new InputError(
          `at ${array.key}.${array.count}: expected ${expected}: got ${quote(item)}`,
        );
      }
      array.count++;
    }
    array.isClosed = isLast;
  }

  endMember(text: string, isLast: boolean): void {
    if (this.#array) this.requireBlank(text, '"," or "}"');
    else if (this.#keep(text, "}") === undefined && (!isLast || this.found.size > 0)) {
      this.refuse("a stray comma", "");
    }
    this.#array = undefined;
  }
}

function requireValueLength(characters: number): void {
  if (characters <= LONGEST_LINE) return;
  throw new InputError(`it has a value of over ${LONGEST_LINE} characters, which is the limit`);
}

/** Returns the object's members. Items of top-level arrays go to the sink for their key instead. */
export function readMembers(text: Text, sinks: ReadonlyMap<string, Sink>): Record<string, unknown> {
  const members = new Members(sinks);
  let pending = "", depth = 0, isInString = false, isEscaped = false, isOver = false;
  for (const piece of text.pieces()) {
    let from = 0;
    const cutAt = (at: number): string => {
      const segment = pending + piece.slice(from, at);
      [pending, from] = ["", at + 1];
      return segment;
    };
    for (let at = 0; at < piece.length && !isOver; at++) {
      // A fast path: most of a model is digits, minus signs and points, whose character codes lie
      // between those of "," and "[".
      const code = piece.charCodeAt(at);
      if (code > COMMA && code < BRACKET && !isEscaped) continue;
      const character = piece[at];
      if (isInString) {
        isInString = isEscaped || character !== '"';
        isEscaped = !isEscaped && character === "\\";
      } else if (character === ",") {
        if (depth === 1) members.endMember(cutAt(at), false);
        else if (
          depth === 2 && pending.length + at - from > BATCH_CHARACTERS && members.isInArray
        ) {
          members.items(cutAt(at), false);
        }
      } else if (character === '"') isInString = true;
      else if (character === "[" || character === "{") {
        if (depth === 0) {
          members.requireBlank(cutAt(at) + character.replace("{", ""), 'an object, with "{"');
        } else if (depth === 1 && character === "[") members.openArray(cutAt(at));
        requireDepth(++depth);
      } else if (character === "]" || character === "}") {
        const endsArray = depth === 2 && members.isInArray;
        if (depth-- > 1 && !endsArray) continue;
        if (character !== (endsArray ? "]" : "}") || depth < 0) {
          members.refuse(`a stray "${character}"`, cutAt(at));
        }
        if (endsArray) members.items(cutAt(at), true);
        else members.endMember(cutAt(at), isOver = true);
      }
    }
    requireValueLength((pending += piece.slice(from)).length);
  }
  if (!isOver) {
    members.refuse(depth > 0 ? "it is cut short" : 'expected an object, with "{"', pending);
  }
  members.requireBlank(pending, "the end");
  return Object.fromEntries(members.found);
}

/** Validates parsed JSON against a schema, and reports the first problem as an `InputError`. */
export function validate<Schema extends v.GenericSchema>(
  members: unknown,
  schema: Schema,
): v.InferOutput<Schema> {
  const { success, output, issues } = v.safeParse(schema, members, { abortEarly: true });
  if (success) return output;
  const cause = `${v.getDotPath(issues[0]) ?? "the top"}: ${issues[0].message}`;
  throw new InputError(`at ${cause.slice(0, 240).replace(/\s+/g, " ")}`);
}
