// The formats with a header "n m" and then lines "i j w": rudy, Biq Mac, Qubist, QOBLIB and
// OR-Library. They look alike, so they share a reader, which tells them apart at the end of the
// file.
import { InputError } from "../../base/errors.ts";
import { numberedFromOne } from "../../models/formula.ts";
import { isNumeric, normalizeNumber } from "../cells.ts";
import { CONFIDENCE, type Format, type ParsedModel } from "../format.ts";
import { LineError } from "../lines.ts";
import { asEnergy, asGraph, hasWeightedLoop } from "../entries_to_model.ts";
import { DETECTION_ROWS, MOST_TITLE_ROWS, requireCells, type Row, wordsOf } from "../rows.ts";
import type { Source } from "../source.ts";
import {
  cannotHold,
  decimal,
  entriesOf,
  linearCount,
  requireNoOffset,
  requireNumbered,
} from "../write_helpers.ts";
import { isCountHeader, isTitle, type Problem, readProblems } from "./rudy_problems.ts";

const FAMILY = ["rudy", "biqmac", "qubist", "qs", "orlib"] as const;
type FamilyFormat = typeof FAMILY[number];

function familyFormat(name?: string): FamilyFormat | undefined {
  return FAMILY.find((layout) => layout === name);
}

function firstRowsOf({ rows }: Source): Row[] {
  return rows.firstRows.map(wordsOf).filter((row, k) => k > MOST_TITLE_ROWS || !isTitle(row));
}

function detect(source: Source): number {
  const { rows, request: { extensionFormat }, directives } = source;
  if (familyFormat(extensionFormat)) return CONFIDENCE.byExtension;
  const [header, ...body] = firstRowsOf(source);
  if (!isNumeric(header?.cells[0]) || rows.firstRows.some((row) => row.attributes)) {
    return CONFIDENCE.none;
  }
  if (header.cells.length === 1) {
    return body[0]?.cells.length > 3 ? CONFIDENCE.none : CONFIDENCE.byStructure;
  }
  if (!isCountHeader(header)) return CONFIDENCE.none;
  const numbers = ({ cells }: Row): number[] =>
    cells.slice(0, 2).map((cell) => Number(normalizeNumber(cell)));
  const [size, promised] = numbers(header);
  if (size === 0) {
    return promised === 0 && body.length === 0 ? CONFIDENCE.byStructure : CONFIDENCE.none;
  }
  // Rows of two cells are unweighted edges, and rows of more than three belong to a matrix.
  if (body.length > 0 && !body.some(({ cells }) => cells.length === 3)) return CONFIDENCE.none;
  // In these cases "1 2" or "1 2 x" may be a damaged term, so it is a header only if its counts
  // fit.
  const isDoubtful = extensionFormat !== undefined || header.cells.length > 2 || directives.vartype;
  const fits =
    (rows.firstRows.length === DETECTION_ROWS
      ? promised >= body.length
      : promised === body.length) &&
    body.every((row) => numbers(row).every((index) => index <= size));
  return isDoubtful && !fits ? CONFIDENCE.none : CONFIDENCE.byStructure;
}

/** The guessed format (`coo` for a QUBO whose lines count once), and a note for the user. */
type Guess = [FamilyFormat | "coo", note?: string];

/** For a header of n alone. Graphs and energies both have one, so only the vartype can decide. */
function guessWithSizeOnly({ entries }: Problem, { vartype }: Source): Guess {
  if (vartype === "binary") {
    return ["coo", "each line counts once (--format biqmac if those off the diagonal count twice)"];
  }
  if (!hasWeightedLoop(entries)) return ["rudy"];
  if (vartype === "spin") return ["qubist"];
  throw new InputError(
    "it has weighted lines with i = j, which a cut has no use for: pass --vartype spin if they " +
      "are fields, --vartype binary for a QUBO, or --max-cut for a graph",
  );
}

/** Guesses the format from the content of the whole file. */
function guess(problem: Problem, source: Source): Guess {
  const { rowWithIndexZero, sides, unweighted } = problem;
  if (source.directives.isQoblib) return ["qs"];
  if (unweighted) return ["rudy"];
  if (firstRowsOf(source)[0].cells.length === 1) return guessWithSizeOnly(problem, source);
  if (rowWithIndexZero) {
    return [
      "qubist",
      "the index 0 suggests an Ising model from Qubist (--max-cut if it is a graph)",
    ];
  }
  if (!sides.has(0)) return ["rudy"];
  if (source.vartype === "spin") return ["qubist"];
  return [
    "biqmac",
    "its diagonal lines suggest a Biq Mac matrix (--format rudy if it is a graph, --vartype spin if they are fields)",
  ];
}

