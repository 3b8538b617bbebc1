// Atomic writes, and other work on files that reports a failure as an `InputError`.
import type { Stats } from "node:fs";
import { causeOf, hasCode, InputError } from "./errors.ts";
import { onDisk } from "./host.ts";

/** A hidden name beside `path` that no other process will choose. */
export function temporaryBeside(path: string): string {
  const { basename, dirname, join } = onDisk("path");
  return join(dirname(path), `.${basename(path)}.${crypto.randomUUID().slice(0, 8)}.tmp`);
}

/** Deletes a file or folder, if it is there. */
export function discard(path: string): void {
  try {
    onDisk("fs").rmSync(path, { recursive: true });
  } catch {
    // It is already gone, or unreachable for the same reason as the failure being reported.
  }
}

export function exists(path: string): boolean {
  return statOf(path) !== undefined;
}

type Content = string | Iterable<string | Uint8Array>;

function statOf(path: string): Stats | undefined {
  try {
    return onDisk("fs").statSync(path);
  } catch {
    return undefined;
  }
}

/** A pipe or a device cannot be replaced, only written to. */
function isStream(path: string): boolean {
  const info = statOf(path);
  return info !== undefined && !info.isFile() && !info.isDirectory();
}

function writeInto(file: number, content: Content, sync: boolean): void {
  const fs = onDisk("fs"), encoder = new TextEncoder();
  try {
    for (const chunk of typeof content === "string" ? [content] : content) {
      let bytes = typeof chunk === "string" ? encoder.encode(chunk) : chunk;
      while (bytes.length > 0) bytes = bytes.subarray(fs.writeSync(file, bytes));
    }
    if (sync) fs.fdatasyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}

function writeToStream(path: string, content: Content): void {
  try {
    writeInto(onDisk("fs").openSync(path, "w"), content, false);
  } catch (error) {
    // The reader closed the pipe, as `head` does, which is not an error.
    if (!hasCode(error, "EPIPE")) throw error;
  }
}

/**
 * Writes several files atomically: each goes to a temporary file, and they are renamed only once
 * all are on the disk. A symbolic link is followed, and a replaced file keeps its permissions.
 */
export function writeAllOrNone(files: readonly [path: string, content: Content][]): void {
  const fs = onDisk("fs"), moves: [temporary: string, target: string][] = [];
  let current = "";
  try {
    for (const [path, content] of files) {
      current = path;
      if (isStream(path)) {
        writeToStream(path, content);
        continue;
      }
      const old = statOf(path);
      const target = old ? fs.realpathSync(path) : path;
      const temporary = temporaryBeside(target);
      const mode = old?.mode ? old.mode & 0o777 : undefined;
      moves.push([temporary, target]);
      writeInto(fs.openSync(temporary, "wx", mode), content, true);
    }
    for (const [temporary, target] of moves) fs.renameSync(temporary, current = target);
  } catch (error) {
    for (const [temporary] of moves) discard(temporary);
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot write ${current}: ${causeOf(error)}`);
  }
}

/** Writes a file atomically: a crash or a full disk leaves the old content in place. */
export function writeWhole(path: string, content: Content): void {
  writeAllOrNone([[path, content]]);
}

/** Like {@linkcode writeWhole}, but without fsync. It is for files that are cheap to make again. */
export function writeQuickly(path: string, text: string): void {
  const fs = onDisk("fs"), temporary = temporaryBeside(path);
  try {
    fs.writeFileSync(temporary, text);
    fs.renameSync(temporary, path);
  } catch (error) {
    discard(temporary);
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}`);
  }
}

export function makeFolder(path: string): void {
  try {
    onDisk("fs").mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new InputError(`Cannot create the folder ${path}: ${causeOf(error)}`);
  }
}

/** Fails now, before any work, if `path` could not be written afterwards. */
export function requireWritable(path: string): void {
  const fs = onDisk("fs");
  try {
    if (isStream(path)) return;
    if (statOf(path)?.isDirectory()) throw new Error("it is a folder");
    const probe = temporaryBeside(path);
    fs.writeFileSync(probe, "");
    fs.unlinkSync(probe);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}`);
  }
}
