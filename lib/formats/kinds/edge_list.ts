// COO and CSV: lines "i j w" with any labels, where i = j is a linear term. A file whose lines have
// no weight, or a networkx dict of attributes instead, is read as a graph.
import { asText, joinCsvLine } from "../../base/csv.ts";
import { InputError, quote } from "../../base/errors.ts";
import { after } from "../../base/iterables.ts";
import type { Label, TermModel } from "../../models/polynomial.ts";
import { isNumeric } from "../cells.ts";
import { CONFIDENCE, type Format, type ParsedModel } from "../format.ts";
import { labelOf, Labels, ZERO_PADDED } from "../labels.ts";
import { LineError } from "../lines.ts";
import { Entries, UNWEIGHTED } from "../lists.ts";
import { asEnergy, asGraph, hasWeightedLoop } from "../entries_to_model.ts";
import { weightAmong } from "../python.ts";
import type { Row } from "../rows.ts";
import type { Source } from "../source.ts";
import { cannotHold, decimal, entriesOf, requireNoOffset } from "../write_helpers.ts";
import {
  fitToColumns,
  holdsNumber,
  type Layout,
  layoutOf,
  mayBeTerm,
  MISSING_NUMBER,
  namesColumns,
  namesEnds,
  pairsLayoutOf,
} from "./columns.ts";
import { readRudyFamily } from "./rudy_family.ts";

/** With more edges than this, a first line that matches their count is taken as a header. */
const MOST_AMBIGUOUS_EDGES = 10;

interface Edges extends Layout {
  entries: Entries;
  labels: Labels;
  first?: Row;
}

/** Refuses a line such as `(0, 1) 5`, which would be read as a term between "(0" and "1)". */
function requireWholeTuple({ line, cells }: Row): void {
  const opens = (cell: string = ""): boolean => cell.includes("(") && !cell.includes(")");
  const closes = (cell: string): boolean => cell.includes(")") && !cell.includes("(");
  if (!(opens(cells[0]) || opens(cells[1])) || !cells.some(closes)) return;
  throw new LineError(
    line,
    "a tuple is read as a label only if both labels are tuples: otherwise save the file as CSV, " +
      "with the tuples in quotes",
  );
}

function readEdges({ rows, notes }: Source, { headings, columns }: Layout): Edges {
  const entries = new Entries(), labels = new Labels();
  let first: Row | undefined, unweighted: Row | undefined;
  const siteOf = (row: Row, column: number): number => {
    const label = labelOf(rows, row, column);
    if (columns.weight !== undefined || !(Number(label) < 0)) return labels.siteOfCell(label);
    throw new LineError(
      row.line,
      `expected 3 values (i j weight), or two vertices: got ${label} as one`,
    );
  };
  const weightOf = (row: Row): number => {
    if (columns.weight !== undefined) return rows.weight(row, columns.weight);
    if (Boolean(row.attributes) !== Boolean(first!.attributes)) {
      const { line } = row.attributes ? first! : row;
      throw new LineError(line, "expected a dict of attributes, as the other edges have");
    }
    if (!row.attributes || row.attributes === "{}") return UNWEIGHTED;
    const weight = weightAmong(row.attributes, row.line);
    if (weight === undefined) unweighted ??= row;
    return weight ?? UNWEIGHTED;
  };
  for (const row of after(rows, headings.length)) {
    first ??= row;
    if (!row.isPlainNumbers && headings.length === 0) requireWholeTuple(row);
    fitToColumns(row, columns);
    const weight = weightOf(row);
    entries.push(siteOf(row, columns.ends[0]), siteOf(row, columns.ends[1]), weight);
  }
  if (unweighted) notes.push(`line ${unweighted.line} has no attribute "weight", so it weighs 1`);
  return { entries, labels, first, headings, columns };
}

