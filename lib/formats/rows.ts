// Splits text into rows of cells and parses their numbers, for all line-based formats. It tolerates
// various delimiters, comments, quotes and decimal commas.
import { quote } from "../base/errors.ts";
import { MAX_WEIGHT } from "../models/terms.ts";
import {
  attributesAt,
  cellsOf,
  type Dialect,
  dialectOf,
  isNumeric,
  normalizeNumber,
  NUMBER,
  valueOfDigits,
} from "./cells.ts";
import { requireData } from "./limits.ts";
import { LineError, linesOf } from "./lines.ts";
import type { Directives } from "./directives.ts";
import { countOf, type Text } from "./text.ts";

export interface Row {
  /** Counted from 1. */
  line: number;
  cells: string[];
  /** Set if the cells are known to hold no space and no comment. */
  isPlainNumbers?: boolean;
  /** The Python dict that ends the line, if one does. */
  attributes?: string;
}

export const MOST_TITLE_ROWS = 3;
/** Matches spreadsheet errors such as #DIV/0! and #N/A, which must not be taken for comments. */
export const SPREADSHEET_ERROR = /^#([A-Z/0]+[!?]|N\/A)$/;
/** Matches a comment that starts with #, % or //, and Excel's "sep=;" line. */
const COMMENT = /^#|^%.|^\/\/|^sep=.$/i;
/** The delimiter and the format are detected from at most this many rows. */
export const DETECTION_ROWS = 200;
const DETECTION_CELLS = 2 ** 17;
const SAMPLED_CHARACTERS = 2 ** 11;

function sampleOf(text: Text): string[] {
  const sample: string[] = [];
  let seen = 0;
  for (const lines of linesOf(text)) {
    requireData(seen, sample.length);
    seen += lines.length;
    for (const integer of lines) {
      if (
        !/[^\s,;]/.test(integer) || COMMENT.test(integer.trim()) || /^c(\s[^\d]|$)/i.test(integer)
      ) {
        continue;
      }
      const end = attributesAt(integer);
      const content = integer.slice(0, end > 0 ? end : undefined).slice(0, SAMPLED_CHARACTERS);
      if (sample.push(content) === DETECTION_ROWS) return sample;
    }
  }
  return sample;
}

/**
 * Counts the empty columns left of the table. A title above it may still be in the first column.
 */
function indentOf(sample: string[][]): number {
  const titles = sample.slice(0, MOST_TITLE_ROWS + 1).findIndex((cells) => cells.length > 1);
  const indents = sample.slice(Math.max(0, titles))
    .map((cells) => cells.findIndex((cell) => cell !== ""));
  return Math.max(0, Math.min(...indents, 16));
}

/** A text as rows of cells. It can be read more than once. */
export class Rows {
  /** The line number of the first comment that looks like a row of data. */
  commentedRow?: number;
  readonly #text: Text;
  readonly #directives: Directives;
  readonly #dialect: Dialect;
  /** A fast path for three plain numbers, which is nearly every line of a large file. */
  readonly #plainNumbersRow: RegExp;
  /** Empty columns to the left of the table. */
  readonly #indent: number;
  /**
   * The first lines with a decimal point and with a comma in a number, and whether some comma
   * cannot be a thousands separator.
   */
  readonly #seen: { point?: number; comma?: number; sureComma?: boolean } = {};
  #firstRows?: Row[];

  constructor(text: Text, directives: Directives) {
    this.#text = text;
    this.#directives = directives;
    const sample = sampleOf(text);
    const { delimiter } = this.#dialect = dialectOf(sample);
    this.#plainNumbersRow = new RegExp(`^(\\d+)[${delimiter}](\\d+)[${delimiter}]([-+.\\deE]+)$`);
    this.#indent = indentOf(sample.map((content) => cellsOf(content, this.#dialect)));
  }

