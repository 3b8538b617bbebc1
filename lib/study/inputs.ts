// The model files that a run has read. When one of them changes, the run is out of date.
import { closeSync } from "node:fs";
import { isAbsolute } from "node:path";
import { newDigest, openFile, piecesOf, readerOf } from "../base/file_pieces.ts";
import { exists } from "../base/files.ts";
import { hash } from "../base/hash.ts";

/** By path, a hash of the file's content. */
export type Inputs = Record<string, string>;

/** The coarsest resolution of file times. A younger file can change and keep its time stamp. */
const COARSEST_TIME_MS = 2000;

const known = new Map<string, { stamp: string; content: string }>();

function hashOfContent(path: string, size: number): string {
  const digest = newDigest(), file = openFile(path, "r");
  try {
    for (const piece of piecesOf(readerOf(file), 0, size)) digest.update(piece);
  } finally {
    closeSync(file);
  }
  return digest.digest("hex");
}

/** A hash of the file. Undefined if it is missing, or is a pipe, which can be read only once. */
export function fileHash(path: string): string | undefined {
  try {
    const { isFile, size, mtime, ctime, ino } = Deno.statSync(path);
    if (!isFile) return;
    const changed = Math.max(Number(mtime), Number(ctime)), stamp = String([size, changed, ino]);
    if (known.get(path)?.stamp === stamp) return known.get(path)!.content;
    const content = hashOfContent(path, size);
    if (Date.now() - changed > COARSEST_TIME_MS) known.set(path, { stamp, content });
    return content;
  } catch {
    return undefined;
  }
}

/**
 * Hashes a file's content, and for an absolute path also the script's location. Such a path may be
 * derived from that location, and in a copied folder the cached path would name the original file.
 */
function fingerprintOf(
  path: string,
  content: string | undefined,
  script: string | undefined,
): string {
  return hash(content ?? "", isAbsolute(path) && script?.replace(/[?#].*/, "") || "").slice(0, 16);
}

/**
 * The fingerprints to cache with a run. A file that is already gone was temporary, and is skipped.
 */
export function inputsOf(contents: Map<string, string>, script: string | undefined): Inputs {
  return Object.fromEntries(
    [...contents].filter(([path]) => exists(path))
      .map(([path, content]) => [path, fingerprintOf(path, content, script)]),
  );
}

/** The first of the files that has changed since it was fingerprinted. */
export function changedInput(inputs: Inputs = {}, script: string | undefined): string | undefined {
  return Object.keys(inputs).find((path) =>
    inputs[path] !== fingerprintOf(path, fileHash(path), script)
  );
}
