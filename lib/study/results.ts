// A study's folder: writing it, and reading it back.
import { cpus } from "node:os";
import { join } from "node:path";
import { formatCsv, parseCsv, type Row } from "../base/csv.ts";
import { displayAs, type Table } from "../base/display.ts";
import { causeOf, InputError } from "../base/errors.ts";
import { exists, makeFolder, writeAllOrNone } from "../base/files.ts";
import { VERSION } from "../base/version.ts";
import type { Figure } from "../figures/figure.ts";
import { evaluate } from "./claims.ts";
import type { AnyStudy, Profile } from "./study.ts";
import { Tables } from "./tables.ts";

const RESULTS_FORMAT = { format: "rrr-results", version: 1 };

export interface Manifest {
  format: string;
  version: number;
  study: string;
  profile: Profile;
  seed: number;
  /** The release, and a hash of the sampler code. */
  code: { release: string; hash: string };
  deno: string;
  cpu: string;
  /** Those of each condition's first run. */
  parameters: unknown[];
}

export interface Results {
  manifest: Manifest;
  tables: Tables;
  /** The rows of runs.csv, summary.csv and claims.csv. They show themselves as tables. */
  runs: Row[];
  summary: Row[];
  claims: Row[];
  /** Draws one of the study's figures, such as "figure-4". */
  figure(name: string): Figure;
}

export function rowsTable(caption: string, rows: Row[]): Table {
  const header = [...new Set(rows.flatMap(Object.keys))];
  return { caption, header, rows: rows.map((row) => header.map((key) => String(row[key] ?? ""))) };
}

/** Writes every file of a study. If any cannot be made, the previous ones all stay. */
export function writeResults(
  study: AnyStudy,
  { tables, out, profile, seed, code }: {
    tables: Tables;
    out: string;
    profile: Profile;
    seed: number;
    code: string;
  },
): void {
  const manifest: Manifest = {
    ...RESULTS_FORMAT,
    study: study.name,
    profile,
    seed,
    code: { release: VERSION, hash: code },
    deno: Deno.version.deno,
    cpu: cpus()[0]?.model.trim() ?? "unknown",
    parameters: study.runs(profile).filter(({ labels }) => labels.instance === 0).map((
      { parameters },
    ) => parameters),
  };
  const csv = {
    ...tables.toRows(),
    summary: study.summary(tables),
    claims: study.claims.map((claim) => evaluate(claim, tables)),
  };
  const files = [
    ...Object.entries(csv).map(([name, rows]) => [`${name}.csv`, formatCsv(rows)]),
    ...Object.entries(study.figures).map(([name, draw]) => [`${name}.svg`, draw(tables).svg]),
    ["manifest.json", `${JSON.stringify(manifest, null, 2)}\n`],
  ];
  makeFolder(join(out, study.name));
  writeAllOrNone(files.map(([name, content]) => [join(out, study.name, name), content]));
}

export function hasResults(study: AnyStudy, out: string): boolean {
  return exists(join(out, study.name, "manifest.json"));
}

/** Opens the stored results of a study. */
export function readResults(study: AnyStudy, out: string): Results {
  const folder = join(out, study.name);
  if (!hasResults(study, out)) {
    throw new InputError(
      `There are no results in ${folder}: run \`deno task exp:${study.name}\` first`,
    );
  }
  function read<T>(name: string, parse: (text: string) => T): T {
    try {
      return parse(Deno.readTextFileSync(join(folder, name)));
    } catch (error) {
      throw new InputError(`Cannot read ${join(folder, name)}: ${causeOf(error)}`);
    }
  }
  const manifest: Manifest = read("manifest.json", JSON.parse);
  if (manifest?.format !== RESULTS_FORMAT.format || manifest.version !== RESULTS_FORMAT.version) {
    throw new InputError(
      `Cannot read ${folder} as it is ${manifest?.format} version ${manifest?.version}, ` +
        `and this release reads ${RESULTS_FORMAT.format} version ${RESULTS_FORMAT.version}`,
    );
  }
  const [runs, traces, timings, summary, claims] = [
    "runs",
    "traces",
    "timings",
    "summary",
    "claims",
  ].map((name) =>
    displayAs(read(`${name}.csv`, parseCsv), (rows) => rowsTable(`${study.name}/${name}.csv`, rows))
  );
  const tables = Tables.fromRows({ runs, traces, timings });
  const figure = (name: string): Figure => {
    if (Object.hasOwn(study.figures, name)) return study.figures[name](tables);
    throw new InputError(
      `The ${study.name} study has no ${name}: use ${Object.keys(study.figures).join(", ")}`,
    );
  };
  return displayAs(
    { manifest, tables, runs, summary, claims, figure },
    () => rowsTable(study.title, summary),
  );
}
