// The one tolerant layer under every line-based reader: lines, cells and numbers.
import { splitCsvLine } from "../base/csv.ts";
import { InputError, quote } from "../base/errors.ts";

export interface Row {
  /** Counted from 1. */
  line: number;
  cells: string[];
  /** Set if the cells are known to hold no space and no comment. */
  isClean?: boolean;
}

/** A fault at a line. The reader's caller adds the file's name. */
export class LineError extends InputError {
  constructor(readonly line: number, cause: string) {
    super(cause);
  }
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** What a spreadsheet leaves in a cell whose formula failed. It is no comment. */
export const SPREADSHEET_ERROR = /^#([A-Z/0]+[!?]|N\/A)$/;
const COMMENT = /^#|^%.|^\/\/|^sep=.$/i;
/** Lines from which the delimiter is told. */
const SAMPLE = 200;

function plainNumber(cell: string): string {
  return cell.replaceAll("−", "-").replace(/d/i, "e").replace(/,(?=\d)/, ".");
}

export function isNumeric(cell: string | undefined): boolean {
  return cell !== undefined && (NUMBER.test(cell) || NUMBER.test(plainNumber(cell)));
}

function* linesOf(text: string): Generator<[line: number, content: string]> {
  const lineEnd = /\r*\n|\r/g;
  for (let from = 0, line = 1; from < text.length; line++) {
    const end = lineEnd.exec(text);
    yield [line, text.slice(from, end?.index)];
    from = end ? lineEnd.lastIndex : text.length;
  }
}

function cellsOf(content: string, delimiter: string): string[] {
  if (delimiter === " " || !content.includes(delimiter)) {
    const words = content.trim();
    return words === "" ? [] : words.split(/,?\s+/);
  }
  const quoted = content.includes('"');
  const cells = quoted
    ? splitCsvLine(
      content.replaceAll(`${delimiter} "`, `${delimiter}"`).replace(/^ +| +$/g, ""),
      delimiter,
    )
    : content.split(delimiter);
  const trimmed = cells.map((cell) => cell.trim());
  while (trimmed.at(-1) === "") trimmed.pop();
  // Tabs that only line columns up, or are mixed with spaces, mean no more than spaces do.
  const isLayout = delimiter === "\t" && !quoted && (trimmed.length < 3 || trimmed.includes(""));
  return isLayout ? cellsOf(content, " ") : trimmed;
}

/** A text as rows of cells. It can be read more than once. */
export class Rows {
  /** The first comment so far that looks like a row of data. */
  commentedRow?: number;
  readonly #text: string;
  readonly #delimiter: string;
  /** Three plain numbers, as nearly every line of a large file is. */
  readonly #cleanRow: RegExp;
  /** Empty columns to the left of the table. */
  readonly #indent: number;
  /** The first number with a decimal point, with a decimal comma, and with a comma that is surely one. */
  readonly #seen: { point?: Row; comma?: Row; sureComma?: boolean } = {};

  constructor(text: string) {
    // DOS ends a file with Ctrl-Z, and pasting or joining files brings invisible characters along.
    this.#text = text.replace(/[\ufeff\u200b]/g, "").replaceAll("\x1a", "");
    const sample = linesOf(this.#text).map(([, content]) => content)
      .filter((content) =>
        /[^\s,;]/.test(content) && !COMMENT.test(content.trim()) && !/^c(\s[^\d]|$)/i.test(content)
      )
      .take(SAMPLE).toArray();
    const score = (delimiter: string): number =>
      sample.filter((content) =>
        content.includes(delimiter) && cellsOf(content, delimiter).length >= 3
      ).length;
    this.#delimiter = [";", "\t", ",", "|", " "].reduce((best, next) =>
      score(next) > score(best) ? next : best
    );
    this.#cleanRow = new RegExp(
      `^(\\d+)[${this.#delimiter}](\\d+)[${this.#delimiter}]([-+.\\deE]+)$`,
    );
    const indents = sample.map((content) =>
      cellsOf(content, this.#delimiter).findIndex((cell) => cell !== "")
    );
    this.#indent = Math.max(0, Math.min(...indents, 16));
  }

