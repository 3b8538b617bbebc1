// rudy and Biq Mac's sparse format, which look alike: "n m", then m lines "i j w" counted from 1.
import { InputError, quote } from "../base/errors.ts";
import { numberedFromOne } from "../models/clauses.ts";
import { MAX_SPINS } from "../models/model.ts";
import { MAX_TERMS, TermsBuilder } from "../models/terms.ts";
import {
  cannotHold,
  decimal,
  declaredOffset,
  entriesOf,
  type Format,
  requireCount,
  requireNoOffset,
  requireNumbered,
  type Source,
  weightOf,
} from "./format.ts";
import { isNumeric, requireCells, type Row, wordsOf } from "./rows.ts";

export const MOST_TITLE_ROWS = 3;

/** Two numbers, and perhaps a stray word. */
export function isCountHeader({ cells }: Row): boolean {
  return isNumeric(cells[0]) && isNumeric(cells[1]) && !isNumeric(cells[2]);
}

/** Passes each line's sites, from 0, and weight to `add`. Returns the number of variables. */
function readCounted(
  { rows, notes }: Source,
  add: (i: number, j: number, weight: number) => void,
): number {
  let header: Row | undefined, size = 0, promised = 0, found = 0, titles = 0;
  for (const row of rows[Symbol.iterator]().map(wordsOf)) {
    if (found === 0 && !row.cells.slice(0, 2).some(isNumeric) && titles++ < MOST_TITLE_ROWS) {
      notes.push(`line ${row.line} taken as a title`);
    } else if (!header) {
      if (!isCountHeader(row)) requireCells(row, 2, "the numbers of variables and of lines");
      size = rows.whole(row, 0, { meaning: "the number of variables", min: 0, max: MAX_SPINS });
      promised = rows.whole(row, 1, { meaning: "the number of lines", min: 0, max: MAX_TERMS });
      if (row.cells.length > 2) {
        notes.push(`line ${row.line}: ${quote(row.cells.slice(2).join(" "))} ignored`);
      }
      header = row;
    } else {
      requireCells(row, 3, "i j weight");
      const index = { meaning: "an index", min: 1, max: size };
      add(rows.whole(row, 0, index) - 1, rows.whole(row, 1, index) - 1, weightOf(rows, row, 2));
      found++;
    }
  }
  if (!header) throw new InputError("it has no header with the numbers of variables and of lines");
  requireCount(header, { of: "lines", promised, found });
  return size;
}

export const rudy: Format = {
  extensions: ["rudy", "rud", "mc", "gset"],
  read(source) {
    // An edge from a vertex to itself is never cut; as σ² = 1 it only shifts the energy.
    const builder = new TermsBuilder("spin");
    const size = readCounted(source, (i, j, weight) => builder.add([i, j], weight));
    return {
      size,
      vartype: "spin",
      written: builder.finish(),
      objective: "cut",
      labels: numberedFromOne(size),
    };
  },
  *write(model, notes) {
    if (model.vartype !== "spin") cannotHold("0/1 variables");
    requireNoOffset(model);
    requireNumbered(model, 1, notes);
    if (model.objective !== "cut") {
      notes.push("the objective is now the cut, which is largest where the energy is lowest");
    }
    yield `${model.size} ${model.data.written.weights.length}`;
    for (const [i, j, weight] of entriesOf(model)) {
      if (i === j) cannotHold("a linear term");
      yield `${i + 1} ${j + 1} ${decimal(weight)}`;
    }
  },
};

export const biqmac: Format = {
  extensions: ["sparse"],
  read(source) {
    // The file holds one triangle of a symmetric Q, and xᵀQx counts both.
    const builder = new TermsBuilder("binary");
    const triangles = new Set<number>();
    builder.offset = declaredOffset(source.rows);
    const size = readCounted(source, (i, j, weight) => {
      triangles.add(Math.sign(i - j));
      builder.add([i, j], i === j ? weight : 2 * weight);
    });
    if (triangles.has(1) && triangles.has(-1)) {
      source.notes.push("it has lines on both sides of the diagonal, and each counts twice");
    }
    return { size, vartype: "binary", written: builder.finish(), labels: numberedFromOne(size) };
  },
  *write(model, notes) {
    if (model.vartype !== "binary") cannotHold("±1 variables");
    requireNoOffset(model);
    requireNumbered(model, 1, notes);
    yield `${model.size} ${model.data.written.weights.length}`;
    for (const [i, j, weight] of entriesOf(model)) {
      yield `${i + 1} ${j + 1} ${decimal(i === j ? weight : weight / 2)}`;
    }
  },
};
