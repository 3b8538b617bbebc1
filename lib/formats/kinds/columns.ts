// Finds the title and header rows of an edge list, and which columns hold the labels and weight.
import { isNumeric } from "../cells.ts";
import { MOST_TITLE_ROWS, requireCells, type Row, withoutComment } from "../rows.ts";

/** What programs write in place of a missing or invalid number. */
export const MISSING_NUMBER = /^[+-]?(nan|inf(inity)?|n\/?a|null|none|#.*)$/i;
const WEIGHT_NAME = /^(w|weights?|bias(es)?|values?|coupling|coefficient|strength|[jqw]_?ij)$/i;
/** Usual names for the columns of an edge's two endpoints. */
const ENDPOINT_NAME =
  /^(source|target|src|dst|from|to|head|tail|row|col(umn)?|[ijuv]|(node|vertex|var(iable)?|spin)[ _]?[12abij])$/i;
/** More names for endpoints. They count only in a file of two columns, which has no weights. */
const PAIR_NAME = /^((from|to|source|target)[ _]?(node)?[ _]?(id)?|(id|user|name)[ _]?[12ab])$/i;
const INDEX_NAME = /^(|id|index|unnamed: 0)$/i;

export interface Columns {
  ends: [number, number];
  /** Left out for a graph without a column of weights. */
  weight?: number;
  /** The number of columns that a row may have. */
  count: number;
  hasOthers: boolean;
}

const PAIR_COLUMNS: Columns = { ends: [0, 1], count: 2, hasOthers: false };
const PLAIN_COLUMNS: Columns = { ends: [0, 1], weight: 2, count: 3, hasOthers: false };

/** Whether a row above the data can be a title or a header, and not a line of data. */
function isHeading({ cells }: Row): boolean {
  if (cells[0] === "" && cells.length >= 3) return cells.length === 4 || !isNumeric(cells[2]);
  if (
    cells.length >= 3 && cells.length <= 4 && (isNumeric(cells[2]) || MISSING_NUMBER.test(cells[2]))
  ) return false;
  return !isNumeric(cells[0]) && !(cells.length === 3 && isNumeric(cells[1]));
}

export function namesColumns({ cells }: Row): boolean {
  return cells.some((cell) => WEIGHT_NAME.test(cell)) ||
    cells.filter((cell) => ENDPOINT_NAME.test(cell)).length === 2 && cells.length > 2;
}

export function namesEnds({ cells }: Row): boolean {
  return cells.filter((cell) => ENDPOINT_NAME.test(cell) || PAIR_NAME.test(cell)).length === 2;
}

/** Whether a heading's third cell contains a number, as in "about 5", and is no weight's name. */
export function holdsNumber({ cells }: Row): boolean {
  const rest = cells.slice(2).join(" ");
  return /\d/.test(rest) && !WEIGHT_NAME.test(rest.match(/^[a-z_]*/i)![0]);
}

/** Whether a heading could as well be a damaged term between two named variables. */
export function mayBeTerm(row: Row): boolean {
  return row.cells.length >= 2 && row.cells.length <= 3 &&
    !row.cells.some((cell) => /\s/.test(cell)) && !namesColumns(row);
}

/** Finds the label and weight columns from a header. pandas and R write an index column first. */
function columnsOf({ cells }: Row, body: readonly Row[]): Columns {
  const hasIndex = cells.length >= 3 && INDEX_NAME.test(cells[0]);
  const all = [...cells.keys()].slice(Number(hasIndex));
  // If one column is named j, then a column named J is the coupling.
  const named = all.find((k) =>
    WEIGHT_NAME.test(cells[k]) || cells[k] === "J" && cells.includes("j")
  );
  const weight = named ?? all[2];
  const others = all.filter((k) => k !== weight);
  const ends = all.filter((k) => ENDPOINT_NAME.test(cells[k]));
  const holdsWords = (k: number): boolean =>
    body.length > 0 &&
    body.every((row) => !/\d/.test(row.cells[k] ?? "") && !MISSING_NUMBER.test(row.cells[k]));
  if (
    ends.length === 2 && named === undefined && all.every((k) => ends.includes(k) || holdsWords(k))
  ) {
    return { ends: [ends[0], ends[1]], count: cells.length, hasOthers: all.length > 2 };
  }
  const known = others.filter((k) => ENDPOINT_NAME.test(cells[k]));
  const [i, j] = others.length === 2
    ? others
    : named !== undefined && known.length === 2
    ? known
    : [];
  const isSafe = others.length === 2 ||
    others.every((k) => k === i || k === j || cells[k].length > 1);
  return j !== undefined && weight !== undefined && isSafe
    ? { ends: [i, j], weight, count: cells.length, hasOthers: others.length > 2 }
    : PLAIN_COLUMNS;
}

export interface Layout {
  headings: Row[];
  columns: Columns;
}

/** The leading rows that pass `test`, up to the limit on title rows. */
function leading(rows: readonly Row[], test: (row: Row) => boolean): Row[] {
  const end = rows.slice(0, MOST_TITLE_ROWS).findIndex((row) => !test(row));
  return rows.slice(0, end < 0 ? MOST_TITLE_ROWS : end);
}

/** The layout of an unweighted graph with two vertices a line, or undefined if this is not one. */
export function pairsLayoutOf(firstRows: readonly Row[]): Layout | undefined {
  const rows = firstRows.map(withoutComment),
    isPair = ({ cells }: Row): boolean => cells.length === 2;
  const isNumbered = rows.at(-1)?.cells.every(isNumeric);
  const recurs = (row: Row): boolean =>
    rows.some((other) =>
      other.line > row.line && row.cells.some((cell) => other.cells.includes(cell))
    );
  const headings = leading(rows, (row) => {
    if (!isPair(row)) return isHeading(row);
    return !row.attributes && !row.cells.some(isNumeric) && (isNumbered || namesEnds(row)) &&
      !recurs(row);
  });
  const body = rows.slice(headings.length);
  if (body.length === 0 || !body.every(isPair) || headings.some(namesColumns)) return;
  return { headings, columns: PAIR_COLUMNS };
}

export function layoutOf(firstRows: readonly Row[]): Layout {
  const headings = leading(firstRows, isHeading);
  const header = headings.at(-1), body = firstRows.slice(headings.length);
  return { headings, columns: header ? columnsOf(header, body) : PLAIN_COLUMNS };
}

/** Drops a trailing comment, and refuses a row that is too short or too long. */
export function fitToColumns(row: Row, { ends, weight, count }: Columns): void {
  if (row.cells[count]?.startsWith("#")) row.cells.length = count;
  if (row.cells.length <= Math.max(ends[0], ends[1], weight ?? 0) || row.cells.length > count) {
    const usual = weight === undefined ? "i j" : "i j weight";
    requireCells(row, count, count === usual.split(" ").length ? usual : "as in the header");
  }
}
