// The rows above an edge list, and what they say about its columns.
import { isNumeric, LineError, requireCells, type Row } from "./rows.ts";

export const FAILED_NUMBER = /^[+-]?(nan|inf(inity)?|n\/?a|null|none|#.*)$/i;
const WEIGHT_NAME = /^(w|weights?|bias(es)?|values?|coupling|coefficient|strength|[jqw]_?ij)$/i;
const END_NAME =
  /^(source|target|src|dst|from|to|head|tail|row|col(umn)?|[ijuv]|(node|vertex|var(iable)?|spin)[ _]?[12abij])$/i;
const INDEX_NAME = /^(|id|index|unnamed: 0)$/i;

export interface Columns {
  ends: [number, number];
  weight: number;
  /** The number of columns that a row may have. */
  count: number;
  hasOthers: boolean;
}

export const PLAIN_COLUMNS: Columns = { ends: [0, 1], weight: 2, count: 3, hasOthers: false };

/** Whether a row above the data can be a title or a header, and not a line of data. */
export function isHeading({ cells }: Row): boolean {
  if (cells[0] === "" && cells.length >= 3) return cells.length === 4 || !isNumeric(cells[2]);
  if (
    cells.length >= 3 && cells.length <= 4 && (isNumeric(cells[2]) || FAILED_NUMBER.test(cells[2]))
  ) return false;
  return !isNumeric(cells[0]) && !(cells.length === 3 && isNumeric(cells[1]));
}

export function namesColumns({ cells }: Row): boolean {
  return cells.some((cell) => WEIGHT_NAME.test(cell)) ||
    cells.filter((cell) => END_NAME.test(cell)).length === 2 && cells.length > 2;
}

/** Whether a heading could as well be a damaged term between two named variables. */
export function mayBeTerm(row: Row): boolean {
  return row.cells.length >= 2 && row.cells.length <= 3 &&
    !row.cells.some((cell) => /\s/.test(cell)) && !namesColumns(row);
}

/** Where a header puts the two labels and the weight. pandas and R write an index column first. */
export function columnsOf({ line, cells }: Row): Columns {
  const hasIndex = cells.length >= 3 && INDEX_NAME.test(cells[0]);
  const all = [...cells.keys()].slice(Number(hasIndex));
  // Beside a column j, a column J is the coupling.
  const named = all.find((k) =>
    WEIGHT_NAME.test(cells[k]) || cells[k] === "J" && cells.includes("j")
  );
  const weight = named ?? all[2];
  const others = all.filter((k) => k !== weight);
  if (all.length === 2 && all.every((k) => END_NAME.test(cells[k]))) {
    throw new LineError(
      line,
      "the header names no weight: add a column of weights, all 1 for a plain graph",
    );
  }
  const known = others.filter((k) => END_NAME.test(cells[k]));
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

/** Drops a trailing comment, and refuses a row that is too short or too long. */
export function fitToColumns(row: Row, { ends, weight, count }: Columns): void {
  if (row.cells[count]?.startsWith("#")) row.cells.length = count;
  if (row.cells.length <= Math.max(...ends, weight) || row.cells.length > count) {
    requireCells(row, count, count === 3 ? "i j weight" : "as in the header");
  }
}
