// Where a study's code is: for threads to load, for the cache to key on, and for errors to point at.
import { init, parse } from "es-module-lexer";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { causeOf, InputError } from "../base/errors.ts";
import { hash } from "../base/hash.ts";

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

function isUsers(module: string): boolean {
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

/** The file that a study was loaded from or made in. A notebook cell has none. */
export function scriptOf(study: object): string | undefined {
  return exported.get(study)?.module ?? origins.get(study)?.at(-1)?.module;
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

function importsOf(module: string, text: string): string[] {
  let specifiers: string[];
  try {
    specifiers = parse(text)[0].flatMap(({ n }) => n ?? []);
  } catch {
    // It is JSON, or syntax such as JSX that the lexer does not know.
    specifiers = [...text.matchAll(/\b(?:from|import)\s*\(?["']([^"'\n]+)["']/g)].map(([, n]) => n);
  }
  return specifiers.flatMap((specifier) => {
    try {
      return /^\.{0,2}\//.test(specifier)
        ? new URL(specifier, module).href
        : import.meta.resolve(specifier);
    } catch {
      return [];
    }
  });
}

/**
 * A hash of the study's script and its local imports, without the library. It covers their text and
 * not their paths, so a study can be moved.
 */
export async function hashOfFiles(study: { measure: unknown }): Promise<string> {
  await init;
  const modules = new Set([scriptOf(study) ?? []].flat());
  const texts = [String(study.measure)];
  for (const module of modules) {
    let text = "";
    try {
      text = Deno.readTextFileSync(new URL(module));
    } catch {
      // An import that is never reached, such as a type's, need not exist.
    }
    texts.push(text);
    for (const imported of importsOf(module, text).filter(isUsers)) modules.add(imported);
  }
  return hash(texts).slice(0, 12);
}

/** What the user's code threw, as one line that starts with their own file and line. */
export function blame(study: { name: string }, error: unknown, during: string): InputError {
  const place = placesOf(error)[0] ?? origins.get(study)?.[0];
  const where = place ? `${basename(fileURLToPath(place.module))}:${place.line}` : study.name;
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
