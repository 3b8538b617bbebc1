// Shared by the DIMACS-style formats, which have "c" comment lines and a "p" problem line.
import { InputError } from "../../base/errors.ts";
import { after, firstOf } from "../../base/iterables.ts";
import { memoize } from "../../base/memoize.ts";
import { MAX_SPINS } from "../../models/model.ts";
import { MAX_TERMS } from "../../models/terms.ts";
import { isNumeric } from "../cells.ts";
import { CONFIDENCE } from "../format.ts";
import { LineError } from "../lines.ts";
import { MOST_TITLE_ROWS, type Row, wordsOf } from "../rows.ts";
import type { Source } from "../source.ts";

export const VARIABLES = { meaning: "the number of variables", min: 0, max: MAX_SPINS };
export const COUNT = { meaning: "a count", min: 0, max: MAX_TERMS };

/** The rows that are not comments, split into words. */
export function* statementsOf({ rows }: Source): Generator<Row> {
  for (const row of rows) {
    const words = wordsOf(row);
    if (!/^c($|[^a-z])/i.test(words.cells[0])) yield words;
  }
}

const firstRowsOf = memoize((source: Source) => firstOf(statementsOf(source), MOST_TITLE_ROWS + 1));

function isProblemLine({ cells }: Row, kinds: readonly string[]): boolean {
  return cells[0].toLowerCase() === "p" && kinds.includes(cells[1]?.toLowerCase());
}

export function hasProblemLine(source: Source, kinds: readonly string[]): boolean {
  return firstRowsOf(source).some((row) => isProblemLine(row, kinds));
}

export function dimacsConfidence(source: Source, format: string, kinds: readonly string[]): number {
  if (hasProblemLine(source, kinds)) return CONFIDENCE.bySignature;
  return source.request.extensionFormat === format ? CONFIDENCE.byExtension : CONFIDENCE.none;
}

/** The "p" line, and the statements after it. */
export function splitAtProblemLine(
  source: Source,
  kinds: readonly string[],
): { header: Row; body: Iterable<Row> } {
  const firstRows = firstRowsOf(source), expected = `"p ${kinds[0]} ..."`;
  for (const [titles, row] of firstRows.entries()) {
    if (isProblemLine(row, kinds)) {
      return { header: row, body: after(statementsOf(source), titles + 1) };
    }
    if (isNumeric(row.cells[0]) || titles === MOST_TITLE_ROWS) {
      throw new LineError(row.line, `expected the line ${expected}`);
    }
    source.notes.push(`line ${row.line} taken as a title`);
  }
  throw new InputError(`it has no line ${expected}`);
}
