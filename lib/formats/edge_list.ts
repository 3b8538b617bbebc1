// COO and CSV: lines "i j w" with any labels, where i = j is a linear term.
import { asText, fromText, joinCsvLine } from "../base/csv.ts";
import { InputError, quote } from "../base/errors.ts";
import { MAX_SPINS } from "../models/model.ts";
import type { Label, PolynomialData, TermModel } from "../models/polynomial.ts";
import { requireTermCount, TermsBuilder } from "../models/terms.ts";
import { MOST_TITLE_ROWS } from "./counted.ts";
import {
  cannotHold,
  decimal,
  declaredOffset,
  declaredVartype,
  entriesOf,
  type Format,
  requireNoOffset,
  type Source,
  weightOf,
} from "./format.ts";
import {
  isNumeric,
  LineError,
  requireCells,
  type Row,
  type Rows,
  SPREADSHEET_ERROR,
} from "./rows.ts";

const WEIGHT_NAME = /^(w|weights?|bias(es)?|values?|coupling|coefficient|strength)$/i;
const FAILED_NUMBER = /^[+-]?(nan|inf(inity)?|n\/?a|null|none|#.*)$/i;

/** A whole number is the same label however it is spelt; anything else is a name. */
function labelOf(rows: Rows, row: Row, column: number): string | number {
  const cell = row.cells[column];
  if (cell === "" || /^[+-]?(nan|inf)$/i.test(cell) || SPREADSHEET_ERROR.test(cell)) {
    throw new LineError(row.line, `a label is missing: got ${quote(cell)}`);
  }
  if (!isNumeric(cell)) return fromText(cell);
  const value = rows.number(row, column, "a label");
  if (Number.isSafeInteger(value)) return value + 0;
  if (/^\d+$/.test(cell)) return cell;
  throw new LineError(
    row.line,
    `a label must be a whole number or a name: got ${cell} (the weight comes third)`,
  );
}

/** Whether a row above the data can be a title or a header, and not a damaged line of data. */
function isHeading({ cells }: Row): boolean {
  if (cells[0] === "" && cells.length === 4) return true;
  if (
    cells.length >= 3 && cells.length <= 4 && (isNumeric(cells[2]) || FAILED_NUMBER.test(cells[2]))
  ) return false;
  return !isNumeric(cells[0]) && !(cells.length <= 3 && isNumeric(cells[1]) && cells.length !== 2);
}

/** Where the two labels and the weight are. pandas and R write a nameless index column first. */
function columnsOf({ cells }: Row): number[] {
  const columns = cells.length === 4 && /^(|index|unnamed: 0)$/i.test(cells[0])
    ? [1, 2, 3]
    : [0, 1, 2];
  const weight = columns.find((column) => WEIGHT_NAME.test(cells[column] ?? ""));
  const isHeader = cells.length === columns[2] + 1 && weight !== undefined &&
    !WEIGHT_NAME.test(cells[columns[2]]);
  return isHeader ? [...columns.filter((column) => column !== weight), weight] : columns;
}

function readEdgeList({ rows, vartype: given, named, notes }: Source): PolynomialData {
  const vartype = declaredVartype(rows) ?? given ?? "spin";
  if (!declaredVartype(rows) && !given) {
    notes.push("no vartype is stated, so ±1 is assumed (--vartype binary for 0/1)");
  }
  const sites = new Map<string | number, number>(), headings: Row[] = [];
  const ends: number[] = [], weights: number[] = [];
  let columns = [0, 1, 2], extras = 0, first: Row | undefined;
  for (const row of rows) {
    if (!first && headings.length < MOST_TITLE_ROWS && isHeading(row)) {
      headings.push(row);
      columns = columnsOf(row);
      // A header that names the weight may have more columns after it.
      extras = WEIGHT_NAME.test(row.cells[columns[2]] ?? "")
        ? row.cells.length - Math.max(...columns) - 1
        : 0;
      continue;
    }
    first ??= row;
    const width = Math.max(...columns) + 1;
    const surplus = row.cells.length - width;
    if (surplus > 0 && (surplus <= extras || row.cells[width].startsWith("#"))) {
      row.cells.length = width;
    }
    requireCells(row, width, width === 3 ? "i j weight" : "index i j weight");
    weights.push(weightOf(rows, row, columns[2]));
    requireTermCount(weights.length);
    for (let end = 0; end < 2; end++) {
      const label = labelOf(rows, row, columns[end]);
      if (!sites.has(label)) {
        if (sites.size === MAX_SPINS) {
          throw new LineError(row.line, `a model can have at most ${MAX_SPINS} variables`);
        }
        sites.set(label, sites.size);
      }
      ends.push(sites.get(label)!);
    }
  }
  if (extras > 0) notes.push("the columns after the weight are ignored");
  if (rows.commentedRow) {
    notes.push(`line ${rows.commentedRow} looks like a term, but is taken as a comment`);
  }
  for (const heading of headings) {
    const isData = heading.cells.slice(0, 2).some((cell) => sites.has(cell)) &&
      !WEIGHT_NAME.test(heading.cells.at(-1)!);
    if (isData || !first && !WEIGHT_NAME.test(heading.cells.at(-1)!)) {
      requireCells(heading, 3, "i j weight");
      weightOf(rows, heading, 2);
    }
    notes.push(`line ${heading.line} taken as a header`);
  }
  if (!first && headings.length === 0 && !declaredVartype(rows)) {
    throw new InputError("it is empty");
  }

  const labels = [...sites.keys()], names = labels.filter((label) => typeof label === "string");
  const namedOnlyAtTop = names.length > 0 && labels.length > 2 &&
    ends.every((site, at) => at < 2 || typeof labels[site] === "number");
  if (!named && namedOnlyAtTop && headings.length === 0 && !declaredVartype(rows)) {
    throw new LineError(
      first!.line,
      "this could be a title or a term: start it with # for a title, or pass --format coo",
    );
  }
  // Numbered variables keep their order; named ones come as they first appear.
  if (names.length === 0) (labels as number[]).sort((a, b) => a - b);
  const places = new Int32Array(labels.length);
  labels.forEach((label, site) => places[sites.get(label)!] = site);
  const builder = new TermsBuilder(vartype);
  builder.offset = declaredOffset(rows);
  weights.forEach((weight, term) => {
    const i = places[ends[2 * term]], j = places[ends[2 * term + 1]];
    builder.add(i === j ? [i] : [i, j], weight);
  });
  return { size: labels.length, vartype, written: builder.finish(), labels };
}

/** The rows of a model. A variable in no term gets a weight of 0, so that it is not lost. */
function* edgeRows(model: TermModel, isPlainName: (name: string) => boolean): Generator<string[]> {
  requireNoOffset(model);
  const textOf = (label: Label): string => {
    if (Number.isSafeInteger(label)) return String(label);
    const survives = typeof label === "string" && !isNumeric(label) && !FAILED_NUMBER.test(label) &&
      isPlainName(label);
    return survives ? label : cannotHold(`the label ${quote(label)}`);
  };
  const texts = model.labels.map(textOf), used = new Set(model.data.written.sites);
  for (const [i, j, weight] of entriesOf(model)) yield [texts[i], texts[j], decimal(weight)];
  for (const [site, text] of texts.entries()) if (!used.has(site)) yield [text, text, "0"];
}

export const coo: Format = {
  extensions: ["coo"],
  read: readEdgeList,
  *write(model) {
    yield `# vartype=${model.vartype.toUpperCase()}`;
    for (
      const cells of edgeRows(model, (name) => /^[\p{L}\p{N}_][\p{L}\p{N}_.:[\]()+-]*$/u.test(name))
    ) yield cells.join(" ");
  },
};

export const csv: Format = {
  extensions: ["csv", "tsv"],
  read: readEdgeList,
  *write(model) {
    // A table has nowhere else to say it, and ±1 is what a reader assumes.
    if (model.vartype === "binary") yield "# vartype=BINARY";
    yield "source,target,weight";
    const isPlainName = (name: string): boolean =>
      name === name.trim() && /^[^%/'][^\p{C};|]*$/u.test(name) &&
      !/^(\p{C}|[;|]|sep=)/iu.test(name);
    for (const cells of edgeRows(model, isPlainName)) yield joinCsvLine(cells.map(asText));
  },
};
