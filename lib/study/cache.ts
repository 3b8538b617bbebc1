import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { makeFolder, requireWritable, writeWhole } from "../base/files.ts";
import { hash } from "../base/hash.ts";
import { seal, unseal } from "../base/sealed.ts";
import type { AnyStudy, Point, Run } from "./study.ts";

const RUN_FORMAT = { format: "rrr-run", version: 1 };

/** The folders of lib/ whose code can change what a run gives. */
const SAMPLER_CODE = [
  "base",
  "models",
  "samplers",
  "kernels",
  "chains",
  "exact",
  "solve",
  "stats",
  "study",
];

/** A hash of all the code that a study's runs depend on. */
export function codeVersion({ method }: AnyStudy): string {
  const sources = SAMPLER_CODE.flatMap((name) => {
    const folder = fileURLToPath(new URL(`../${name}`, import.meta.url));
    const files = [...Deno.readDirSync(folder)].filter(({ isFile }) => isFile).map((file) =>
      file.name
    );
    return files.sort().map((file) => Deno.readTextFileSync(join(folder, file)));
  });
  return hash(sources, Deno.readTextFileSync(new URL(method.module))).slice(0, 16);
}

export function cacheFolder(out: string, study: string): string {
  return join(out, ".cache", study);
}

/** The file of a run. Its name changes with the parameters, the seed or the code. */
export function cachePath(folder: string, key: { run: Run; seed: number; code: string }): string {
  return join(folder, `${hash(key.run.parameters, key.seed, key.code).slice(0, 32)}.json`);
}

/** Creates the folder, hidden from git wherever it lies, and fails now if it cannot be written. */
export function prepareCache(folder: string): void {
  makeFolder(folder);
  writeWhole(join(folder, "..", ".gitignore"), "*\n");
  requireWritable(join(folder, "probe"));
}

/** A finished run, or undefined if its file is missing or damaged. */
export function readCached(path: string): Point[] | undefined {
  try {
    return unseal<Point[]>(RUN_FORMAT, {
      text: Deno.readTextFileSync(path),
      action: "read the cache",
    });
  } catch {
    return undefined;
  }
}

export function writeCached(path: string, points: Point[]): void {
  writeWhole(path, seal(RUN_FORMAT, points));
}
