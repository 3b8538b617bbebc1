// A dense matrix as text: n rows of n numbers, perhaps with pandas's labels.
import { InputError, quote } from "../../base/errors.ts";
import { after, firstOf, mapped } from "../../base/iterables.ts";
import { incidenceOf } from "../../models/incidence.ts";
import { isNumeric, normalizeNumber } from "../cells.ts";
import { CONFIDENCE, type Format } from "../format.ts";
import { labelOf, Labels } from "../labels.ts";
import { MAX_BYTES } from "../limits.ts";
import { LineError } from "../lines.ts";
import { Entries } from "../lists.ts";
import { asMatrix } from "../entries_to_model.ts";
import {
  DETECTION_ROWS,
  MOST_TITLE_ROWS,
  requireCells,
  type Row,
  withoutComment,
} from "../rows.ts";
import type { Source } from "../source.ts";
import { cannotHold, linearCount, requireNoOffset, requireNumbered } from "../write_helpers.ts";
import { MISSING_NUMBER, namesColumns } from "./columns.ts";

/** Up to this size, the rows of a matrix can be mistaken for the lines of an edge list. */
const SMALL = 3;
const MARK = "# format=matrix";

interface Layout {
  size: number;
  /** The number of title and header rows above the matrix. */
  skipped: number;
  /** The labels of the columns. */
  header?: Row;
  /** Whether each row begins with its label. */
  hasIndex: boolean;
}

const valueOf = (cell: string): number => Number(normalizeNumber(cell));
const isName = (cell: string): boolean => /^($|[\p{L}_])/u.test(cell) && !MISSING_NUMBER.test(cell);
const areNumbers = (cells: string[]): boolean => cells.length > 0 && cells.every(isNumeric);
/** Allows one bad cell in a wide row, so that a damaged matrix gets an error about a matrix. */
const looksLikeCells = (cells: string[]): boolean =>
  areNumbers(cells) || cells.length > SMALL && cells.filter(isNumeric).length === cells.length - 1;
const countsFromZero = (cells: string[]): boolean => cells.every((cell, k) => cell === String(k));

/** Whether these numbers must be weights, because labels would be distinct integers. */
function areWeights(cells: string[]): boolean {
  return areNumbers(cells) &&
    (!cells.map(valueOf).every(Number.isInteger) || new Set(cells).size < cells.length);
}

/** The size of a matrix whose first cell is empty, which makes its first row look like a header. */
function sizeWithoutFirstCell([{ cells }, ...below]: Row[]): number | undefined {
  if (cells[0] === "") return areWeights(cells.slice(1)) ? cells.length : undefined;
  // With tabs or spaces as delimiters, an empty cell shows only as a shorter row.
  const size = cells.length + 1;
  const isShort = size > SMALL && below.length > 1 &&
    below.every((row) => row.cells.length === size && areNumbers(row.cells));
  return isShort && areWeights(cells) ? size : undefined;
}

/** Whether a row is `n` or `n n` above rows of that width. */
function statesSize({ cells }: Row, width: number): boolean {
  return cells.length <= 2 && width >= SMALL && cells.every((cell) => Number(cell) === width);
}

/** The layout of the matrix if `row` is a header of column labels, and otherwise undefined. */
function layoutUnder(row: Row, next: Row): Omit<Layout, "skipped"> | undefined {
  const { line, cells } = row, size = next.cells.length - 1;
  if (!looksLikeCells(next.cells.slice(1))) return;
  const hasCorner = cells.length === size + 1 && isName(cells[0]);
  const names = hasCorner ? cells.slice(1) : cells;
  // A row that mixes names and numbers is an edge, not a header.
  if (names.some(isNumeric) && !areNumbers(names)) return;
  const mayLackCorner = size >= SMALL || !isNumeric(cells[0]);
  const isIndexed = names[0] === next.cells[0] ||
    cells[0] === "" && (size > SMALL || next.cells[0] === "0");
  if (names.length === size && isIndexed && (hasCorner || mayLackCorner)) {
    return { size, header: { line, cells: names }, hasIndex: true };
  }
  if (hasCorner && !cells.some(isNumeric) && isNumeric(next.cells[0])) {
    return { size: size + 1, header: row, hasIndex: false };
  }
}

