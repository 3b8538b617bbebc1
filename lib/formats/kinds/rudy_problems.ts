// Reads the header and the lines of a file in the rudy family, before its exact format is known.
import { InputError, quote } from "../../base/errors.ts";
import { mapped } from "../../base/iterables.ts";
import { MAX_SPINS } from "../../models/model.ts";
import { MAX_TERMS } from "../../models/terms.ts";
import { isNumeric } from "../cells.ts";
import { LineError } from "../lines.ts";
import { Entries, UNWEIGHTED } from "../lists.ts";
import {
  MOST_TITLE_ROWS,
  requireCells,
  requireCount,
  type Row,
  type Rows,
  wordsOf,
} from "../rows.ts";
import type { Source } from "../source.ts";
import { WeightColumn } from "./weight_column.ts";

const SIZE = { meaning: "the number of variables", min: 0, max: MAX_SPINS };
const LINES = { meaning: "the number of lines", min: 0, max: MAX_TERMS };

export function isTitle({ cells }: Row): boolean {
  return !cells.slice(0, 2).some(isNumeric);
}

/** Whether a row is two numbers, perhaps followed by a word. */
export function isCountHeader({ cells }: Row): boolean {
  return isNumeric(cells[0]) && isNumeric(cells[1]) && !isNumeric(cells[2]);
}

/** One problem, with its indices as they are written. */
export class Problem {
  readonly entries = new Entries();
  readonly size: number;
  /** The first rows that use the indices 0 and n. They show whether indices start at 0 or 1. */
  rowWithIndexZero?: Row;
  rowWithIndexN?: Row;
  /** Whether there are lines above the diagonal (−1), on it (0) and below it (1). */
  readonly sides = new Set<number>();
  readonly #weightColumn = new WeightColumn("i j");
  /** The first row without a weight. */
  unweighted?: Row;
  promised?: number;

  constructor(readonly rows: Rows, public header: Row) {
    this.size = rows.integer(header, 0, SIZE);
    if (header.cells.length > 1) this.promised = rows.integer(header, 1, LINES);
  }

  add(row: Row): void {
    const { rows, size, entries } = this;
    if (this.promised === undefined && entries.length === 0 && row.cells.length === 1) {
      this.promised = rows.integer(this.header = row, 0, LINES);
      return;
    }
    const hasWeight = this.#weightColumn.hasWeight(row);
    const i = this.#index(row, 0), j = this.#index(row, 1);
    if (i === 0 || j === 0) this.rowWithIndexZero ??= row;
    if (i === size || j === size) this.rowWithIndexN ??= row;
    if (!hasWeight) this.unweighted ??= row;
    this.sides.add(Math.sign(i - j));
    entries.push(i, j, hasWeight ? rows.weight(row, 2) : UNWEIGHTED);
  }

  #index(row: Row, column: number): number {
    const index = this.rows.number(row, column, "an index");
    if (Number.isInteger(index) && index >= 0 && index <= this.size) return index;
    return this.refuseIndex(row, this.rowWithIndexZero ? 0 : 1);
  }

  refuseIndex(row: Row, base: number): never {
    throw new LineError(
      row.line,
      `an index must be a whole number from ${base} to ${this.size - 1 + base}: got ${
        quote(row.cells.slice(0, 2).join(" "))
      }`,
    );
  }

  requireComplete(): void {
    const { header, promised, entries: { length: found } } = this;
    requireCount(header, { of: "lines", promised: promised ?? found, found });
  }
}

/** Returns the requested problem and the number of problems. The others are only validated. */
export function readProblems(
  source: Source,
  isOrLibrary: boolean,
): { problem: Problem; problems: number } {
  const { rows, notes, request } = source;
  let library: Row | undefined, current: Problem | undefined, chosen: Problem | undefined;
  let problems = 0, titles = 0;
  for (const row of mapped(rows, wordsOf)) {
    if (problems <= 1 && !current?.entries.length && isTitle(row) && titles++ < MOST_TITLE_ROWS) {
      notes.push(`line ${row.line} taken as a title`);
    } else if (isOrLibrary && !library) requireCells(library = row, 1, "the number of problems");
    else if (!current || isOrLibrary && row.cells.length === 2) {
      current?.requireComplete();
      if (!isCountHeader(row) && (isOrLibrary || row.cells.length > 1)) {
        requireCells(row, 2, "the numbers of variables and of lines");
      }
      current = new Problem(rows, row);
      if (row.cells.length > 2) {
        notes.push(`line ${row.line}: ${quote(row.cells.slice(2).join(" "))} ignored`);
      }
      if (++problems <= (request.problem ?? 1)) chosen = current;
    } else current.add(row);
  }
  if (!current) throw new InputError("it has no header with the numbers of variables and of lines");
  current.requireComplete();
  if (library) {
    const promised = rows.integer(library, 0, { ...LINES, meaning: "the number of problems" });
    requireCount(library, { of: "problems", promised, found: problems });
  }
  return { problem: chosen!, problems };
}
