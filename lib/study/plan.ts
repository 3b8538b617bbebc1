// What there is to do, and what is done. Nothing here writes.
import { join } from "node:path";
import { duration } from "../base/progress.ts";
import { STREAM_VERSION } from "../base/version.ts";
import { cachePath, type Code, listCache, readCached } from "./cache.ts";
import { belongsToAnother } from "./manifest.ts";
import { type Rows, WALL_TIME } from "./measured.ts";
import { hashOfFiles, scriptOf } from "./origin.ts";
import { type Parameters, parametersOf } from "./parameters.ts";
import { keyOf, type Run, runsOf } from "./runs.ts";
import type { AnyStudy } from "./study.ts";

export interface Shard {
  index: number;
  count: number;
}

export interface Request {
  profile: string;
  set: Parameters;
  seed: number;
  /** The folder that holds a folder per study. */
  out?: string;
  shard?: Shard;
  fresh?: boolean;
  reuse?: boolean;
}

export interface Entry {
  run: Run;
  /** Where it is kept when today's code computes it. */
  path: string;
  /** The file of the same run from before the study's files changed, the latest if several. */
  older?: string;
  /** Whether it was computed with other random streams. */
  isOutdated?: boolean;
  rows?: Rows;
}

export interface Plan extends Request {
  study: AnyStudy;
  out: string;
  cache: string;
  code: Code;
  parameters: Parameters;
  /** The runs of the study, or of its shard. */
  entries: Entry[];
}

/** One shard's runs. Each run, costliest first, goes to the shard that has least so far. */
export function shardOf(runs: Run[], { index, count }: Shard): Run[] {
  const loads = new Float64Array(Math.min(count, runs.length));
  const mine = new Set<Run>();
  for (const run of runs.toSorted((a, b) => b.cost - a.cost)) {
    let lightest = 0;
    for (let shard = 1; shard < loads.length; shard++) {
      if (loads[shard] < loads[lightest]) lightest = shard;
    }
    loads[lightest] += run.cost;
    if (lightest === index) mine.add(run);
  }
  return runs.filter((run) => mine.has(run));
}

/** Only the study as its script defines it replaces what is in results/. */
function defaultFolder(study: AnyStudy, { set, profile }: Request): string {
  if (Object.keys(set).length > 0 || belongsToAnother(join("results", study.name), study)) {
    return join("results", "custom");
  }
  return profile === "smoke" ? join("results", "smoke") : "results";
}

function latest(paths: string[]): string | undefined {
  const time = (path: string): number => Number(Deno.statSync(path).mtime);
  return paths.toSorted((a, b) => time(b) - time(a))[0];
}

export async function planStudy(study: AnyStudy, request: Request): Promise<Plan> {
  const { seed, shard, fresh, reuse } = request;
  const parameters = parametersOf(study, request);
  const runs = runsOf(study, parameters);
  const code = { files: await hashOfFiles(study), streams: STREAM_VERSION };
  // The default folders share a cache, so that a changed study starts from the unchanged one's runs.
  const cache = join(request.out ?? "results", ".cache", study.name);
  const kept = listCache(cache);
  const entries = (shard ? shardOf(runs, shard) : runs).map((run): Entry => {
    const key = keyOf(run, seed), path = cachePath(cache, key, code);
    const codes = fresh ? [] : kept.get(key) ?? [];
    const usable = codes.filter(({ streams }) => streams === code.streams);
    if (usable.some(({ files }) => files === code.files)) {
      return { run, path, rows: readCached(path) };
    }
    const older = latest(usable.map((other) => cachePath(cache, key, other)));
    const rows = reuse && older ? readCached(older) : undefined;
    return { run, path, older, rows, isOutdated: !older && codes.length > 0 };
  });
  const out = request.out ?? defaultFolder(study, request);
  return { ...request, study, out, cache, code, parameters, entries };
}

export function costOf(entries: { run: Run }[]): number {
  return entries.reduce((sum, { run }) => sum + run.cost, 0);
}

/** How much is done, about how long the rest will take, and why any finished runs do not count. */
export function statusOf(
  { study, profile, entries }: Plan,
  { jobs = navigator.hardwareConcurrency, reuse }: { jobs?: number; reuse: string },
): string[] {
  const done = entries.filter(({ rows }) => rows), missing = entries.filter(({ rows }) => !rows);
  const spent = done.reduce((sum, { rows }) => sum + rows!.at(-1)![WALL_TIME], 0);
  const seconds = costOf(missing) * (study.cost ? 1 : spent / done.length) / jobs;
  const left = missing.length === 0
    ? ", nothing left"
    : Number.isNaN(seconds)
    ? ""
    : `, about ${duration(seconds)} left on ${jobs} thread${jobs > 1 ? "s" : ""}`;
  const edited = missing.filter(({ older }) => older).length;
  const outdated = missing.filter(({ isOutdated }) => isOutdated).length;
  const reused = done.filter(({ older }) => older).length;
  const changed = scriptOf(study)
    ? "the study's files have changed"
    : "the study's measure has changed";
  return [
    `${study.name} (${profile}): ${done.length} of ${entries.length} runs done${left}`,
    edited > 0 &&
    `  ${edited} runs are recomputed because ${changed}. The old ones are kept: ` +
      `if the edit cannot have changed them, ${reuse} accepts them.`,
    outdated > 0 &&
    `  ${outdated} runs are recomputed because this release has other random streams. The old ones are kept.`,
    reused > 0 && `  ${reused} runs are reused although ${changed}.`,
    done.length > 0 && !scriptOf(study) &&
    "  Runs are known by the text of measure. After changing something that it uses, pass fresh: true.",
  ].filter((line) => line !== false);
}