function layoutOf({ rows }: Source): Layout | undefined {
  const firstRows = rows.firstRows.slice(0, MOST_TITLE_ROWS + 2).map(withoutComment);
  for (const [skipped, row] of firstRows.slice(0, MOST_TITLE_ROWS + 1).entries()) {
    const { cells } = row, next = firstRows[skipped + 1], width = next?.cells.length;
    const damagedSize = sizeWithoutFirstCell(firstRows.slice(skipped));
    if (damagedSize) return { size: damagedSize, skipped, hasIndex: false };
    const labelled = next && layoutUnder(row, next);
    if (labelled) return { ...labelled, skipped: skipped + 1 };
    if (statesSize(row, width)) continue;
    if (areNumbers(cells)) {
      // pandas's default header is 0, 1, 2, …, so only the number of rows tells it from data.
      const isHeader = countsFromZero(cells) &&
        firstOf(after(rows, skipped + cells.length), 2).length === 1;
      return { size: cells.length, skipped: skipped + Number(isHeader), hasIndex: false };
    }
    if (
      cells.length > SMALL && width === cells.length && cells[0] !== "" && looksLikeCells(cells)
    ) {
      const hasIndex = !isNumeric(cells[0]) && !isNumeric(next.cells[0]);
      return { size: cells.length - Number(hasIndex), skipped, hasIndex };
    }
  }
}

/** Whether a square is symmetric or triangular. */
function isSymmetricOrTriangular(square: number[][]): boolean {
  const holds = (test: (above: number, below: number) => boolean): boolean =>
    square.every((row, i) => row.every((above, j) => j <= i || test(above, square[j][i])));
  return holds((above, below) => above === below) || holds((above) => above === 0) ||
    holds((_, below) => below === 0);
}

/**
 * Whether this is an adjacency matrix. As an edge list it would repeat an edge or have a weight 0.
 */
function isAdjacency(square: number[][]): boolean {
  // A 2 × 2 matrix of 0 and 1 gives the same graph when it is read as an edge list.
  const isDistinctive = (weight: number): boolean =>
    weight !== 0 && (weight !== 1 || square.length > 2);
  return isSymmetricOrTriangular(square) && square.every((row, i) => row[i] === 0) &&
    square.flat().some(isDistinctive);
}

/**
 * A small square of numbers is probably an edge list, unless its labels would be negative or
 * fractional, or it is symmetric or triangular.
 */
function confidenceOfSmall(
  square: number[][],
  { hasIndex, hasSize }: { hasIndex: boolean; hasSize: boolean },
  { directives }: Source,
): number {
  const labels = square.flatMap((row) => row.slice(0, 2));
  const isFractional = !labels.every(Number.isInteger),
    hasUnusualLabels = isFractional || labels.some((label) => label < 0);
  // A tie makes the user name the format. The rival is the rudy family if a size line comes first,
  // and otherwise the edge list.
  const tie = hasSize
    ? CONFIDENCE.byStructure
    : directives.vartype && !hasIndex
    ? CONFIDENCE.none
    : CONFIDENCE.fallback;
  if (square.length === 2 && hasUnusualLabels) return CONFIDENCE.byStructure;
  if (isAdjacency(square)) return hasIndex || isFractional ? CONFIDENCE.byStructure : tie;
  if (square.length < SMALL || !isSymmetricOrTriangular(square)) return CONFIDENCE.none;
  return isFractional
    ? CONFIDENCE.byStructure
    : hasUnusualLabels || hasIndex
    ? tie
    : CONFIDENCE.none;
}

