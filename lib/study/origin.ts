// Where a study's code is: for threads to load, and for errors to point at.
import { causeOf, InputError } from "../base/errors.ts";

/** A place in a source file. */
interface Place {
  module: string;
  line: number;
}

/** Where another thread finds a study. */
export interface Export {
  module: string;
  name: string;
}

const LIBRARY = ["../", "../../mod."].map((path) => new URL(path, import.meta.url).href);
/** Importing a module that has run takes no time. One that is still running would never answer. */
const IMPORT_WAIT_MS = 1000;

export function isUsers(module: string): boolean {
  return module.startsWith("file:") && !LIBRARY.some((start) => module.startsWith(start)) &&
    !/\/node_modules\/(?!@rrr\/)|\/npm\/[^/]+\/(@[^/]+\/)?[^/]+\/\d+\.\d+\./.test(module);
}

/** The user's frames of a stack, innermost first. */
function placesOf(error: unknown): Place[] {
  const stack = error instanceof Error ? error.stack ?? "" : "";
  return [...stack.matchAll(/^\s+at .*?(file:\/\/.*):(\d+):\d+\)?$/gm)]
    .map(([, module, line]) => ({ module: new URL(module).href, line: Number(line) }))
    .filter(({ module }) => isUsers(module));
}

const origins = new WeakMap<object, Place[]>();
const exported = new WeakMap<object, Export>();

export function recordOrigin(study: object): void {
  origins.set(study, placesOf(new Error()));
}

/** For a caller that has loaded the study itself, and so knows where it is. */
export function recordExport(study: object, where: Export): void {
  exported.set(study, where);
}

/** The statement that made a study. */
export function placeOf(study: object): Place | undefined {
  return origins.get(study)?.at(-1);
}

/** The file that a study was loaded from or made in. A notebook cell has none. */
export function scriptOf(study: object): string | undefined {
  return exported.get(study)?.module ?? placeOf(study)?.module;
}

/** Undefined if no module exports the study, or if loading that module would run the study again. */
export async function exportOf(study: object): Promise<Export | undefined> {
  const module = scriptOf(study);
  if (exported.has(study) || !module || module === Deno.mainModule) return exported.get(study);
  let timer;
  const names: Record<string, unknown> = await Promise.race([
    import(module).catch(() => ({})),
    new Promise((resolve) => timer = setTimeout(resolve, IMPORT_WAIT_MS, {})),
  ]);
  clearTimeout(timer);
  const name = Object.keys(names).find((name) => names[name] === study);
  return name === undefined ? undefined : { module, name };
}

/** A module's path, in parts. In its URL a "%" may stand for itself. */
export function pathPartsOf(module: string): string[] {
  return new URL(module).pathname.split("/").map((part) => {
    try {
      return decodeURIComponent(part);
    } catch {
      return part;
    }
  });
}

/** What the user's code threw, as one line that starts with their own file and line. */
export function blame(study: { name: string }, error: unknown, during: string): InputError {
  const place = placesOf(error)[0] ?? origins.get(study)?.[0];
  const where = place ? `${pathPartsOf(place.module).at(-1)}:${place.line}` : study.name;
  const kind = error instanceof Error && !/^(Input)?Error$/.test(error.name)
    ? `${error.name}: `
    : "";
  return new InputError(`${where}: ${kind}${causeOf(error)} (${during})`, { cause: error });
}

/** Calls the user's code. */
export function blaming<T>(study: { name: string }, during: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw blame(study, error, during);
  }
}
