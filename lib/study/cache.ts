// Finished runs, a file each, named RUN_FILES_STREAMS.json.
import { join } from "node:path";
import { makeFolder, requireWritable, writeQuickly, writeWhole } from "../base/files.ts";
import { seal, unseal } from "../base/sealed.ts";
import type { Inputs } from "./inputs.ts";
import { type Rows, WALL_TIME } from "./measured.ts";

const RUN_FORMAT = { format: "rrr-run", version: 2 };
/** A shorter run is not worth a wait for the disk: after a power cut, its checksum shows the loss. */
const PRECIOUS_SECONDS = 0.1;

/** What is kept of a run. Version 1 kept only the rows. */
export interface Finished {
  rows: Rows;
  /** Whether every call of `sample` and `scan` converged. Absent if there was none. */
  converged?: boolean;
  /** What those calls advised, or warned of. */
  advice?: string[];
  inputs?: Inputs;
}

/** The code that computed a run. */
export interface Code {
  /** A hash of the study's own files. */
  files: string;
  /** The version of the random streams. */
  streams: number;
}

export function cachePath(folder: string, key: string, { files, streams }: Code): string {
  return join(folder, `${key}_${files}_${streams}.json`);
}

/** By a run's key, every code that it has been computed with. */
export function listCache(folder: string): Map<string, Code[]> {
  const kept = new Map<string, Code[]>();
  try {
    for (const { name } of Deno.readDirSync(folder)) {
      const [, key, files, streams] = name.match(/^(\w+)_(\w+)_(\d+)\.json$/) ?? [];
      if (key) kept.set(key, [...kept.get(key) ?? [], { files, streams: Number(streams) }]);
    }
  } catch {
    // Nothing has run yet. If the folder is at fault, preparing it will say how.
  }
  return kept;
}

/** Creates the folder, hidden from git wherever it lies, and fails now if it cannot be written. */
export function prepareCache(folder: string): void {
  makeFolder(folder);
  writeQuickly(join(folder, "..", ".gitignore"), "*\n");
  requireWritable(join(folder, "probe"));
}

/** A finished run, or undefined if its file is missing or damaged. */
export function readCached(path: string): Finished | undefined {
  try {
    const text = Deno.readTextFileSync(path);
    const content = unseal<Finished | Rows>(RUN_FORMAT, { text, action: "read the cache" });
    return Array.isArray(content) ? { rows: content } : content;
  } catch {
    return undefined;
  }
}

export function writeCached(path: string, finished: Finished): void {
  const write = finished.rows.at(-1)![WALL_TIME] < PRECIOUS_SECONDS ? writeQuickly : writeWhole;
  write(path, seal(RUN_FORMAT, finished));
}
