// Splits a line into cells, detects the delimiter, and recognises numbers.
import { splitCsvLine } from "../base/csv.ts";

export const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DELIMITERS = [";", "\t", ",", "|", " "];
/** Matches the start of the dict of edge attributes with which networkx ends a line. */
const ATTRIBUTES = /[\s,;|]\{\s?['"}]/;
/** A Python tuple, nested up to four deep. */
const TUPLE = [1, 2, 3].reduce(
  (inner) => `\\((?:[^()]|${inner}){0,200}\\)`,
  "\\([^()]{0,200}\\)",
);
/**
 * Matches two tuples at the start of a line. networkx writes the vertices of a grid as tuples, with
 * no quotes around their commas and spaces.
 */
const TUPLE_ENDS = new RegExp(`^\\s*(${TUPLE})[\\s,;|]+(${TUPLE})(?:[\\s,;|]+|$)`);

/** Respells a Unicode minus, a Fortran exponent (1d3) and a decimal comma for `Number`. */
export function normalizeNumber(cell: string): string {
  return cell.replaceAll("−", "-").replace(/d/i, "e").replace(/,(?=\d)/, ".");
}

export function isNumeric(cell: string | undefined): boolean {
  return cell !== undefined && /^[-+−.,\d]/.test(cell) &&
    (NUMBER.test(cell) || NUMBER.test(normalizeNumber(cell)));
}

/** The value of a cell of 1 to 15 digits, or else −1. For indices this is faster than `Number`. */
export function valueOfDigits(cell: string): number {
  if (cell.length === 0 || cell.length > 15) return -1;
  let value = 0;
  for (let at = 0; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

/** Where the dict at the end of a line begins, or −1. */
export function attributesAt(content: string): number {
  return content.trimEnd().endsWith("}") ? content.search(ATTRIBUTES) : -1;
}

export interface Dialect {
  delimiter: string;
  /** The minimum number of cells in a line of data. */
  minCells: number;
}

function withoutOuterSpaces(content: string): string {
  let end = content.length;
  while (content[end - 1] === " ") end--;
  return content.slice(0, end).replace(/^ +/, "");
}

/** Does the same as `String.split`, which is several times slower on a short line. */
function fastSplit(content: string, delimiter: string): string[] {
  const cells: string[] = [];
  let from = 0;
  for (let to; (to = content.indexOf(delimiter, from)) >= 0; from = to + 1) {
    cells.push(content.slice(from, to));
  }
  cells.push(content.slice(from));
  return cells;
}

function unquoted(content: string, delimiter: string): string[] {
  // Quotes usually just wrap whole cells, and then the slower CSV parser is not needed.
  const cells = fastSplit(content, delimiter);
  for (let column = 0; column < cells.length; column++) {
    const cell = cells[column];
    if (cell[0] === '"' && cell.indexOf('"', 1) === cell.length - 1) {
      cells[column] = cell.slice(1, -1);
    } else if (cell.includes('"')) {
      return splitCsvLine(
        withoutOuterSpaces(content.replaceAll(`${delimiter} "`, `${delimiter}"`)),
        delimiter,
      );
    }
  }
  return cells;
}

export function cellsOf(content: string, dialect: Dialect): string[] {
  const ends = TUPLE_ENDS.exec(content);
  if (!ends) return plainCellsOf(content, dialect);
  const rest = content.slice(ends[0].length);
  return [ends[1], ends[2], ...plainCellsOf(rest, { ...dialect, minCells: dialect.minCells - 2 })];
}

function plainCellsOf(content: string, { delimiter, minCells }: Dialect): string[] {
  if (delimiter === " " || !content.includes(delimiter)) {
    if (/^[^\s,"]+( [^\s,"]+){1,9}$/.test(content)) return fastSplit(content, " ");
    // A line with a single quoted cell has no delimiter, but its CSV quotes must still go.
    const words = content.trim().replace(/^"([^\s"]+)"$/, "$1");
    return words === "" ? [] : words.split(/,?\s+/);
  }
  const quoted = content.includes('"');
  const cells = quoted ? unquoted(content, delimiter) : fastSplit(content, delimiter);
  for (let column = 0; column < cells.length; column++) cells[column] = cells[column].trim();
  while (cells.at(-1) === "") cells.pop();
  // Tabs that only align columns, or are mixed with spaces, are treated as spaces.
  const isLayout = delimiter === "\t" && !quoted && (cells.length < minCells || cells.includes(""));
  return isLayout ? plainCellsOf(content, { delimiter: " ", minCells }) : cells;
}

/** Picks the delimiter that splits most of the lines into three cells or, failing that, two. */
export function dialectOf(sample: string[]): Dialect {
  const best = (minCells: number): Dialect & { rows: string[][] } =>
    DELIMITERS.map((delimiter) => ({
      delimiter,
      minCells,
      rows: sample.filter((content) => content.includes(delimiter))
        .map((content) => cellsOf(content, { delimiter, minCells }))
        .filter((cells) => cells.length >= minCells),
    })).reduce((best, next) => next.rows.length > best.rows.length ? next : best);
  const triples = best(3);
  const terms = triples.rows.filter((cells) => cells.some(isNumeric)).length;
  if (2 * terms >= sample.length) return triples;
  const pairs = best(2);
  const exactly = pairs.rows.filter((cells) => cells.length === 2).length;
  return 2 * exactly > sample.length && terms <= 1 ? pairs : triples;
}