export function readRudyFamily(source: Source): ParsedModel {
  const { request, notes } = source,
    named = familyFormat(request.format ?? request.extensionFormat);
  const widths = firstRowsOf(source).slice(0, 3).map(({ cells }) => cells.length).join();
  const isOrLibrary = named === "orlib" || !named && widths === "1,2,3";
  const { problem, problems } = readProblems(source, isOrLibrary);
  const { entries, size, rowWithIndexZero, rowWithIndexN, sides, unweighted, header } = problem;
  if (!named && request.extensionFormat === "qbsolv") {
    throw new LineError(
      header.line,
      'a .qubo file needs a line "p qubo": for "n m" and 0/1 variables, pass --format biqmac',
    );
  }
  // With spin variables, weighted self-loops are fields, even if the extension suggests a graph.
  const hasFields = named === "rudy" && !request.format && source.vartype === "spin" &&
    hasWeightedLoop(entries);
  const stated = isOrLibrary ? "orlib" : hasFields ? undefined : named;
  const [format, note]: Guess = request.maxCut
    ? ["rudy"]
    : stated
    ? [stated]
    : guess(problem, source);
  if (note) notes.push(note);
  if (unweighted && format !== "rudy") requireCells(unweighted, 3, "i j weight");

  // Indices may start at 0 or 1, unless the format was named and fixes that.
  const usual = format === "qubist" ? 0 : 1;
  const allowsEitherBase = request.maxCut || !stated && ["rudy", "qubist", "coo"].includes(format);
  const base = allowsEitherBase && rowWithIndexZero &&
      !(rowWithIndexN && rowWithIndexN.line <= rowWithIndexZero.line)
    ? 0
    : allowsEitherBase && rowWithIndexN
    ? 1
    : usual;
  const stray = base === 0 ? rowWithIndexN : rowWithIndexZero;
  if (stray) problem.refuseIndex(stray, base);
  if (base !== usual) notes.push(`its variables are counted from ${base}`);
  entries.renumber((index) => index - base);
  const listed = { entries, size, labels: base === 1 ? numberedFromOne(size) : undefined };

  if (problems > 1 && !request.problem) {
    notes.push(`the first of ${problems} problems (--problem picks another)`);
  }
  if (format === "rudy") return { ...asGraph(listed, source), format, problems };
  const offset = source.declared("offset");
  if (format === "qubist") return { ...asEnergy(listed, { vartype: "spin", offset }), format };
  if (format === "coo") return { ...asEnergy(listed, { vartype: "binary", offset }), format };
  if (sides.has(1) && sides.has(-1)) {
    notes.push("it has lines on both sides of the diagonal, and each counts twice");
  }
  // The file holds one triangle of a symmetric Q, and xᵀQx counts both.
  const matrix = { ...listed, mirrored: true };
  if (format !== "orlib") return { ...asEnergy(matrix, { vartype: "binary", offset }), format };
  return {
    ...asEnergy(matrix, { vartype: "binary", scale: -1 }),
    objective: "profit",
    format,
    problems,
  };
}

export const rudy: Format = {
  extensions: ["rudy", "rud", "mc", "gset"],
  detect,
  read: readRudyFamily,
  *write(model, { notes }) {
    if (model.vartype !== "spin") cannotHold("0/1 variables");
    requireNoOffset(model);
    requireNumbered(model, 1, notes);
    if (linearCount(model) > 0) cannotHold("a linear term");
    if (model.objective !== "cut") {
      notes.push("the objective is now the cut, which is largest where the energy is lowest");
    }
    yield `${model.size} ${model.data.written.weights.length}\n`;
    for (const [i, j, weight] of entriesOf(model)) yield `${i + 1} ${j + 1} ${decimal(weight)}\n`;
  },
};

export const biqmac: Format = {
  extensions: ["sparse"],
  read: readRudyFamily,
  *write(model, { notes }) {
    if (model.vartype !== "binary") cannotHold("±1 variables");
    requireNoOffset(model);
    requireNumbered(model, 1, notes);
    yield `${model.size} ${model.data.written.weights.length}\n`;
    for (const [i, j, weight] of entriesOf(model)) {
      yield `${i + 1} ${j + 1} ${decimal(i === j ? weight : weight / 2)}\n`;
    }
  },
};

export const qubist: Format = { extensions: ["qh"], read: readRudyFamily };
export const qs: Format = { extensions: ["qs"], read: readRudyFamily };
export const orlib: Format = { extensions: [], read: readRudyFamily };
