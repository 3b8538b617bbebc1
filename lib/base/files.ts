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
  try {
    Deno.statSync(path);
    return true;
  } catch {
    return false;
  }
}

type Content = string | Iterable<string | Uint8Array>;

function writeNew(path: string, content: Content): void {
  const encoder = new TextEncoder(), file = Deno.openSync(path, { write: true, createNew: true });
  try {
    for (const chunk of typeof content === "string" ? [content] : content) {
      let bytes = typeof chunk === "string" ? encoder.encode(chunk) : chunk;
      while (bytes.length > 0) bytes = bytes.subarray(file.writeSync(bytes));
    }
    file.syncDataSync();
  } finally {
    file.close();
  }
}

/** Writes files beside their places, and moves them there only once all are on the disk. */
export function writeAllOrNone(files: readonly [path: string, content: Content][]): void {
  const temporaries = files.map(([path]) => temporaryBeside(path));
  let current = "";
  try {
    files.forEach(([path, content], index) => {
      current = path;
      writeNew(temporaries[index], content);
    });
    files.forEach(([path], index) => Deno.renameSync(temporaries[index], current = path));
  } catch (error) {
    temporaries.forEach(discard);
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot write ${current}: ${causeOf(error)}`);
  }
}

/** Writes a file whole or not at all: a crash or a full disk leaves the old content in place. */
export function writeWhole(path: string, content: Content): void {
  writeAllOrNone([[path, content]]);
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
    if (exists(path) && Deno.statSync(path).isDirectory) throw new Error("it is a folder");
    const probe = temporaryBeside(path);
    Deno.writeTextFileSync(probe, "");
    Deno.removeSync(probe);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}`);
  }
}
