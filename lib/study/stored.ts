// Reads the studies in a results folder, without their code, for the report and the page.
import { join } from "node:path";
import { parseCsv, type Row } from "../base/csv.ts";
import { exists } from "../base/files.ts";
import { type Manifest, readManifest, readStored } from "./manifest.ts";
import { describe } from "./parameters.ts";

export interface StoredStudy {
  name: string;
  folder: string;
  manifest: Manifest;
  claims: Row[];
  bounds: Row[];
}

/** The paper whose method this program implements. */
export const RRR_PAPER = "Baldassi (2017)";

export const VERDICT_RULE =
  "A claim is a set of bounds on measured values. A bound holds or fails only by more than two standard errors " +
  "over instances, and a claim is reproduced only if all its bounds hold.";
export const TIMING_CAVEAT =
  "rest on wall-clock times, so they depend on the implementation and the machine.";

const byId = (a: unknown, b: unknown): number =>
  String(a).localeCompare(String(b), "en", { numeric: true });

export function readStudy(out: string, name: string): StoredStudy {
  const folder = join(out, name), manifest = readManifest(folder);
  const [claims, bounds] = ["claims.csv", "bounds.csv"].map((file) =>
    manifest.version === 1 ? [] : readStored(join(folder, file), parseCsv)
  );
  return { name, folder, manifest, claims, bounds };
}

/** The figures that a study's folder holds. Version 1 did not list them. */
export function figureNames(folder: string, { figures }: Manifest): string[] {
  const names = figures ??
    [...Deno.readDirSync(folder)].flatMap(({ name }) => /^(.*)\.svg$/.exec(name)?.[1] ?? []).sort();
  return names.filter((name) => exists(join(folder, `${name}.svg`)));
}

const sortKeyOf = ({ name, claims }: StoredStudy): unknown =>
  claims[claims.length >> 1]?.claim ?? name;

/**
 * The studies to report, ordered by their claims. If the folder has studies of a paper, the others
 * are left out.
 */
export function reportedIn(out: string): StoredStudy[] {
  const found = [...Deno.readDirSync(out)].flatMap(({ name }) => {
    try {
      return [readStudy(out, name)];
    } catch {
      // Skip files and folders that are not a study's results.
      return [];
    }
  });
  const hasPaper = found.some(({ manifest }) => manifest.paper);
  return found.filter(({ manifest }) => !hasPaper || manifest.paper || manifest.version === 1)
    .sort((a, b) => byId(sortKeyOf(a), sortKeyOf(b)) || byId(a.name, b.name));
}

/** Every claim and question, in order. */
export function claimsIn(studies: StoredStudy[]): { claim: Row; study: StoredStudy }[] {
  return studies.flatMap((study) => study.claims.map((claim) => ({ claim, study })))
    .sort((a, b) => byId(a.claim.claim, b.claim.claim));
}

/** For each paper, its claims, and a sentence that counts their verdicts. */
export function talliesOf(
  studies: StoredStudy[],
): { tally: string; entries: ReturnType<typeof claimsIn> }[] {
  const judged = claimsIn(studies).filter(({ claim }) => claim.source === "paper");
  return [...Map.groupBy(judged, ({ study }) => study.manifest.paper ?? "the paper")]
    .map(([paper, entries]) => {
      const counts = [...Map.groupBy(entries, ({ claim }) => claim.verdict)]
        .map(([verdict, { length }]) => `${length} ${verdict}`);
      return { tally: `Of ${entries.length} claims in ${paper}: ${counts.join(", ")}.`, entries };
    });
}

export function boundsOf({ bounds }: StoredStudy, claim: Row, isBeside: boolean): Row[] {
  return bounds.filter((row) => row.claim === claim.claim && Boolean(row.beside) === isBeside);
}

/** How a study was run, in a few sentences. */
export function settingsOf(
  { version, profile, seed, cpu, grid = {}, set = {}, paper }: Manifest,
): string {
  const changed = Object.keys(set).length > 0
    ? ` Changed: ${describe(set)}${paper ? ", so there are no verdicts on the paper" : ""}.`
    : "";
  return `Profile ${profile}, seed ${seed}, on ${cpu}. ` +
    (version === 1
      ? "An earlier release wrote it: its verdicts are in its claims.csv, and running it again brings them here."
      : `Parameters: ${describe(grid)}.${changed}`);
}

/** Whether a file exists and lacks the mark with which our generated files begin. */
export function isUserFile(path: string, mark: string): boolean {
  try {
    return !Deno.readTextFileSync(path).startsWith(mark);
  } catch {
    return exists(path);
  }
}
