// The only module that knows the CSV library, so that moving to @std/csv is one edit.
// @ts-types="@types/d3-dsv"
import { csvFormat, csvParse, dsvFormat } from "d3-dsv";

export type Cell = string | number | null;
export type Row = Record<string, Cell>;

/**
 * Guards against CSV injection: an apostrophe keeps a spreadsheet from running text as a formula.
 */
export function asText(text: string): string {
  return /^[=+\-@\t\r]/.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
}

/** Undoes {@linkcode asText}. */
export function fromText(text: string): string {
  return text.replace(/^'(?=[=+\-@\t\r])/, "");
}

/** RFC 4180, with one header row. Missing and non-finite numbers become empty cells. */
export function formatCsv(rows: readonly Row[], columns?: readonly string[]): string {
  const cell = (value: Cell): Cell =>
    typeof value === "string" ? asText(value) : Number.isFinite(value) ? value : null;
  const safe = rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [asText(key), cell(value)]))
  );
  return `${csvFormat(safe, columns?.map(asText))}\n`.replaceAll("\n", "\r\n");
}

/** The rows of a table that {@linkcode formatCsv} wrote. */
export function parseCsv(text: string): Row[] {
  const cell = (value: string): Cell =>
    value === "" ? null : Number.isNaN(Number(value)) ? fromText(value) : Number(value);
  return csvParse(text).map((row) =>
    Object.fromEntries(Object.entries(row).map(([key, text]) => [fromText(key), cell(text ?? "")]))
  );
}

const dialects = new Map<string, ReturnType<typeof dsvFormat>>();

function dialect(delimiter: string): ReturnType<typeof dsvFormat> {
  return dialects.get(delimiter) ?? dialects.set(delimiter, dsvFormat(delimiter)).get(delimiter)!;
}

/** The cells of one line, with quotes resolved. */
export function splitCsvLine(line: string, delimiter: string): string[] {
  return dialect(delimiter).parseRows(line)[0] ?? [];
}

/** One line of comma-separated cells, quoted where needed and otherwise untouched. */
export function joinCsvLine(cells: string[]): string {
  return dialect(",").formatRow(cells);
}
