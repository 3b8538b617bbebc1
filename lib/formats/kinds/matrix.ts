// A dense matrix as text: n rows of n numbers, perhaps with pandas's labels.
import { InputError, quote } from "../../base/errors.ts";
import { after, firstOf, mapped } from "../../base/iterables.ts";
import { incidenceOf } from "../../models/incidence.ts";
import { isNumeric, plainNumber } from "../cells.ts";
import { type Format, SURE } from "../format.ts";
import { labelOf, Labels } from "../labels.ts";
import { MAX_BYTES } from "../limits.ts";
import { LineError } from "../lines.ts";
import { Entries } from "../lists.ts";
import { asMatrix } from "../meanings.ts";
import { MOST_TITLE_ROWS, OPENING_ROWS, requireCells, type Row, uncommented } from "../rows.ts";
import type { Source } from "../source.ts";
import { cannotHold, linearCount, requireNoOffset, requireNumbered } from "../writing.ts";
import { FAILED_NUMBER, namesColumns } from "./columns.ts";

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

const valueOf = (cell: string): number => Number(plainNumber(cell));
const isName = (cell: string): boolean => /^($|[\p{L}_])/u.test(cell) && !FAILED_NUMBER.test(cell);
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
  const opening = rows.opening.slice(0, MOST_TITLE_ROWS + 2).map(uncommented);
  for (const [skipped, row] of opening.slice(0, MOST_TITLE_ROWS + 1).entries()) {
    const { cells } = row, next = opening[skipped + 1], width = next?.cells.length;
    const damagedSize = sizeWithoutFirstCell(opening.slice(skipped));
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
function isShaped(square: number[][]): boolean {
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
  const isTelling = (weight: number): boolean =>
    weight !== 0 && (weight !== 1 || square.length > 2);
  return isShaped(square) && square.every((row, i) => row[i] === 0) &&
    square.flat().some(isTelling);
}

/**
 * A small square of numbers is probably an edge list, unless its labels would be negative or
 * fractional, or it is symmetric or triangular.
 */
function surenessOfSmall(
  square: number[][],
  { hasIndex, hasSize }: { hasIndex: boolean; hasSize: boolean },
  { settings }: Source,
): number {
  const labels = square.flatMap((row) => row.slice(0, 2));
  const isFractional = !labels.every(Number.isInteger),
    isOdd = isFractional || labels.some((label) => label < 0);
  // A tie makes the user name the format. The rival is the rudy family if a size line comes first,
  // and otherwise the edge list.
  const tie = hasSize ? SURE.byShape : settings.vartype && !hasIndex ? SURE.not : SURE.possibly;
  if (square.length === 2 && isOdd) return SURE.byShape;
  if (isAdjacency(square)) return hasIndex || isFractional ? SURE.byShape : tie;
  if (square.length < SMALL || !isShaped(square)) return SURE.not;
  return isFractional ? SURE.byShape : isOdd || hasIndex ? tie : SURE.not;
}

function claims(source: Source): number {
  if (source.text.head.startsWith(MARK)) return SURE.bySignature;
  const layout = layoutOf(source), { opening } = source.rows;
  if (!layout) return SURE.not;
  const { size, skipped, header, hasIndex } = layout;
  const body = opening.slice(skipped).map((row) => uncommented(row).cells);
  const isWhole = (cells: string[]): boolean =>
    cells.length === size + Number(hasIndex) && areNumbers(cells.slice(Number(hasIndex)));
  const isSelfIndexed = hasIndex && body.length === size &&
    body.every(([label], k) => header ? label === header.cells[k] : !isNumeric(label));
  const titles = opening.slice(0, skipped - Number(header !== undefined));
  if (titles.some((row) => namesColumns(row) || row.cells[0] === "")) return SURE.not;
  if (header && namesColumns(header) && !isSelfIndexed) return SURE.not;
  if (size > SMALL) {
    if (body.slice(1, 2).some((cells) => cells.length <= SMALL)) return SURE.not;
    const mayGoOn = opening.length === OPENING_ROWS || size > OPENING_ROWS;
    const fits = body.every(isWhole) && (mayGoOn ? body.length <= size : body.length === size);
    return fits ? SURE.byShape : SURE.roughly;
  }
  const hasSize = titles.length > 0 && statesSize(titles.at(-1)!, size);
  const mayBeEdges = !hasSize && titles.some((row) =>
    row.cells.length === 2 ||
    isNumeric(row.cells[2]) && !countsFromZero(row.cells)
  );
  if (body.length !== size || !body.every(isWhole) || mayBeEdges) return SURE.not;
  if (hasIndex && !isSelfIndexed) return SURE.not;
  // pandas also numbers the rows and columns of an edge table, but always from 0.
  if (hasIndex && !(header && countsFromZero(header.cells))) return SURE.byShape;
  const square = body.map((cells) => cells.slice(Number(hasIndex)).map(valueOf));
  return surenessOfSmall(square, { hasIndex, hasSize }, source);
}

export const matrix: Format = {
  extensions: [],
  claims,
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
    const isNumberedAnew = header && rows.opening[skipped]?.cells[0] !== header.cells[0];
    let i = 0;
    for (const row of mapped(after(rows, skipped), uncommented)) {
      if (i === size) {
        throw new LineError(
          row.line,
          `a matrix must be square, and this has more rows than its ${size} columns (an edge is "i j weight")`,
        );
      }
      requireCells(row, size + first, "a row of the matrix");
      if (hasIndex && !(isNumberedAnew && row.cells[0] === String(i))) requireSite(row, 0, i);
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
    for (const { line } of rows.opening.slice(0, skipped)) {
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
