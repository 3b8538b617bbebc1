// The cache of finished runs. Each is a file named after the run's key, the hash of the study's
// source files and the version of the random streams.
import { join } from "node:path";
import { makeFolder, requireWritable, writeQuickly, writeWhole } from "../base/files.ts";
import { seal, unseal } from "../base/sealed.ts";
import type { Inputs } from "./inputs.ts";
import { type Rows, WALL_TIME } from "./measured.ts";

const RUN_FORMAT = { format: "rrr-run", version: 2 };
/** A shorter run is written without fsync. If a power cut damages it, its checksum shows that. */
const FSYNC_FROM_SECONDS = 0.1;

/** The cached result of a run. Version 1 kept only the rows. */
export interface CachedRun {
  rows: Rows;
  /** Whether every call of `sample` and `scan` converged. Absent if there was none. */
  converged?: boolean;
  /** The advice and warnings of those calls. */
  advice?: string[];
  inputs?: Inputs;
}

/** Identifies the version of the code that computed a run. */
export interface CodeVersion {
  /** A hash of the study's own files. */
  files: string;
  /** The version of the random streams. */
  streams: number;
}

export function cachePath(folder: string, key: string, { files, streams }: CodeVersion): string {
  return join(folder, `${key}_${files}_${streams}.json`);
}

/** For each run's key, the code versions for which the cache has a result. */
export function listCache(folder: string): Map<string, CodeVersion[]> {
  const kept = new Map<string, CodeVersion[]>();
  try {
    for (const { name } of Deno.readDirSync(folder)) {
      const [, key, files, streams] = name.match(/^(\w+)_(\w+)_(\d+)\.json$/) ?? [];
      if (key) kept.set(key, [...kept.get(key) ?? [], { files, streams: Number(streams) }]);
    }
  } catch {
    // Nothing has run yet. Any problem with the folder is reported by `prepareCache`.
  }
  return kept;
}

/** Creates the cache folder with a .gitignore, and fails early if it cannot be written. */
export function prepareCache(folder: string): void {
  makeFolder(folder);
  writeQuickly(join(folder, "..", ".gitignore"), "*\n");
  requireWritable(join(folder, "probe"));
}

/** A finished run, or undefined if its file is missing or damaged. */
export function readCached(path: string): CachedRun | undefined {
  try {
    const text = Deno.readTextFileSync(path);
    const content = unseal<CachedRun | Rows>(RUN_FORMAT, { text, action: "read the cache" });
    return Array.isArray(content) ? { rows: content } : content;
  } catch {
    return undefined;
  }
}

export function writeCached(path: string, finished: CachedRun): void {
  const write = finished.rows.at(-1)![WALL_TIME] < FSYNC_FROM_SECONDS ? writeQuickly : writeWhole;
  write(path, seal(RUN_FORMAT, finished));
}