  /** Every row that is neither blank nor a comment. */
  *[Symbol.iterator](): Generator<Row> {
    for (const [line, content] of linesOf(this.#text)) {
      const clean = this.#cleanRow.exec(content);
      if (clean) {
        yield { line, cells: [clean[1], clean[2], clean[3]], isClean: true };
        continue;
      }
      const cells = cellsOf(content, this.#delimiter);
      if (cells.length === 0) continue;
      if (this.#indent > 0 && cells[0] === "") cells.splice(0, this.#indent);
      if (this.#isComment(content, cells)) {
        if (cells.length === 3 && isNumeric(cells[2])) this.commentedRow ??= line;
      } else if (content.startsWith('"') && content.split('"').length % 2 === 0) {
        throw new LineError(line, "a quotation mark is not closed");
      } else yield { line, cells };
    }
  }

  #isComment(content: string, cells: string[]): boolean {
    if (!COMMENT.test(cells[0]) && !COMMENT.test(content)) return false;
    if (SPREADSHEET_ERROR.test(cells[0])) return false;
    // A quoted label may start as a comment does.
    return !(content.startsWith('"') && cells.length >= 3);
  }

  /** The value of a comment such as `# vartype=SPIN`, with its line. */
  setting(name: string): { line: number; value: string } | undefined {
    if (!new RegExp(name, "i").test(this.#text)) return;
    const found = [
      ...this.#text.matchAll(
        new RegExp(
          `^[ \\t",;]*[#c](?:[^\\r\\n]*[=:]\\s?\\S+)??[ \\t,;"]*${name}[ \\t]*[=:][ \\t,;"]*([^\\s;"]*)`,
          "gim",
        ),
      ),
    ]
      .map((match) => ({ at: match.index, value: match[1].replace(/,+$/, "") }));
    const lineAt = (at: number): number => this.#text.slice(0, at).split(/\r*\n|\r/).length;
    const other = found.find(({ value }) => value.toLowerCase() !== found[0].value.toLowerCase());
    if (other) {
      throw new LineError(
        lineAt(other.at),
        `${name} is ${other.value} here, and ${found[0].value} above`,
      );
    }
    return found[0] && { line: lineAt(found[0].at), value: found[0].value };
  }

  /** A cell as a finite number. `meaning` names it in the error. */
  number(row: Row, column: number, meaning: string): number {
    const cell = row.cells[column] ?? "";
    const isPlain = NUMBER.test(cell);
    const value = isPlain ? Number(cell) : isNumeric(cell) ? Number(plainNumber(cell)) : NaN;
    if (!Number.isFinite(value)) {
      throw new LineError(row.line, `${meaning} must be a finite number: got ${quote(cell)}`);
    }
    if (!isPlain && cell.includes(",")) {
      this.#seen.comma ??= row;
      this.#seen.sureComma ||= this.#delimiter === ";" || !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell);
    } else if (!this.#seen.point && cell.includes(".")) this.#seen.point = row;
    return value;
  }

  /** A cell as a whole number within bounds. numpy's 1.0e+00 is one. */
  whole(
    row: Row,
    column: number,
    { meaning, min, max }: { meaning: string; min: number; max: number },
  ): number {
    const value = this.number(row, column, meaning);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new LineError(
      row.line,
      `${meaning} must be a whole number from ${min} to ${max}: got ${row.cells[column]}`,
    );
  }

  /** Once all numbers are read: refuses commas that might separate thousands. */
  requireOneDecimalMark(): void {
    const { point, comma, sureComma } = this.#seen;
    if (comma && (point || !sureComma)) {
      const doubt = point
        ? `line ${point.line} has a decimal point`
        : "nothing shows that it is a decimal comma";
      throw new LineError(
        comma.line,
        `a number has a comma, and ${doubt}: save the file without thousands separators`,
      );
    }
  }
}

/** A row's words, for formats whose cells never hold a space, without a trailing comment. */
export function wordsOf(row: Row): Row {
  if (row.isClean) return row;
  const { line, cells } = row;
  const words = cells.some((cell) => /\s/.test(cell))
    ? cells.flatMap((cell) => cell.split(/\s+/))
    : cells;
  const comment = words.findIndex((word) => word.startsWith("#"));
  return { line, cells: comment > 0 ? words.slice(0, comment) : words };
}

export function requireCells(row: Row, count: number, shape: string): void {
  if (row.cells.length === count) return;
  const found = `${row.cells.length}: ${quote(row.cells.join(" "))}`;
  throw new LineError(row.line, `expected ${count} values (${shape}), and found ${found}`);
}