/** Refuses a heading that may be a damaged term, and a term that may be a title. */
function requireUnambiguousHeader(
  source: Source,
  { entries, labels, first, headings, columns }: Edges,
): void {
  const isNumbered = first !== undefined && labels.areNumbers;
  for (const heading of headings) {
    const recurs = heading.cells.slice(0, 2).some((cell) => labels.has(cell.normalize()));
    const isDoubtful = columns.weight === undefined && namesEnds(heading)
      ? recurs
      : !isNumbered && mayBeTerm(heading) || recurs && holdsNumber(heading);
    if (isDoubtful || !first && !namesColumns(heading)) {
      throw new LineError(
        heading.line,
        `the weight is missing or no number in ${quote(heading.cells.join(" "))}: ` +
          "if this is a header, start it with #",
      );
    }
    source.notes.push(`line ${heading.line} taken as a header`);
  }
  if (headings.length > 0 || source.directives.vartype) return;
  if (!first) throw new InputError("it is empty");
  if (isNumbered || source.request.format || labels.list.length <= 2) return;
  let names = 0, seen = 0;
  entries.each((i, j) => {
    if (seen++ > 0 && !(typeof labels.list[i] === "number" && typeof labels.list[j] === "number")) {
      names++;
    }
  });
  if (names > 0) return;
  throw new LineError(
    first.line,
    "this could be a title or a term: start it with # for a title, or pass --format coo",
  );
}

/** Whether a graph's first line gives the numbers of vertices and edges, and is not an edge. */
function beginsWithCounts({ request }: Source, { entries, labels, first }: Edges): boolean {
  if (
    request.format || request.extensionFormat === "coo" || !first || first.attributes ||
    !labels.areNumbers
  ) return false;
  const [size, promised] = first.cells.map(Number), found = entries.length - 1;
  const vertices = labels.list as number[];
  let lowest = Infinity, highest = 0, seen = 0;
  entries.each((i, j) => {
    if (seen++ === 0) return;
    lowest = Math.min(lowest, vertices[i], vertices[j]);
    highest = Math.max(highest, vertices[i], vertices[j]);
  });
  if (found === 0 || highest > size - Number(lowest === 0)) return false;
  if (promised === found && found > MOST_AMBIGUOUS_EDGES) return true;
  // A wrong count that is too large to be a vertex suggests a truncated file.
  if (promised !== found && !(promised > size && found > MOST_AMBIGUOUS_EDGES)) return false;
  throw new LineError(
    first.line,
    `this could be an edge, or promise ${promised} edges, where ${found} follow: ` +
      "pass --format coo for an edge, or --format rudy for counts",
  );
}

/** If a vartype is given, the self-loops of a weighted networkx graph are linear terms. */
function hasLinearTerms({ vartype }: Source, entries: Entries): boolean {
  if (!vartype || !hasWeightedLoop(entries)) return false;
  let areWeighted = true;
  entries.each((_i, _j, weight) => areWeighted &&= !Number.isNaN(weight));
  return areWeighted;
}

function readEdgeList(source: Source): ParsedModel {
  const { rows, notes, request, directives } = source, { firstRows } = rows;
  const isEnergy = directives.vartype && !request.maxCut;
  const edges = readEdges(source, !isEnergy && pairsLayoutOf(firstRows) || layoutOf(firstRows));
  const { entries, labels, first, headings, columns } = edges,
    isGraph = columns.weight === undefined;
  if (isGraph && columns.count === 2 && beginsWithCounts(source, edges)) {
    return readRudyFamily(source);
  }
  const implied = request.extensionFormat === "qbsolv" ? "binary" : undefined,
    vartype = source.vartype ?? implied;
  if (!vartype && !isGraph && !request.maxCut) {
    notes.push("no vartype is stated, so ±1 is assumed (--vartype binary for 0/1)");
  }
  if (isGraph && !first?.attributes) {
    notes.push("no line has a weight, so it is a graph whose edges weigh 1");
  }
  if (columns.hasOthers) notes.push("columns other than the two labels and the weight are ignored");
  if (rows.commentedRow) {
    notes.push(`line ${rows.commentedRow} looks like a term, but is taken as a comment`);
  }
  if (first?.cells.join() === "0,1,2" && headings.length === 0) {
    notes.push(`line ${first.line} is taken as a term: delete it if it is pandas's header`);
  }
  requireUnambiguousHeader(source, edges);
  notes.push(...labels.notes());
  const listed = { entries, size: labels.list.length, labels: labels.ordered(entries) };
  const format = (request.format ?? request.extensionFormat) === "csv" ? "csv" : "coo";
  if (request.maxCut || isGraph && !hasLinearTerms(source, entries)) {
    return { ...asGraph(listed, source), format };
  }
  const offset = source.declared("offset");
  return { ...asEnergy(listed, { vartype: vartype ?? "spin", offset }), format };
}

