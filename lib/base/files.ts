import { basename, dirname, join } from "node:path";
import { causeOf, InputError } from "./errors.ts";

/** A hidden name beside `path` that no other process will choose. */
export function temporaryBeside(path: string): string {
  return join(dirname(path), `.${basename(path)}.${crypto.randomUUID().slice(0, 8)}.tmp`);
}

/** Deletes a file or folder, if it is there. */
export function discard(path: string): void {
  try {
    Deno.removeSync(path, { recursive: true });
  } catch {
    // Already gone, or out of reach for the same reason as the failure being reported.
  }
}

export function exists(path: string): boolean {
  return statOf(path) !== undefined;
}

type Content = string | Iterable<string | Uint8Array>;

function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** A pipe or a device cannot be replaced, only written to. */
function isStream(path: string): boolean {
  const info = statOf(path);
  return info !== undefined && !info.isFile && !info.isDirectory;
}

function writeInto(file: Deno.FsFile, content: Content, sync: boolean): void {
  const encoder = new TextEncoder();
  try {
    for (const chunk of typeof content === "string" ? [content] : content) {
      let bytes = typeof chunk === "string" ? encoder.encode(chunk) : chunk;
      while (bytes.length > 0) bytes = bytes.subarray(file.writeSync(bytes));
    }
    if (sync) file.syncDataSync();
  } finally {
    file.close();
  }
}

function feed(path: string, content: Content): void {
  try {
    writeInto(Deno.openSync(path, { write: true }), content, false);
  } catch (error) {
    // The reader has seen enough.
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

/**
 * Writes files beside their places, and moves them there only once all are on the disk. A link is
 * followed, and a file that is replaced keeps its permissions.
 */
export function writeAllOrNone(files: readonly [path: string, content: Content][]): void {
  const moves: [temporary: string, target: string][] = [];
  let current = "";
  try {
    for (const [path, content] of files) {
      current = path;
      if (isStream(path)) {
        feed(path, content);
        continue;
      }
      const old = statOf(path);
      const target = old ? Deno.realPathSync(path) : path;
      const temporary = temporaryBeside(target);
      const mode = old?.mode ? old.mode & 0o777 : undefined;
      moves.push([temporary, target]);
      writeInto(Deno.openSync(temporary, { write: true, createNew: true, mode }), content, true);
    }
    for (const [temporary, target] of moves) Deno.renameSync(temporary, current = target);
  } catch (error) {
    for (const [temporary] of moves) discard(temporary);
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot write ${current}: ${causeOf(error)}`);
  }
}

/** Writes a file whole or not at all: a crash or a full disk leaves the old content in place. */
export function writeWhole(path: string, content: Content): void {
  writeAllOrNone([[path, content]]);
}

/** As {@linkcode writeWhole}, but without waiting for the disk: for what is cheap to make again. */
export function writeQuickly(path: string, text: string): void {
  const temporary = temporaryBeside(path);
  try {
    Deno.writeTextFileSync(temporary, text);
    Deno.renameSync(temporary, path);
  } catch (error) {
    discard(temporary);
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}`);
  }
}

export function makeFolder(path: string): void {
  try {
    Deno.mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new InputError(`Cannot create the folder ${path}: ${causeOf(error)}`);
  }
}

/** Fails now, before any work, if `path` could not be written afterwards. */
export function requireWritable(path: string): void {
  try {
    if (isStream(path)) return;
    if (statOf(path)?.isDirectory) throw new Error("it is a folder");
    const probe = temporaryBeside(path);
    Deno.writeTextFileSync(probe, "");
    Deno.removeSync(probe);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}`);
  }
}
