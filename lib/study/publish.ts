// Writes a finished study's folder: its tables, figures and manifest, and the report and page.
import { join } from "node:path";
import { formatCsv } from "../base/csv.ts";
import { InputError } from "../base/errors.ts";
import { discard, makeFolder, writeAllOrNone } from "../base/files.ts";
import { VERSION } from "../base/version.ts";
import { BOUND_COLUMNS, type Claim, CLAIM_COLUMNS, evaluate } from "./claims.ts";
import { type Manifest, provenanceOf, readManifest, RESULTS_FORMAT } from "./manifest.ts";
import { type Rows, valueNames, WALL_TIME } from "./measured.ts";
import { callUserCode } from "./origin.ts";
import { writePage } from "./page.ts";
import type { Plan } from "./plan.ts";
import { writeReport } from "./report.ts";
import { type Results, resultsOf } from "./results.ts";
import { conditionIdOf } from "./runs.ts";
import { readStudy, reportedIn } from "./stored.ts";
import type { AnyStudy } from "./study.ts";
import { type Point, storedTables, Tables } from "./tables.ts";
import { lazyFiguresOf, summaryOf } from "./views.ts";
import { runProblemsOf } from "./warnings.ts";

/** The claims to evaluate: none if a run failed, or if a paper's parameters were overridden. */
export function claimsOf(
  { claims = [], paper }: AnyStudy,
  { set = {}, failed }: Pick<Manifest, "set" | "failed">,
): Claim[] {
  return failed || paper && Object.keys(set).length > 0 ? [] : claims;
}

/** A run that does not measure `seconds` itself gets its wall time in that column. */
function pointsOf(rows: Rows): Point[] {
  const seconds = rows.at(-1)![WALL_TIME];
  return rows.map(({ [WALL_TIME]: _, ...row }) => ({ seconds, ...row }) as Point);
}

/**
 * The figures of an earlier run that are not drawn again, and would disagree with the new tables.
 */
function staleFigures(folder: string, { figures }: Manifest): string[] {
  try {
    const earlier = readManifest(folder).figures ?? [];
    return [...Deno.readDirSync(folder)].map(({ name }) => name)
      .filter((file) => earlier.some((name) => file === `${name}.svg` && !figures!.includes(name)));
  } catch {
    return [];
  }
}

function tablesOf({ entries, parameters }: Plan): Tables {
  const isSampled = entries.some(({ converged }) => converged !== undefined);
  const traces = entries.filter(({ rows }) => rows).map(({ run, rows, converged = true }) => ({
    ...{ id: run.id, labels: run.labels, points: pointsOf(rows!), combinations: run.combinations },
    ...isSampled && { converged },
  }));
  return new Tables(traces, parameters);
}

/** Falls back to the default summary and figures if the study's own throw because runs failed. */
function withWorkingViews(study: AnyStudy, tables: Tables, values: string[]): AnyStudy {
  try {
    summaryOf(study, tables, values);
    for (const draw of Object.values(lazyFiguresOf(study, tables, { values }))) draw();
    return study;
  } catch {
    return { ...study, summary: undefined, figures: undefined };
  }
}

/** Writes every file of a finished study. If any cannot be made, the previous ones all stay. */
export function publish(plan: Plan): Results {
  const { study, entries, out, profile, seed, set, code, parameters } = plan;
  const finished = entries.find(({ rows }) => rows);
  if (!finished) throw new InputError(`Every run failed. The first: ${entries[0].failure}`);
  const folder = join(out, study.name), values = valueNames(finished.rows!);
  const tables = tablesOf(plan), problems = runProblemsOf(entries);
  const views = problems.failed ? withWorkingViews(study, tables, values) : study;
  const lazyFigures = lazyFiguresOf(views, tables, { values });
  const conditions = entries.map(({ run }) => run).filter(({ instance }) => instance === 0);
  const manifest: Manifest = {
    ...RESULTS_FORMAT,
    study: study.name,
    profile,
    seed,
    set,
    code: { release: VERSION, hash: code.files, streams: code.streams },
    reused: entries.filter(({ rows, staleBecause }) => rows && staleBecause).length,
    ...provenanceOf(study),
    ...problems,
    values,
    figures: Object.keys(lazyFigures),
    grid: parameters,
    parameters: conditions.map(({ condition }) => condition),
    combinations: Object.fromEntries(
      conditions.map(({ id, combinations }) => [conditionIdOf(id), combinations!]),
    ),
  };
  const judged = claimsOf(study, manifest).map((claim) =>
    callUserCode(study, `in the claim ${claim.id}`, () => evaluate(claim, tables))
  );
  const plain = { ...storedTables(tables), summary: summaryOf(views, tables, values) };
  const claims = judged.map(({ row }) => row), bounds = judged.flatMap(({ bounds }) => bounds);
  const results = resultsOf({ folder, manifest, tables, ...plain, claims, bounds }, lazyFigures);
  const files = [
    ...Object.entries(plain).map(([name, rows]) => [`${name}.csv`, formatCsv(rows)]),
    ["claims.csv", formatCsv(claims, CLAIM_COLUMNS)],
    ["bounds.csv", formatCsv(bounds, BOUND_COLUMNS)],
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
  // A paper's studies share one page. Any other study also gets its own, to be shared alone.
  results.page = study.paper ? shared : writePage(folder, [readStudy(out, study.name)]);
  return results;
}
