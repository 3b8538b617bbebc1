/** A table of text with a caption: how a result shows itself in a terminal or a notebook. */
export interface Table {
  caption: string;
  header?: string[];
  rows: string[][];
  notes?: string[];
}

export const JUPYTER_DISPLAY: symbol = Symbol.for("Jupyter.display");

/** XML cannot represent these characters, not even as entities. */
// deno-lint-ignore no-control-regex
const NOT_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff\p{Surrogate}]/gu;

/** Replaces each character that would make an SVG invalid with U+FFFD. */
export function printable(text: string): string {
  return text.replace(NOT_XML, "\ufffd");
}

export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"'$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Rounds to this many significant digits. */
export function round(value: number, digits: number = 6): number {
  return Number(value.toPrecision(digits));
}

/**
 * Formats "1.234 ± 0.056": two digits of the error, and the mean to the same decimal place. The
 * claims of a study store this text, and `verify` compares it.
 */
export function withError(mean: number, error: number): string {
  if (!(error > 0 && error < Infinity)) return String(round(mean));
  const places = 1 - Math.floor(Math.log10(error));
  if (places > 9 || places < -6) return `${round(mean, 9)} ± ${round(error, 2)}`;
  return [mean, error].map((value) => value.toFixed(Math.max(0, places))).join(" ± ");
}

/** A longer table would swamp a notebook. */
const MAX_ROWS = 200;

/** The first rows of a CSV file as a table, with numbers rounded for reading. */
export function rowsTable(caption: string, rows: Record<string, unknown>[]): Table {
  const shown = rows.slice(0, MAX_ROWS), header = [...new Set(shown.flatMap(Object.keys))];
  const text = (cell: unknown): string =>
    String(typeof cell === "number" && !Number.isInteger(cell) ? round(cell) : cell ?? "");
  const notes = rows.length > MAX_ROWS ? [`The first ${MAX_ROWS} of ${rows.length} rows.`] : [];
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

/** The HTML table of a value that was passed through {@linkcode displayAs}. */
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
