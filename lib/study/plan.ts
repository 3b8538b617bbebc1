// Lists a study's runs and looks each up in the cache. Nothing here writes to the disk.
import { join } from "node:path";
import { STREAM_VERSION } from "../base/version.ts";
import { cachePath, type CodeVersion, listCache, readCached } from "./cache.ts";
import type { Outcome } from "./execute.ts";
import { changedInput } from "./inputs.ts";
import { belongsToAnother } from "./manifest.ts";
import { exportOf, scriptOf } from "./origin.ts";
import { type Parameters, parametersOf } from "./parameters.ts";
import { keyOf, type Run, runsOf } from "./runs.ts";
import { declaredExport, editedFile, hashOfFiles, hasOtherMeasure } from "./source_files.ts";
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
  keepGoing?: boolean;
}

export interface PlannedRun extends Outcome {
  run: Run;
  /** The run's cache file for the current version of the code. */
  path: string;
  /**
   * Why the cached result may be stale: the study's files, the random streams or a model file have
   * changed, or no module exports the study. `reuse` overlooks the first and the last.
   */
  staleBecause?: "files" | "streams" | "inputs" | "unexported";
}

export interface Plan extends Request {
  study: AnyStudy;
  out: string;
  cache: string;
  code: CodeVersion;
  parameters: Parameters;
  /**
   * Whether a module exports the study, so that the source files determine it. A study that is made
   * in a loop or a function may also depend on variables that the cache cannot see.
   */
  isExported: boolean;
  /** A file that was edited after the study had been loaded from it. */
  edited?: string;
  /** The runs of the study, or of its shard. */
  entries: PlannedRun[];
}

/** One shard's runs. Each run, the most expensive first, goes to the shard with the least load. */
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

/** Only an unmodified study writes into results/ itself. Others go to a subfolder. */
function defaultFolder(study: AnyStudy, { set, profile }: Request): string {
  if (Object.keys(set).length > 0 || belongsToAnother(join("results", study.name), study)) {
    return join("results", "custom");
  }
  return profile === "smoke" ? join("results", "smoke") : "results";
}

function latest(paths: string[]): string {
  const time = (path: string): number => Number(Deno.statSync(path).mtime);
  return paths.toSorted((a, b) => time(b) - time(a))[0];
}

export async function planStudy(study: AnyStudy, request: Request): Promise<Plan> {
  const { seed, shard, fresh, reuse } = request;
  const parameters = parametersOf(study, request);
  const runs = runsOf(study, parameters);
  const edited = editedFile(study);
  const exportName = edited || hasOtherMeasure(study)
    ? undefined
    : (await exportOf(study))?.name ?? declaredExport(study);
  const isExported = exportName !== undefined;
  const code = { files: hashOfFiles(study, exportName), streams: STREAM_VERSION };
  // The default folders share a cache, so a study with overrides can reuse the original's runs.
  const cache = join(request.out ?? "results", ".cache", study.name);
  const kept = listCache(cache);
  const entries = (shard ? shardOf(runs, shard) : runs).map((run): PlannedRun => {
    const key = keyOf(run, seed), path = cachePath(cache, key, code);
    const codes = fresh ? [] : kept.get(key) ?? [];
    const usable = codes.filter(({ streams }) => streams === code.streams);
    if (usable.length === 0) {
      return { run, path, staleBecause: codes.length > 0 ? "streams" : undefined };
    }
    const isCurrent = usable.some(({ files }) => files === code.files);
    const staleBecause = !isExported ? "unexported" : isCurrent ? undefined : "files";
    if (staleBecause && !reuse) return { run, path, staleBecause };
    const others = usable.map((other) => cachePath(cache, key, other));
    const cached = readCached(isCurrent ? path : latest(others));
    return changedInput(cached?.inputs, scriptOf(study))
      ? { run, path, staleBecause: "inputs" }
      : { run, path, staleBecause, ...cached };
  });
  const out = request.out ?? defaultFolder(study, request);
  return { ...request, study, out, cache, code, parameters, isExported, edited, entries };
}

export function costOf(entries: { run: Run }[]): number {
  return entries.reduce((sum, { run }) => sum + run.cost, 0);
}
