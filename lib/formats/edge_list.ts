// COO and CSV: lines "i j w" with any labels, where i = j is a linear term.
import { asText, fromText, joinCsvLine } from "../base/csv.ts";
import { InputError, quote } from "../base/errors.ts";
import { MAX_SPINS } from "../models/model.ts";
import type { Label, PolynomialData, TermModel } from "../models/polynomial.ts";
import { requireTermCount, TermsBuilder } from "../models/terms.ts";
import {
  columnsOf,
  FAILED_NUMBER,
  fitToColumns,
  isHeading,
  mayBeTerm,
  namesColumns,
  PLAIN_COLUMNS,
} from "./columns.ts";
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
import { isNumeric, LineError, type Row, type Rows, SPREADSHEET_ERROR } from "./rows.ts";

/** "007" is a name, and not the number 7. */
const PADDED = /^0\d+$/;

/** A whole number is the same label however it is spelt; anything else is a name. */
function labelOf(rows: Rows, row: Row, column: number): string | number {
  const cell = row.cells[column];
  if (cell === "" || /^[+-]?(nan|inf)$/i.test(cell) || SPREADSHEET_ERROR.test(cell)) {
    throw new LineError(row.line, `a label is missing: got ${quote(cell)}`);
  }
  if (!isNumeric(cell) || PADDED.test(cell)) return fromText(cell);
  const value = rows.number(row, column, "a label");
  if (Number.isSafeInteger(value)) return value + 0;
  if (/^\d+$/.test(cell)) return cell;
  throw new LineError(
    row.line,
    `a label must be a whole number or a name: got ${cell} (the weight comes third)`,
  );
}

function readEdgeList({ rows, vartype: given, named, notes }: Source): PolynomialData {
  const vartype = declaredVartype(rows) ?? given ?? "spin";
  if (!declaredVartype(rows) && !given) {
    notes.push("no vartype is stated, so ±1 is assumed (--vartype binary for 0/1)");
  }
  const sites = new Map<string | number, number>();
  const headings: Row[] = [];
  const ends: number[] = [], weights: number[] = [];
  let columns = PLAIN_COLUMNS, first: Row | undefined;
  for (const row of rows) {
    if (!first && headings.length < MOST_TITLE_ROWS && isHeading(row)) {
      headings.push(row);
      columns = columnsOf(row);
      continue;
    }
    first ??= row;
    fitToColumns(row, columns);
    weights.push(weightOf(rows, row, columns.weight));
    requireTermCount(weights.length);
    for (let end = 0; end < 2; end++) {
      const label = labelOf(rows, row, columns.ends[end]);
      if (!sites.has(label)) {
        if (sites.size === MAX_SPINS) {
          throw new LineError(row.line, `a model can have at most ${MAX_SPINS} variables`);
        }
        sites.set(label, sites.size);
      }
      ends.push(sites.get(label)!);
    }
  }
  if (columns.hasOthers) notes.push("columns other than the two labels and the weight are ignored");
  if (rows.commentedRow) {
    notes.push(`line ${rows.commentedRow} looks like a term, but is taken as a comment`);
  }
  if (first?.cells.join() === "0,1,2" && headings.length === 0) {
    notes.push(`line ${first.line} is taken as a term: delete it if it is pandas's header`);
  }
  const allNumbered = first !== undefined &&
    sites.keys().every((label) => typeof label === "number");
  for (const heading of headings) {
    if (!allNumbered && mayBeTerm(heading) || !first && !namesColumns(heading)) {
      const text = quote(heading.cells.join(" "));
      throw new LineError(
        heading.line,
        `the weight is missing or no number in ${text}: if this is a header, start it with #`,
      );
    }
    notes.push(`line ${heading.line} taken as a header`);
  }
  if (!first && headings.length === 0 && !declaredVartype(rows)) {
    throw new InputError("it is empty");
  }

  const labels = [...sites.keys()];
  const names = labels.filter((label) => typeof label === "string");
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
    const survives = typeof label === "string" && (!isNumeric(label) || PADDED.test(label)) &&
      !FAILED_NUMBER.test(label) &&
      isPlainName(label);
    return survives ? label : cannotHold(`the label ${quote(label)}`);
  };
  const texts = model.labels.map(textOf);
  const used = new Set(model.data.written.sites);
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
