// A study's folder, as a script or a notebook sees it.
import { join } from "node:path";
import { parseCsv, type Row } from "../base/csv.ts";
import { displayAs, rowsTable } from "../base/display.ts";
import { InputError, quote } from "../base/errors.ts";
import { type Figure, svgFigure } from "../figures/svg_figure.ts";
import { hasResults, type Manifest, readManifest, readStored } from "./manifest.ts";
import { conditionIdOf } from "./runs.ts";
import { figureNames } from "./stored.ts";
import { Tables, tracesFrom } from "./tables.ts";
import { warningsOf } from "./warnings.ts";

/** The CSV files in a study's folder. */
const TABLES = ["runs", "traces", "timings", "summary", "claims", "bounds"] as const;
type CsvTables = Record<typeof TABLES[number], Row[]>;

/** A study's results. A notebook displays it as its summary, and each list of rows as a table. */
export interface Results {
  folder: string;
  /** The path of the page that a run has written, unless a file of your own was in its way. */
  page?: string;
  manifest: Manifest;
  /** One row per run and step, ready for Plot: the run's parameters, its values and `seconds`. */
  rows: Row[];
  /** The runs, to select and average. */
  tables: Tables;
  /** The rows of the CSV files of these names. */
  runs: Row[];
  traces: Row[];
  timings: Row[];
  summary: Row[];
  claims: Row[];
  bounds: Row[];
  /** By name, such as "figure". */
  figures: Record<string, Figure>;
  /** The figure of this name, or the first. An unknown name is an error that lists the names. */
  figure(name?: string): Figure;
}

/** For each figure's name, a function that draws it on first use. */
export type LazyFigures = Record<string, () => Figure>;

export function resultsOf(
  parts: Pick<Results, "folder" | "manifest" | "tables" | keyof CsvTables>,
  lazyFigures: LazyFigures,
): Results {
  const { manifest, tables } = parts, { study, title = study } = manifest;
  const figures: Record<string, Figure> = {};
  for (const [name, draw] of Object.entries(lazyFigures)) {
    let drawn: Figure;
    Object.defineProperty(figures, name, { enumerable: true, get: () => drawn ??= draw() });
  }
  const figure = (name: string = Object.keys(figures)[0]): Figure => {
    if (Object.hasOwn(figures, name)) return figures[name];
    const names = Object.keys(figures).join(", ");
    throw new InputError(
      `The ${study} study has no ${names ? `${name}: use ${names}` : "figures in its folder"}`,
    );
  };
  const rows = tables.traces.flatMap(({ id, labels, points }) =>
    points.map((point) => ({ run: id, ...labels, ...point }))
  );
  const shownAs = <T extends object>(value: T, caption: string, rows: Row[]): T =>
    displayAs(value, () => {
      const table = rowsTable(caption, rows);
      return { ...table, notes: [...table.notes!, ...warningsOf(manifest)] };
    });
  for (const name of TABLES) shownAs(parts[name], `${study}/${name}.csv`, parts[name]);
  shownAs(rows, study, rows);
  return shownAs({ ...parts, rows, figures, figure }, title, parts.summary);
}

/**
 * Opens the folder of any study, without its script.
 *
 * @example
 * ```ts
 * import { readResults } from "@rrr/monte-carlo/study";
 *
 * const { rows, summary, figure } = readResults("results/quantum");
 * const rrr = rows.filter(({ sampler, replicas }) => sampler === "rrr" && replicas === 64);
 * ```
 */
export function readResults(folder: string): Results {
  if (typeof folder !== "string") {
    throw new InputError(`Cannot read results as the folder must be a path: got ${quote(folder)}`);
  }
  if (!hasResults(folder)) {
    throw new InputError(
      `There are no results in ${folder}: give the folder of one study, which has a manifest.json`,
    );
  }
  const manifest = readManifest(folder), { grid, combinations, unconverged } = manifest;
  const csv = Object.fromEntries(TABLES.map((name) => {
    const isAbsent = name === "bounds" && manifest.version === 1;
    return [name, isAbsent ? [] : readStored(join(folder, `${name}.csv`), parseCsv)];
  })) as CsvTables;
  const unconvergedRuns = new Set(unconverged);
  // A CSV file cannot tell the text "007" from the number 7, but the manifest can.
  const texts = new Map(
    manifest.parameters.flatMap(Object.entries)
      .filter(([, value]) => typeof value === "string" && Number.isFinite(Number(value || NaN)))
      .map(([name, value]) => [`${name} ${Number(value)}`, value]),
  );
  const withTextKept = (labels: Row): Row =>
    Object.fromEntries(
      Object.entries(labels).map(([name, cell]) => [name, texts.get(`${name} ${cell}`) ?? cell]),
    );
  const traces = tracesFrom(csv).map((trace) => ({
    ...trace,
    labels: withTextKept(trace.labels),
    ...unconverged && { converged: !unconvergedRuns.has(trace.id) },
    ...combinations && { combinations: combinations[conditionIdOf(trace.id)] },
  }));
  const lazyFigures = figureNames(folder, manifest).map((name) => [
    name,
    () => svgFigure(readStored(join(folder, `${name}.svg`), String)),
  ]);
  const tables = new Tables(traces, grid);
  return resultsOf({ folder, manifest, tables, ...csv }, Object.fromEntries(lazyFigures));
}
