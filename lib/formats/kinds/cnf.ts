// DIMACS CNF, and the weighted form of the MaxSAT Evaluations in both of its styles.
import { InputError, quote } from "../../base/errors.ts";
import { firstOf } from "../../base/iterables.ts";
import { clauseCount, clausesOf, type Formula, HARD, softTotalOf } from "../../models/formula.ts";
import { MAX_SPINS } from "../../models/model.ts";
import { isNumeric } from "../cells.ts";
import { CONFIDENCE, type Format } from "../format.ts";
import { LineError } from "../lines.ts";
import { NumberList } from "../lists.ts";
import { requireCells, requireCount, type Row } from "../rows.ts";
import type { Source } from "../source.ts";
import { cannotHold, decimal } from "../write_helpers.ts";
import {
  COUNT,
  dimacsConfidence,
  hasProblemLine,
  splitAtProblemLine,
  statementsOf,
  VARIABLES,
} from "./dimacs.ts";

/**
 * Detection reads up to this many rows in search of a longer clause, because a clause of one
 * literal looks like an edge of weight 0.
 */
const MOST_DETECTION_ROWS = 100_000;
/** Detection stops after this many clauses that cannot be edges. */
const ENOUGH_CLAUSES = 200;

/** `weightOf` is given if each clause begins with its weight. */
function readClauses(
  source: Source,
  { header, body, weightOf }: {
    header?: Row;
    body: Iterable<Row>;
    weightOf?: (row: Row, column: number) => number;
  },
): Formula {
  const { rows } = source, limit = header ? rows.integer(header, 2, VARIABLES) : MAX_SPINS;
  const promised = header && rows.integer(header, 3, COUNT);
  const literals = new NumberList(Int32Array, "literals"),
    weights = new NumberList(Float64Array, "clauses");
  const bounds = { meaning: "a literal", min: -limit, max: limit };
  let found = 0, size = header ? limit : 0, isOpen = false, line = 0, hasEnded = false;
  for (const row of body) {
    // SATLIB ends its files with "%" and a lone 0, which is no clause.
    if (row.cells[0] === "%") hasEnded = true;
    else if (hasEnded && row.cells.join() !== "0") {
      throw new LineError(row.line, 'there is more after the closing "%"');
    }
    if (hasEnded) continue;
    line = row.line;
    for (let column = 0; column < row.cells.length; column++) {
      if (weightOf && !isOpen) {
        weights.push(weightOf(row, column));
        isOpen = true;
        continue;
      }
      const literal = rows.integer(row, column, bounds);
      literals.push(literal);
      size = Math.max(size, Math.abs(literal));
      isOpen = literal !== 0;
      if (!isOpen) found++;
    }
    // Without a header's count to check, a missing 0 would silently join two clauses.
    if (isOpen && !header) break;
  }
  if (isOpen) throw new LineError(line, `the ${header ? "last " : ""}clause does not end in 0`);
  if (header) requireCount(header, { of: "clauses", promised: promised!, found });
  else if (found === 0) throw new InputError("it is empty");
  return { size, clauses: literals.values, weights: weightOf && weights.values };
}

export const cnf: Format = {
  extensions: ["cnf", "dimacs"],
  detect: (source) => dimacsConfidence(source, "cnf", ["cnf"]),
  read(source) {
    const { header, body } = splitAtProblemLine(source, ["cnf"]);
    requireCells(header, 4, "p cnf variables clauses");
    return readClauses(source, { header, body });
  },
  *writeFormula({ size, clauses, weights }) {
    if (weights?.some((weight) => weight !== 1)) {
      cannotHold("weighted or hard clauses", "use .wcnf");
    }
    yield `p cnf ${size} ${clauseCount(clauses)}\n`;
    for (const clause of clausesOf(clauses)) yield `${[...clause, 0].join(" ")}\n`;
  },
};

/** Whether a row is a weight (or "h" for hard), then nonzero literals, then 0. */
function isClause({ cells }: Row): boolean {
  return cells.length >= 2 && cells.at(-1) === "0" &&
    /^(h|[1-9]\d*(\.\d+)?|0\.\d+)$/i.test(cells[0]) &&
    cells.slice(1, -1).every((cell) => /^-?[1-9]\d*$/.test(cell));
}

function confidenceWithoutHeader(source: Source): number {
  let seen = 0, unambiguous = 0, hasNegation = false;
  for (const row of firstOf(statementsOf(source), MOST_DETECTION_ROWS)) {
    if (!isClause(row)) return unambiguous > 0 && seen > 1 ? CONFIDENCE.damaged : CONFIDENCE.none;
    seen++;
    hasNegation ||= row.cells[1].startsWith("-");
    const isUnambiguous = row.cells.length > 3 ||
      row.cells.length === 3 && !isNumeric(row.cells[0]);
    if (isUnambiguous && ++unambiguous === ENOUGH_CLAUSES) break;
  }
  const mayBeEdges = source.vartype || source.request.extensionFormat || !hasNegation;
  return unambiguous > 0 && !source.directives.vartype || !mayBeEdges
    ? CONFIDENCE.byStructure
    : CONFIDENCE.none;
}

export const wcnf: Format = {
  extensions: ["wcnf"],
  detect: (source) => dimacsConfidence(source, "wcnf", ["wcnf"]) || confidenceWithoutHeader(source),
  read(source) {
    const { rows, notes } = source;
    const { header, body } = hasProblemLine(source, ["wcnf"])
      ? splitAtProblemLine(source, ["wcnf"])
      : { header: undefined, body: statementsOf(source) };
    if (header && header.cells.length !== 4) {
      requireCells(header, 5, "p wcnf variables clauses top");
    }
    const topText = header?.cells[4], top = topText ? rows.weight(header, 4) : Infinity;
    const weightOf = (row: Row, column: number): number => {
      const cell = row.cells[column];
      if (cell === "h" || cell === "H") return HARD;
      const weight = rows.weight(row, column);
      if (weight < 0) {
        throw new LineError(
          row.line,
          `a clause's weight must be at least 0, or h: got ${quote(cell)}`,
        );
      }
      // Above 2⁵³, a weight just below `top` rounds to it, so the digits are compared exactly.
      const isRounded = weight === top && weight > Number.MAX_SAFE_INTEGER &&
        /^\d+$/.test(cell + topText);
      return (isRounded ? BigInt(cell) >= BigInt(topText!) : weight >= top) ? HARD : weight;
    };
    const formula = readClauses(source, { header, body, weightOf });
    if (softTotalOf(formula) > 2 ** 53) {
      notes.push("its soft weights total over 2⁵³, so their sums are rounded");
    }
    return formula;
  },
  /** Writes the older style, because its header preserves variables that are in no clause. */
  *writeFormula(formula) {
    const { size, clauses, weights } = formula;
    const integer = (value: number): string =>
      Number.isInteger(value) ? String(BigInt(value)) : decimal(value);
    const top = BigInt(Math.ceil(softTotalOf(formula))) + 1n;
    yield `p wcnf ${size} ${clauseCount(clauses)} ${top}\n`;
    let index = 0;
    for (const clause of clausesOf(clauses)) {
      const weight = weights?.[index++] ?? 1;
      yield `${[weight === HARD ? top : integer(weight), ...clause, 0].join(" ")}\n`;
    }
  },
};