function detect(source: Source): number {
  if (source.text.head.startsWith(MARK)) return CONFIDENCE.bySignature;
  const layout = layoutOf(source), { firstRows } = source.rows;
  if (!layout) return CONFIDENCE.none;
  const { size, skipped, header, hasIndex } = layout;
  const body = firstRows.slice(skipped).map((row) => withoutComment(row).cells);
  const isWhole = (cells: string[]): boolean =>
    cells.length === size + Number(hasIndex) && areNumbers(cells.slice(Number(hasIndex)));
  const isSelfIndexed = hasIndex && body.length === size &&
    body.every(([label], k) => header ? label === header.cells[k] : !isNumeric(label));
  const titles = firstRows.slice(0, skipped - Number(header !== undefined));
  if (titles.some((row) => namesColumns(row) || row.cells[0] === "")) return CONFIDENCE.none;
  if (header && namesColumns(header) && !isSelfIndexed) return CONFIDENCE.none;
  if (size > SMALL) {
    if (body.slice(1, 2).some((cells) => cells.length <= SMALL)) return CONFIDENCE.none;
    const mayGoOn = firstRows.length === DETECTION_ROWS || size > DETECTION_ROWS;
    const fits = body.every(isWhole) && (mayGoOn ? body.length <= size : body.length === size);
    return fits ? CONFIDENCE.byStructure : CONFIDENCE.damaged;
  }
  const hasSize = titles.length > 0 && statesSize(titles.at(-1)!, size);
  const mayBeEdges = !hasSize && titles.some((row) =>
    row.cells.length === 2 ||
    isNumeric(row.cells[2]) && !countsFromZero(row.cells)
  );
  if (body.length !== size || !body.every(isWhole) || mayBeEdges) return CONFIDENCE.none;
  if (hasIndex && !isSelfIndexed) return CONFIDENCE.none;
  // pandas also numbers the rows and columns of an edge table, but always from 0.
  if (hasIndex && !(header && countsFromZero(header.cells))) return CONFIDENCE.byStructure;
  const square = body.map((cells) => cells.slice(Number(hasIndex)).map(valueOf));
  return confidenceOfSmall(square, { hasIndex, hasSize }, source);
}

export const matrix: Format = {
  extensions: [],
  detect,
  read(source) {
    const { rows, notes } = source, layout = layoutOf(source);
    if (!layout) throw new InputError("as a matrix, it has no row of numbers at its start");
    const { size, skipped, header, hasIndex } = layout, first = Number(hasIndex);
    const entries = new Entries(), labels = new Labels();
    const name = (row: Row, column: number): number =>
      labels.siteOfCell(labelOf(rows, row, column));
    const requireSite = (row: Row, column: number, site: number): void => {
      if (name(row, column) === site) return;
      throw new LineError(
        row.line,
        `a matrix needs distinct labels, the same for rows and columns: got ${
          quote(row.cells[column])
        }`,
      );
    };
    header?.cells.forEach((_, column) => requireSite(header, column, column));
    const hasDefaultIndex = header && rows.firstRows[skipped]?.cells[0] !== header.cells[0];
    let i = 0;
    for (const row of mapped(after(rows, skipped), withoutComment)) {
      if (i === size) {
        throw new LineError(
          row.line,
          `a matrix must be square, and this has more rows than its ${size} columns (an edge is "i j weight")`,
        );
      }
      requireCells(row, size + first, "a row of the matrix");
      if (hasIndex && !(hasDefaultIndex && row.cells[0] === String(i))) requireSite(row, 0, i);
      for (let j = 0; j < size; j++) {
        if (row.cells[first + j] === "") {
          throw new LineError(
            row.line,
            `column ${first + j + 1} of the matrix is empty: write 0 where there is no term`,
          );
        }
        const weight = row.cells[first + j] === "0" ? 0 : rows.weight(row, first + j);
        if (weight !== 0) entries.push(i, j, weight);
      }
      i++;
    }
    if (i < size) {
      throw new InputError(
        `a matrix must be square: this has ${i} rows of ${size} (an edge is "i j weight")`,
      );
    }
    for (const { line } of rows.firstRows.slice(0, skipped)) {
      notes.push(`line ${line} taken as a header`);
    }
    notes.push(...labels.notes());
    return asMatrix(
      { entries, size, labels: header || hasIndex ? labels.list : undefined },
      source,
    );
  },
  /** Upper triangular, so that each cell counts once. */
  *write(model, { notes, extension }) {
    const { size, vartype, data: { written } } = model;
    linearCount(model);
    requireNoOffset(model);
    requireNumbered(model, 0, notes);
    if (size === 0 || 2 * size ** 2 > MAX_BYTES) {
      cannotHold(`${size} variables`, "use Matrix Market (.mtx)");
    }
    // Comments can break other programs' readers, so they are written only where needed.
    if (size <= SMALL) yield `${MARK}\n`;
    if (vartype === "spin") yield "# vartype=SPIN\n";
    const { first, terms } = incidenceOf({ size, spinTerms: written });
    for (let i = 0; i < size; i++) {
      const row = new Float64Array(size);
      for (const term of terms.subarray(first[i], first[i + 1])) {
        if (written.sites[written.start[term]] !== i) continue;
        row[written.sites[written.start[term + 1] - 1]] = written.weights[term];
      }
      yield `${row.join({ csv: ",", tsv: "\t" }[extension] ?? " ")}\n`;
    }
  },
};