interface Style {
  delimiter: string;
  /** Formats a name as a cell, or returns false if it would not read back unchanged. */
  cellOf(name: string): string | false;
}

/** The lines of a model. A variable in no term gets a weight of 0, so that it is not lost. */
function* edgeLines(model: TermModel, { delimiter, cellOf }: Style): Generator<string> {
  requireNoOffset(model);
  const cells = model.labels.map((label: Label): number | string => {
    if (Number.isSafeInteger(label)) return label as number;
    const isName = typeof label === "string" && (!isNumeric(label) || ZERO_PADDED.test(label)) &&
      !MISSING_NUMBER.test(label);
    return isName && cellOf(label) || cannotHold(`the label ${quote(label)}`);
  });
  const names = cells.filter((cell) => typeof cell === "string");
  if (new Set(names.map((name) => name.normalize())).size < names.length) {
    cannotHold("two labels that differ only in their Unicode spelling");
  }
  const line = (i: number, j: number, weight: number): string =>
    `${cells[i]}${delimiter}${cells[j]}${delimiter}${decimal(weight)}\n`;
  const used = new Uint8Array(model.size);
  for (const site of model.data.written.sites) used[site] = 1;
  for (const [i, j, weight] of entriesOf(model)) yield line(i, j, weight);
  for (const site of used.keys()) if (!used[site]) yield line(site, site, 0);
}

export const coo: Format = {
  extensions: ["coo"],
  detect: ({ request: { extensionFormat } }) =>
    extensionFormat === "coo"
      ? CONFIDENCE.byExtension
      : extensionFormat === "csv"
      ? CONFIDENCE.none
      : CONFIDENCE.fallback,
  read: readEdgeList,
  *write(model, { notes }) {
    if (!model.labels.every((label) => Number(label) >= 0 && typeof label === "number")) {
      notes.push("dimod reads only integer labels, from 0 up, in COO: for dimod, write .json");
    }
    yield `# vartype=${model.vartype.toUpperCase()}\n`;
    yield* edgeLines(model, {
      delimiter: " ",
      cellOf: (name) => /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.:[\]()+-]*$/u.test(name) && name,
    });
  },
};

export const csv: Format = {
  extensions: ["csv", "tsv"],
  detect: ({ request: { extensionFormat } }) =>
    extensionFormat === "csv" ? CONFIDENCE.fallback : CONFIDENCE.none,
  read: readEdgeList,
  *write(model) {
    // CSV can state the vartype only in a comment. Spins need none, as they are the default.
    if (model.vartype === "binary") yield "# vartype=BINARY\n";
    yield "source,target,weight\n";
    const isPlainName = (name: string): boolean =>
      name === name.trim() && /^[^%/'][^\p{C};|]*$/u.test(name) &&
      !/^(\p{C}|[;|]|sep=)/iu.test(name);
    yield* edgeLines(model, {
      delimiter: ",",
      cellOf: (name) => isPlainName(name) && joinCsvLine([asText(name)]),
    });
  },
};
