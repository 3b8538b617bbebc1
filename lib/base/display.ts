/** A table of text with a caption: how a result shows itself in a terminal or a notebook. */
export interface Table {
  caption: string;
  header?: string[];
  rows: string[][];
  notes?: string[];
}

export const JUPYTER_DISPLAY: symbol = Symbol.for("Jupyter.display");

/** XML has no way to write these, not even as an entity. */
// deno-lint-ignore no-control-regex
const NOT_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff\p{Surrogate}]/gu;

/** With U+FFFD for each character that would keep an SVG from opening. */
export function printable(text: string): string {
  return text.replace(NOT_XML, "\ufffd");
}

export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"'$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A number to so many significant digits, without trailing zeros. */
export function round(value: number, digits: number = 6): number {
  return Number(value.toPrecision(digits));
}

/**
 * "1.234 ± 0.056": two digits of the error, and the mean to the same place. Claims store this text,
 * and `verify` compares it.
 */
export function withError(mean: number, error: number): string {
  if (!(error > 0 && error < Infinity)) return String(round(mean));
  const places = 1 - Math.floor(Math.log10(error));
  if (places > 9 || places < -6) return `${round(mean, 9)} ± ${round(error, 2)}`;
  return [mean, error].map((value) => value.toFixed(Math.max(0, places))).join(" ± ");
}

/** More rows than this would bury a notebook. */
const MOST_ROWS = 200;

/** Rows of a CSV file, for reading. */
export function rowsTable(caption: string, rows: Record<string, unknown>[]): Table {
  const shown = rows.slice(0, MOST_ROWS), header = [...new Set(shown.flatMap(Object.keys))];
  const text = (cell: unknown): string =>
    String(typeof cell === "number" && !Number.isInteger(cell) ? round(cell) : cell ?? "");
  const notes = rows.length > MOST_ROWS ? [`The first ${MOST_ROWS} of ${rows.length} rows.`] : [];
  return { caption, header, rows: shown.map((row) => header.map((key) => text(row[key]))), notes };
}

export function tableText({ caption, header, rows, notes = [] }: Table): string {
  const all = header ? [header, ...rows] : rows;
  const width = (column: number): number =>
    all.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0);
  const widths = (all[0] ?? []).map((_, column) => width(column));
  const lines = all.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd()
  );
  return [caption, ...lines, ...notes].join("\n");
}

export function tableMarkdown({ header = [], rows }: Table): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

function tableHtml({ caption, header, rows, notes = [] }: Table): string {
  const line = (tag: string, cells: string[]): string => {
    const cell = (text: string): string =>
      `<${tag} style="text-align:left">${escapeHtml(text)}</${tag}>`;
    return `<tr>${cells.map(cell).join("")}</tr>`;
  };
  const head = header ? `<thead>${line("th", header)}</thead>` : "";
  const body = rows.map((row) => line("td", row)).join("");
  return `<p><b>${escapeHtml(caption)}</b></p><table>${head}<tbody>${body}</tbody></table>` +
    notes.map((note) => `<p>${escapeHtml(note)}</p>`).join("");
}

/** What Jupyter shows for a table. */
function tableBundle(table: Table): Record<string, string> {
  return { "text/html": tableHtml(table), "text/plain": tableText(table) };
}

/** The HTML of a value that {@linkcode displayAs} has made a table. */
export function tableHtmlOf(value: object): string {
  return (value as Record<symbol, () => Record<string, string>>)[JUPYTER_DISPLAY]()["text/html"];
}

/** Makes a value show itself as a table, in a notebook and as a string. Its keys are unchanged. */
export function displayAs<T extends object>(value: T, table: (value: T) => Table): T {
  return Object.defineProperties(value, {
    [JUPYTER_DISPLAY]: { value: () => tableBundle(table(value)), configurable: true },
    toString: { value: () => tableText(table(value)), configurable: true },
  });
}
