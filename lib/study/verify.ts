import { stream } from "../base/random.ts";
import { STREAM_VERSION } from "../base/version.ts";
import { evaluate } from "./claims.ts";
import { execute } from "./execute.ts";
import { type Rows, WALL_TIME } from "./measured.ts";
import { claimsOf } from "./publish.ts";
import type { Results } from "./results.ts";
import { type Run, runsOf } from "./runs.ts";
import type { AnyStudy } from "./study.ts";
import { checksumOf, type Point } from "./tables.ts";
import { redrawnResults } from "./views.ts";

/** The budget in seconds for a study's sample of runs, beyond one run of each sampler or method. */
const SAMPLE_SECONDS = 3;
const MOST_KINDS = 40;
const MOST_LISTED = 20;

/** Rebuilds the runs of version 1 results, which did not come from a study's `measure`. */
export type Replay = (results: Results) => { study: AnyStudy; runs: Run[] };

/** A deterministic sample: the cheapest run of each kind, then random ones within the budget. */
function sampleOf(runs: Run[], cost: (run: Run) => number): Run[] {
  const random = stream("verify");
  const draws = new Map(runs.map((run) => [run, random.uniform()]));
  const shuffled = runs.toSorted((a, b) => draws.get(a)! - draws.get(b)!);
  const kindOf = ({ labels }: Run): string =>
    Object.values(labels).filter((cell) => typeof cell === "string").join();
  const ofEachKind = [...Map.groupBy(shuffled, kindOf).values()].slice(0, MOST_KINDS)
    .map((kind) => kind.reduce((cheapest, run) => cost(run) < cost(cheapest) ? run : cheapest));
  let spent = ofEachKind.reduce((sum, run) => sum + cost(run), 0);
  return [
    ...ofEachKind,
    ...shuffled.filter((run) => !ofEachKind.includes(run) && (spent += cost(run)) < SAMPLE_SECONDS),
  ];
}

function firstDifference(stored: Point[], computed: Rows): string | undefined {
  if (stored.length !== computed.length) {
    return `has ${stored.length} rows, and recomputing gives ${computed.length}`;
  }
  for (const [row, values] of computed.entries()) {
    for (const column of new Set([...Object.keys(values), ...Object.keys(stored[row])])) {
      const [before, now] = [stored[row][column], values[column]];
      if (before === now || column === "seconds" || column === WALL_TIME) continue;
      return `step ${values.step}, column ${column}: stored ${before}, recomputed ${now}`;
    }
  }
}

function summarizeRuns([first, ...others]: string[], state: string): string[] {
  if (first === undefined) return [];
  return [`run ${first} ${others.length > 0 ? `and ${others.length} more are` : "is"} ${state}`];
}

function claimDifferences(study: AnyStudy, { manifest, tables, claims }: Results): string[] {
  return claimsOf(study, manifest).flatMap((claim) => {
    const { row: now } = evaluate(claim, tables);
    const before = claims.find((row) => String(row.claim) === String(claim.id));
    return (claim.timed ? ["verdict"] : ["verdict", "measured"])
      .filter((column) => now[column] !== (before?.[column] ?? ""))
      .map((column) =>
        `claim ${claim.id}, column ${column}: stored ${before?.[column]}, now ${now[column]}`
      );
  });
}

export interface Verification {
  recomputed: number;
  total: number;
  differences: string[];
  /**
   * The number of claims that were evaluated again. It is 0 for version 1, whose rules differed.
   */
  claims: number;
}

/** Recomputes stored runs, compares them exactly, and evaluates the claims again. */
export async function verifyStudy(
  given: AnyStudy,
  options: { out: string; all?: boolean; jobs?: number; signal?: AbortSignal; replay: Replay },
): Promise<Verification> {
  const results = redrawnResults(given, options.out), { manifest, tables } = results;
  const { study, runs: planned } = manifest.grid
    ? { study: given, runs: runsOf(given, manifest.grid) }
    : options.replay(results);
  const stored = new Map(tables.traces.map(({ id, points }) => [id, points]));
  const ids = new Set(planned.map(({ id }) => id));
  const failed = new Set(manifest.failed?.map(({ run }) => run));
  const { streams = 1 } = manifest.code, foreign = [...stored.keys()].filter((id) => !ids.has(id));
  // An earlier release may have planned other runs, and then nothing is missing from its folder.
  const differences = streams !== STREAM_VERSION && foreign.length > 0
    ? summarizeRuns(foreign, "not in the study as this release plans it, so cannot be repeated")
    : [
      ...summarizeRuns([...ids].filter((id) => !stored.has(id) && !failed.has(id)), "missing"),
      ...summarizeRuns(foreign, "not in the study"),
    ];
  const edited = new Set(
    results.runs.filter(({ run, checksum }) => checksumOf(stored.get(String(run))!) !== checksum)
      .map(({ run }) => String(run)),
  );
  // Runs that stop at a time limit cannot be repeated, so only their checksums are compared.
  const repeatable = planned.filter(({ id, condition }) =>
    stored.has(id) && !study.timed?.(condition)
  );
  const cost = (run: Run): number =>
    study.cost ? run.cost : stored.get(run.id)!.at(-1)?.seconds ?? 0;
  const sampled = new Set(options.all ? repeatable : sampleOf(repeatable, cost));
  const runs = repeatable.filter((run) => sampled.has(run) || edited.has(run.id));
  await execute(study, {
    ...options,
    runs,
    seed: manifest.seed,
    onRun({ rows }, index): void {
      const { id } = runs[index], difference = firstDifference(stored.get(id)!, rows!);
      if (!difference) return;
      differences.push(`run ${id} ${difference}`);
      edited.delete(id);
    },
  });
  for (const id of edited) differences.push(`run ${id} does not match its checksum in runs.csv`);
  const unlisted = differences.splice(MOST_LISTED).length;
  if (unlisted > 0) differences.push(`and ${unlisted} more differences`);
  if (differences.length > 0 && streams !== STREAM_VERSION) {
    differences.unshift(
      `its random streams are version ${streams}, and this release has ${STREAM_VERSION}`,
    );
  }
  const isJudged = differences.length === 0 && manifest.version > 1;
  return {
    recomputed: runs.length,
    total: planned.length,
    differences: isJudged ? claimDifferences(study, results) : differences,
    claims: isJudged ? claimsOf(study, manifest).length : 0,
  };
}
