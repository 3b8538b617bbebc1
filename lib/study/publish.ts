import { join } from "node:path";
import { formatCsv } from "../base/csv.ts";
import { discard, makeFolder, writeAllOrNone } from "../base/files.ts";
import { VERSION } from "../base/version.ts";
import { BOUND_COLUMNS, type Claim, CLAIM_COLUMNS, evaluate } from "./claims.ts";
import { type Manifest, provenanceOf, readManifest, RESULTS_FORMAT } from "./manifest.ts";
import { type Rows, valueNames, WALL_TIME } from "./measured.ts";
import { blaming } from "./origin.ts";
import { writePage } from "./page.ts";
import type { Plan } from "./plan.ts";
import { writeReport } from "./report.ts";
import { type Results, resultsOf } from "./results.ts";
import { readStudy, reportedIn } from "./stored.ts";
import type { AnyStudy } from "./study.ts";
import { type Point, storedTables, Tables } from "./tables.ts";
import { drawingsOf, summaryOf } from "./views.ts";

/** A paper's claims are about its own parameters. */
export function claimsOf(
  { claims = [], paper }: AnyStudy,
  { set = {} }: Pick<Manifest, "set">,
): Claim[] {
  return paper && Object.keys(set).length > 0 ? [] : claims;
}

/** A run that keeps no `seconds` of its own gets its wall time. */
function pointsOf(rows: Rows): Point[] {
  const seconds = rows.at(-1)![WALL_TIME];
  return rows.map(({ [WALL_TIME]: _, ...row }) => ({ seconds, ...row }) as Point);
}

/** The figures that an earlier run drew, and that would now show other data than the tables. */
function staleFigures(folder: string, { figures }: Manifest): string[] {
  try {
    const earlier = readManifest(folder).figures ?? [];
    return [...Deno.readDirSync(folder)].map(({ name }) => name)
      .filter((file) => earlier.some((name) => file === `${name}.svg` && !figures!.includes(name)));
  } catch {
    return [];
  }
}

/** Writes every file of a finished study. If any cannot be made, the previous ones all stay. */
export function publish(
  { study, entries, out, profile, seed, set, code, parameters }: Plan,
): Results {
  const folder = join(out, study.name), values = valueNames(entries[0].rows!);
  const tables = new Tables(
    entries.map(({ run: { id, labels }, rows }) => ({ id, labels, points: pointsOf(rows!) })),
    parameters,
  );
  const manifest: Manifest = {
    ...RESULTS_FORMAT,
    study: study.name,
    profile,
    seed,
    set,
    code: { release: VERSION, hash: code.files, streams: code.streams },
    reused: entries.filter(({ older }) => older).length,
    ...provenanceOf(study),
    values,
    figures: Object.keys(drawingsOf(study, tables, { values })),
    grid: parameters,
    parameters: entries.filter(({ run }) => run.instance === 0).map(({ run }) => run.condition),
  };
  const claims = claimsOf(study, manifest).map((claim) =>
    blaming(study, `in the claim ${claim.id}`, () => evaluate(claim, tables))
  );
  const plain = { ...storedTables(tables), summary: summaryOf(study, tables, values) };
  const csv = { ...plain, claims: claims.map(({ row }) => row) };
  const results = resultsOf(study, { folder, manifest, tables, csv });
  const files = [
    ...Object.entries(plain).map(([name, rows]) => [`${name}.csv`, formatCsv(rows)]),
    ["claims.csv", formatCsv(csv.claims, CLAIM_COLUMNS)],
    ["bounds.csv", formatCsv(claims.flatMap(({ bounds }) => bounds), BOUND_COLUMNS)],
    ...Object.entries(results.figures).map(([name, { svg }]) => [`${name}.svg`, svg]),
    ["manifest.json", `${JSON.stringify(manifest, null, 2)}\n`],
  ];
  const stale = staleFigures(folder, manifest);
  makeFolder(folder);
  writeAllOrNone(files.map(([name, content]) => [join(folder, name), content]));
  for (const name of stale) discard(join(folder, name));
  const reported = reportedIn(out);
  writeReport(out, reported);
  const shared = writePage(out, reported);
  // A paper's studies tell one story. Any other may be sent on by itself.
  results.page = study.paper ? shared : writePage(folder, [readStudy(out, study.name)]);
  return results;
}
