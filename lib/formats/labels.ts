// Maps the labels of a file's variables to site numbers.
import { fromText } from "../base/csv.ts";
import { InputError, quote } from "../base/errors.ts";
import { MAX_SPINS } from "../models/model.ts";
import { type Label, labelText } from "../models/polynomial.ts";
import { grown } from "../models/terms.ts";
import { isNumeric, valueOfDigits } from "./cells.ts";
import { LONGEST_LABEL, MAX_LABEL_CHARACTERS } from "./limits.ts";
import { LineError } from "./lines.ts";
import type { Entries } from "./lists.ts";
import { NameTable } from "./name_table.ts";
import { type Row, type Rows, SPREADSHEET_ERROR } from "./rows.ts";

/** "007" is a name, and not the number 7. */
export const ZERO_PADDED = /^0\d+$/;
/** A tuple takes about this many times the memory of its text. */
const TUPLE_COST = 4;

/** Reads a label. An integer is the same label in any spelling (1, 1.0); other text is a name. */
export function labelOf(rows: Rows, row: Row, column: number): string | number {
  const cell = row.cells[column], digits = valueOfDigits(cell);
  if (digits >= 0 && (cell[0] !== "0" || cell === "0")) return digits;
  if (cell === "" || /^[+-]?(nan|inf)$/i.test(cell) || SPREADSHEET_ERROR.test(cell)) {
    throw new LineError(row.line, `a label is missing: got ${quote(cell)}`);
  }
  if (!isNumeric(cell) || ZERO_PADDED.test(cell)) return fromText(cell);
  const value = rows.number(row, column, "a label");
  if (Number.isSafeInteger(value)) return value + 0;
  if (/^\d+$/.test(cell)) return cell;
  throw new LineError(
    row.line,
    `a label must be a whole number or a name: got ${value} ` +
      "(the weight comes third; a small matrix needs --format matrix)",
  );
}

function isSmall(key: Label): key is number {
  return typeof key === "number" && key >>> 0 === key && key <= MAX_SPINS;
}

/**
 * A string key for a label. The prefix keeps the number 1, the name "1" and the tuple (1,) apart.
 */
function nameOf(key: Label): string {
  return typeof key === "string" && key[0] !== "\0" ? key : `\0${JSON.stringify(key)}`;
}

export class Labels {
  readonly list: Label[] = [];
  /** The first label that appeared in two different Unicode normal forms. */
  respelt?: string;
  readonly #named = new NameTable();
  /** Holds site + 1 at the index of each small integer label, which avoids hashing. */
  #numbered = new Int32Array(16);
  #characters = 0;

  /** Appends a label without checking for duplicates, and returns its site. */
  add(label: Label): number {
    if (typeof label !== "number") {
      const { length } = labelText(label);
      this.#characters += typeof label === "string" ? length : TUPLE_COST * length;
      if (length > LONGEST_LABEL || this.#characters > MAX_LABEL_CHARACTERS) {
        throw new InputError(
          `a label can have at most ${LONGEST_LABEL} characters, and all ${MAX_LABEL_CHARACTERS}`,
        );
      }
    }
    if (this.list.length === MAX_SPINS) {
      throw new InputError(`a model can have at most ${MAX_SPINS} variables`);
    }
    return this.list.push(label) - 1;
  }

  #find(key: Label): number | undefined {
    if (!isSmall(key)) return this.#named.get(nameOf(key));
    return key < this.#numbered.length && this.#numbered[key] > 0
      ? this.#numbered[key] - 1
      : undefined;
  }

  #enter(label: Label, keyOf: (label: Label) => Label = (same) => same): number {
    // Copy the label, since a slice of a string keeps the whole string from being collected.
    const copy: Label = typeof label === "number" ? label : JSON.parse(JSON.stringify(label));
    const site = this.add(copy), key = keyOf(copy);
    if (isSmall(key)) (this.#numbered = grown(this.#numbered, key + 1))[key] = site + 1;
    else this.#named.set(nameOf(key), site);
    return site;
  }

  siteOf(label: Label): number {
    return this.#find(label) ?? this.#enter(label);
  }

  /**
   * The site of a label in a table. Labels are Unicode-normalised, so both encodings of é match.
   */
  siteOfCell(label: string | number): number {
    if (typeof label === "number" || /^[ -~]*$/.test(label)) return this.siteOf(label);
    const site = this.#find(label.normalize()) ??
      this.#enter(label, (copy) => String(copy).normalize());
    if (this.list[site] !== label) this.respelt ??= label;
    return site;
  }

  has(key: Label): boolean {
    return this.#find(key) !== undefined;
  }

  get areNumbers(): boolean {
    return this.list.every((label) => typeof label === "number");
  }

  /** Sorts numeric labels and renumbers the entries. Names stay in order of first appearance. */
  ordered(entries: Pick<Entries, "renumber">): Label[] {
    if (!this.areNumbers) return this.list;
    const sorted = Array.from(Float64Array.from(this.list as number[]).sort());
    const places = new Int32Array(sorted.length);
    sorted.forEach((label, place) => places[this.#find(label)!] = place);
    entries.renumber((site) => places[site]);
    return sorted;
  }

  /** Notes on labels that were merged by Unicode normalisation, or that differ only in case. */
  *notes(): Generator<string> {
    if (this.respelt) {
      yield `${quote(this.respelt)} has two Unicode spellings, which are taken as one variable`;
    }
    const seen = new Map<string, string>();
    for (const label of this.list) {
      if (typeof label !== "string") continue;
      const twin = seen.get(label.toLowerCase());
      if (twin) return yield `${quote(twin)} and ${quote(label)} are two variables`;
      seen.set(label.toLowerCase(), label);
    }
  }
}
