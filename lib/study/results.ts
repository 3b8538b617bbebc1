// A study's folder, as a script or a notebook sees it.
import { join } from "node:path";
import { parseCsv, type Row } from "../base/csv.ts";
import { displayAs, rowsTable } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import type { Figure } from "../figures/figure.ts";
import { hasResults, type Manifest, readManifest, readStored } from "./manifest.ts";
import type { AnyStudy } from "./study.ts";
import { Tables, tracesFrom } from "./tables.ts";
import { drawingsOf } from "./views.ts";

const TABLES = ["runs", "traces", "timings", "summary", "claims"] as const;
type CsvTables = Record<typeof TABLES[number], Row[]>;

/** What a study gave. It shows itself as its summary, and each list of rows as a table. */
export interface Results {
  folder: string;
  /** The path of the page that a run has written, unless a file of your own was in its way. */
  page?: string;
  manifest: Manifest;
  /** The runs, to select and average. */
  tables: Tables;
  /** The rows of the CSV files of these names. */
  runs: Row[];
  traces: Row[];
  timings: Row[];
  summary: Row[];
  claims: Row[];
  /** By name, such as "figure". */
  figures: Record<string, Figure>;
  /** The same, with an error that lists the names. */
  figure(name?: string): Figure;
}

export function resultsOf(
  study: AnyStudy,
  { csv, ...parts }: Pick<Results, "folder" | "manifest" | "tables"> & { csv: CsvTables },
): Results {
  const figures: Record<string, Figure> = {};
  for (const [name, draw] of Object.entries(drawingsOf(study, parts.tables, parts.manifest))) {
    let drawn: Figure;
    Object.defineProperty(figures, name, { enumerable: true, get: () => drawn ??= draw() });
  }
  const figure = (name: string = Object.keys(figures)[0]): Figure => {
    if (Object.hasOwn(figures, name)) return figures[name];
    throw new InputError(
      `The ${study.name} study has no ${name}: use ${Object.keys(figures).join(", ")}`,
    );
  };
  for (const name of TABLES) {
    displayAs(csv[name], (rows) => rowsTable(`${study.name}/${name}.csv`, rows));
  }
  return displayAs(
    { ...parts, ...csv, figures, figure },
    () => rowsTable(study.title ?? study.name, csv.summary),
  );
}

/** Opens the stored results of a study. */
export function readResults(study: AnyStudy, out: string): Results {
  const folder = join(out, study.name);
  if (!hasResults(folder)) {
    const command = study.paper ? `\`deno task exp:${study.name}\`` : "the study";
    throw new InputError(`There are no results in ${folder}: run ${command} first`);
  }
  const manifest = readManifest(folder);
  const csv = Object.fromEntries(
    TABLES.map((name) => [name, readStored(join(folder, `${name}.csv`), parseCsv)]),
  ) as CsvTables;
  // Version 1 could not change a parameter, so those that it does not name are the profile's.
  const parameters = manifest.grid ??
    { ...study.parameters, ...study.profiles?.[manifest.profile] };
  return resultsOf(study, {
    folder,
    manifest,
    csv,
    tables: new Tables(tracesFrom(csv), parameters),
  });
}
