import { basename } from "node:path";
import { biqmac, isCountHeader, MOST_TITLE_ROWS, rudy } from "./counted.ts";
import { cnf, isDimacsComment, isProblemLine, qbsolv } from "./dimacs.ts";
import { coo, csv } from "./edge_list.ts";
import type { Format, Source } from "./format.ts";
import { dimod, isOwnJson, own } from "./json.ts";
import { isNumeric, LineError, wordsOf } from "./rows.ts";

/** The file formats. docs/formats.md describes them. */
export type FormatName = "rudy" | "biqmac" | "qbsolv" | "coo" | "csv" | "dimod" | "cnf" | "rrr";

export const FORMATS: Record<FormatName, Format> = {
  rudy,
  biqmac,
  qbsolv,
  coo,
  csv,
  dimod,
  cnf,
  rrr: own,
};
export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

export function formatByName(path: string): FormatName | undefined {
  const extension = basename(path).toLowerCase().replace(/\.gz$/, "").match(/\.(\w+)$/)?.[1] ?? "";
  return FORMAT_NAMES.find((name) => FORMATS[name].extensions.includes(extension));
}

/** rudy, Biq Mac or neither, for a file that may begin with a line "n m". */
function countedFormat({ rows, notes }: Source, hint?: FormatName): FormatName | undefined {
  if (hint === "rudy" || hint === "biqmac") return hint;
  const body = rows[Symbol.iterator]().map(wordsOf);
  let header = body.next().value;
  for (
    let titles = 0;
    header && !isNumeric(header.cells[0]) && titles < MOST_TITLE_ROWS;
    titles++
  ) header = body.next().value;
  if (hint === "coo" || !header || !isCountHeader(header) || rows.setting("vartype")) return;
  let lines = 0, hasDiagonal = false;
  for (const { cells } of body) {
    if (isNumeric(cells[0])) lines++;
    hasDiagonal ||= cells[0] === cells[1];
  }
  // Unless the counts fit, a first line such as "0 1" or "0 1 x" is a damaged term, and no header.
  const [size, promised] = header.cells.map(Number);
  const isDoubtful = hint !== undefined || header.cells.length > 2;
  if (size === 0 ? lines + promised > 0 : promised !== lines && isDoubtful) return;
  if (hint === "qbsolv") {
    throw new LineError(
      header.line,
      'a .qubo file needs a line "p qubo": for "n m" and 0/1 variables, pass --format biqmac',
    );
  }
  if (!hasDiagonal) return "rudy";
  notes.push("its diagonal lines suggest a Biq Mac matrix (--format rudy if it is a graph)");
  return "biqmac";
}

/** Tells a file's format from its content, and from its name where that is not enough. */
export function detectFormat(source: Source, name: string): FormatName {
  const { text, rows } = source, hint = formatByName(name);
  if (/^\s*\{/.test(text) || hint === "dimod" || hint === "rrr") {
    return isOwnJson(text) ? "rrr" : "dimod";
  }
  if (/^\s*%%MatrixMarket/i.test(text)) {
    throw new LineError(
      1,
      "Matrix Market is not supported: save the entries as lines i j weight, without the line of sizes",
    );
  }
  const opening = rows[Symbol.iterator]().map(wordsOf).filter((row) => !isDimacsComment(row)).take(
    MOST_TITLE_ROWS + 1,
  ).toArray();
  if (opening.some((row) => isProblemLine(row, "qubo"))) return "qbsolv";
  if (hint === "cnf" || opening.some((row) => isProblemLine(row, "cnf"))) return "cnf";
  return countedFormat(source, hint) ?? (hint === "csv" ? "csv" : "coo");
}
