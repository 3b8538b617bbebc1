// The formats with "c" comments and a "p" line: qbsolv's QUBO, and CNF.
import { InputError } from "../base/errors.ts";
import { clausesOf } from "../models/clauses.ts";
import { MAX_SPINS } from "../models/model.ts";
import { MAX_TERMS, TermsBuilder } from "../models/terms.ts";
import { MOST_TITLE_ROWS } from "./counted.ts";
import {
  cannotHold,
  decimal,
  declaredOffset,
  declaredVartype,
  entriesOf,
  type Format,
  requireCount,
  requireNoOffset,
  requireNumbered,
  type Source,
  weightOf,
} from "./format.ts";
import { isNumeric, LineError, requireCells, type Row, wordsOf } from "./rows.ts";

export function isProblemLine({ cells }: Row, kind: string): boolean {
  return cells[0].toLowerCase() === "p" && cells[1]?.toLowerCase() === kind;
}

export function isDimacsComment({ cells }: Row): boolean {
  return /^c($|[^a-z])/i.test(cells[0]);
}

/** The "p" line, and the rows after it that are no comments. */
function split({ rows, notes }: Source, kind: string): { header: Row; body: Iterable<Row> } {
  const body = rows[Symbol.iterator]().map(wordsOf).filter((row) => !isDimacsComment(row));
  for (let titles = 0, next = body.next(); !next.done; next = body.next()) {
    const row = next.value;
    if (isProblemLine(row, kind)) return { header: row, body };
    if (isNumeric(row.cells[0]) || titles++ === MOST_TITLE_ROWS) {
      throw new LineError(row.line, `expected the line "p ${kind} ..."`);
    }
    notes.push(`line ${row.line} taken as a title`);
  }
  throw new InputError(`it has no line "p ${kind} ..."`);
}

export const qbsolv: Format = {
  extensions: ["qubo"],
  read(source) {
    const { rows } = source;
    const { header, body } = split(source, "qubo");
    requireCells(header, 6, "p qubo 0 variables diagonals couplers");
    const size = rows.whole(header, 3, {
      meaning: "the number of variables",
      min: 0,
      max: MAX_SPINS,
    });
    const [diagonals, couplers] = [4, 5].map((column) =>
      rows.whole(header, column, { meaning: "a count", min: 0, max: MAX_TERMS })
    );
    const vartype = declaredVartype(rows) ?? "binary";
    const builder = new TermsBuilder(vartype);
    builder.offset = declaredOffset(rows);
    const index = { meaning: "an index", min: 0, max: size - 1 };
    const found = { diagonals: 0, couplers: 0 };
    for (const row of body) {
      requireCells(row, 3, "i j weight");
      const i = rows.whole(row, 0, index);
      const j = rows.whole(row, 1, index);
      builder.add(i === j ? [i] : [i, j], weightOf(rows, row, 2));
      found[i === j ? "diagonals" : "couplers"]++;
    }
    requireCount(header, { of: "diagonal lines", promised: diagonals, found: found.diagonals });
    requireCount(header, { of: "couplers", promised: couplers, found: found.couplers });
    return { size, vartype, written: builder.finish() };
  },
  *write(model, notes) {
    if (model.vartype !== "binary") cannotHold("±1 variables");
    requireNoOffset(model);
    requireNumbered(model, 0, notes);
    const diagonals = entriesOf(model).filter(([i, j]) => i === j).toArray();
    yield `p qubo 0 ${model.size} ${diagonals.length} ${
      model.data.written.weights.length - diagonals.length
    }`;
    for (const part of [diagonals, entriesOf(model).filter(([i, j]) => i !== j)]) {
      for (const [i, j, weight] of part) yield `${i} ${j} ${decimal(weight)}`;
    }
  },
};

export const cnf: Format = {
  extensions: ["cnf", "dimacs"],
  read(source) {
    const { rows } = source;
    const { header, body } = split(source, "cnf");
    requireCells(header, 4, "p cnf variables clauses");
    const size = rows.whole(header, 2, {
      meaning: "the number of variables",
      min: 0,
      max: MAX_SPINS,
    });
    const promised = rows.whole(header, 3, {
      meaning: "the number of clauses",
      min: 0,
      max: MAX_TERMS,
    });
    const literals: number[] = [], bounds = { meaning: "a literal", min: -size, max: size };
    let found = 0, length = 0, line = header.line, ended = false;
    for (const row of body) {
      // SATLIB ends its files with "%" and a lone 0, which is no clause.
      if (row.cells[0] === "%") ended = true;
      else if (ended && row.cells.join() !== "0") {
        throw new LineError(row.line, 'there is more after the closing "%"');
      }
      if (ended) continue;
      line = row.line;
      for (const column of row.cells.keys()) {
        const literal = rows.whole(row, column, bounds);
        literals.push(literal);
        if (literal === 0) [found, length] = [found + 1, 0];
        else length++;
      }
    }
    if (length > 0) throw new LineError(line, "the last clause does not end in 0");
    requireCount(header, { of: "clauses", promised, found });
    return { size, clauses: Int32Array.from(literals) };
  },
  write: () => cannotHold("a model that is not made of clauses", "use the rrr format (.rrr)"),
  *writeFormula({ size, clauses }) {
    yield `p cnf ${size} ${clauses.filter((literal) => literal === 0).length}`;
    for (const clause of clausesOf(clauses)) yield [...clause, 0].join(" ");
  },
};
