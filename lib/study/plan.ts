import { cacheFolder, cachePath, codeVersion, readCached } from "./cache.ts";
import type { AnyStudy, Point, Profile, Run } from "./study.ts";

export interface Shard {
  index: number;
  count: number;
}

export interface StudyOptions {
  profile: Profile;
  /** The folder that holds a folder per study. */
  out: string;
  seed: number;
  shard?: Shard;
}

export interface Plan {
  code: string;
  folder: string;
  /** The runs of the study, or of its shard, each with its cache file and what that holds. */
  entries: { run: Run; path: string; points?: Point[] }[];
}

/** One shard's runs. Each run, costliest first, goes to the shard that has least so far. */
export function shardOf(runs: Run[], { index, count }: Shard): Run[] {
  const loads = new Array<number>(Math.min(count, runs.length)).fill(0);
  const mine = new Set<Run>();
  for (const run of runs.toSorted((a, b) => b.cost - a.cost)) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] += run.cost;
    if (lightest === index) mine.add(run);
  }
  return runs.filter((run) => mine.has(run));
}

/** What there is to do, and what is done. It writes nothing. */
export function planStudy(study: AnyStudy, { profile, out, seed, shard }: StudyOptions): Plan {
  const all = study.runs(profile);
  const code = codeVersion(study);
  const folder = cacheFolder(out, study.name);
  const entries = (shard ? shardOf(all, shard) : all).map((run) => {
    const path = cachePath(folder, { run, seed, code });
    return { run, path, points: readCached(path) };
  });
  return { code, folder, entries };
}

export function costOf(entries: { run: Run }[]): number {
  return entries.reduce((sum, { run }) => sum + run.cost, 0);
}