  /** The first rows, from which the format is detected. */
  get firstRows(): readonly Row[] {
    if (this.#firstRows) return this.#firstRows;
    const rows: Row[] = [];
    let cells = 0;
    for (const row of this) {
      if (rows.push(row) === DETECTION_ROWS || (cells += row.cells.length) > DETECTION_CELLS) break;
    }
    return this.#firstRows = rows;
  }

  /** Every row that is neither blank nor a comment. */
  *[Symbol.iterator](): Generator<Row> {
    let line = 0, rows = 0;
    for (const lines of linesOf(this.#text)) {
      requireData(line, rows);
      for (const content of lines) {
        const row = this.#rowOf(++line, content);
        if (!row) continue;
        rows++;
        yield row;
      }
    }
  }

  #rowOf(line: number, content: string): Row | undefined {
    if (content === "") return;
    const clean = this.#plainNumbersRow.exec(content);
    if (clean) return { line, cells: [clean[1], clean[2], clean[3]], isPlainNumbers: true };
    this.#directives.readLine(line, content);
    const end = attributesAt(content);
    const cells = cellsOf(end > 0 ? content.slice(0, end) : content, this.#dialect);
    if (this.#indent > 0 && cells[0] === "") cells.splice(0, this.#indent);
    if (cells.length === 0) {
      return content.includes("{") ? { line, cells: [content.trim()] } : undefined;
    }
    if (this.#isComment(content, cells)) {
      if (cells.length === 3 && isNumeric(cells[2])) this.commentedRow ??= line;
      return;
    }
    const { delimiter } = this.#dialect;
    const opensQuote = content.startsWith('"') ||
      delimiter !== " " && content.includes(`${delimiter}"`);
    if (opensQuote && countOf('"', content) % 2 === 1) {
      throw new LineError(line, "a quotation mark is not closed");
    }
    return end > 0 ? { line, cells, attributes: content.slice(end + 1).trim() } : { line, cells };
  }

  #isComment(content: string, cells: string[]): boolean {
    if (!COMMENT.test(cells[0]) && !COMMENT.test(content)) return false;
    if (SPREADSHEET_ERROR.test(cells[0])) return false;
    // A quoted label may start with a comment character.
    return !(content.startsWith('"') && cells.length >= this.#dialect.minCells);
  }

  /** A cell as a finite number. `meaning` names it in the error. */
  number(row: Row, column: number, meaning: string): number {
    const cell = row.cells[column], digits = valueOfDigits(cell);
    if (digits >= 0) return digits;
    const isPlain = row.isPlainNumbers || NUMBER.test(cell);
    const value = isPlain ? Number(cell) : isNumeric(cell) ? Number(normalizeNumber(cell)) : NaN;
    if (!Number.isFinite(value)) {
      throw new LineError(row.line, `${meaning} must be a finite number: got ${quote(cell)}`);
    }
    if (!isPlain && cell.includes(",")) {
      this.#seen.comma ??= row.line;
      this.#seen.sureComma ||= this.#dialect.delimiter === ";" ||
        !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell);
    } else if (!this.#seen.point && cell.includes(".")) this.#seen.point = row.line;
    return value;
  }

  /** A cell as an integer within bounds. NumPy's 1.0e+00 counts as an integer. */
  integer(
    row: Row,
    column: number,
    { meaning, min, max }: { meaning: string; min: number; max: number },
  ): number {
    const value = this.number(row, column, meaning);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new LineError(
      row.line,
      `${meaning} must be a whole number from ${min} to ${max}: got ${value}`,
    );
  }

  weight(row: Row, column: number): number {
    const weight = this.number(row, column, "the weight");
    if (Math.abs(weight) <= MAX_WEIGHT) return weight;
    throw new LineError(row.line, `the weight must be within ±${MAX_WEIGHT}: got ${weight}`);
  }

  /** Refuses commas that might be thousands separators. Call it after all numbers are read. */
  requireOneDecimalMark(): void {
    const { point, comma, sureComma } = this.#seen;
    if (comma && (point || !sureComma)) {
      const doubt = point
        ? `line ${point} has a decimal point`
        : "nothing shows that it is a decimal comma";
      throw new LineError(
        comma,
        `a number has a comma, and ${doubt}: save the file without thousands separators`,
      );
    }
  }
}

/** A row without the comment that may end it. */
export function withoutComment(row: Row): Row {
  if (row.isPlainNumbers) return row;
  const comment = row.cells.findIndex((cell, column) => column > 0 && cell.startsWith("#"));
  return comment > 0 ? { line: row.line, cells: row.cells.slice(0, comment) } : row;
}

/**
 * Splits a row at spaces too, and drops a trailing comment. For formats with no spaces in cells.
 */
export function wordsOf(row: Row): Row {
  if (row.isPlainNumbers) return row;
  const { line, cells, attributes } = row;
  if (!attributes && !cells.some((cell) => /\s/.test(cell))) return withoutComment(row);
  const words = cells.flatMap((cell) => cell.split(/\s+/));
  return withoutComment({ line, cells: attributes ? [...words, attributes] : words });
}

export function requireCells(row: Row, count: number, shape: string): void {
  if (row.cells.length === count) return;
  const found = `${row.cells.length}: ${quote(row.cells.slice(0, 30).join(" "))}`;
  throw new LineError(row.line, `expected ${count} values (${shape}), and found ${found}`);
}

export function requireCount(
  header: Row,
  { of, promised, found }: { of: string; promised: number; found: number },
): void {
  if (promised !== found) {
    throw new LineError(
      header.line,
      `the header promises ${promised} ${of}, and the file has ${found}`,
    );
  }
}
