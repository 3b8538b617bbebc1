// Locates a study's source code, so that workers can import it and errors can point at it.
import { causeOf, InputError } from "../base/errors.ts";

/** A place in a source file. */
interface SourceLocation {
  module: string;
  line: number;
}

/** The module and export name from which a worker imports a study. */
export interface Export {
  module: string;
  name: string;
}

const LIBRARY = ["../", "../../mod."].map((path) => new URL(path, import.meta.url).href);
/**
 * The time-out for an import. A module that has finished loads at once, but importing one that is
 * still running would hang.
 */
const IMPORT_WAIT_MS = 1000;

/** Whether a module is the user's own, and not part of this library or of an npm package. */
export function isUserModule(module: string): boolean {
  return module.startsWith("file:") && !LIBRARY.some((start) => module.startsWith(start)) &&
    !/\/node_modules\/(?!@rrr\/)|\/npm\/[^/]+\/(@[^/]+\/)?[^/]+\/\d+\.\d+\./.test(module);
}

/** The user's frames of a stack, innermost first. */
function userFramesOf(error: unknown): SourceLocation[] {
  const stack = error instanceof Error ? error.stack ?? "" : "";
  return [...stack.matchAll(/^\s+at .*?(file:\/\/.*):(\d+):\d+\)?$/gm)]
    .map(([, module, line]) => ({ module: new URL(module).href, line: Number(line) }))
    .filter(({ module }) => isUserModule(module));
}

const origins = new WeakMap<object, SourceLocation[]>();
const exported = new WeakMap<object, Export>();

export function recordOrigin(study: object): void {
  origins.set(study, userFramesOf(new Error()));
}

/** Records a study's export, for a caller that has imported the study itself. */
export function recordExport(study: object, where: Export): void {
  exported.set(study, where);
}

/** The location of the statement that created a study. */
export function locationOf(study: object): SourceLocation | undefined {
  return origins.get(study)?.at(-1);
}

/** The file that a study was loaded from or made in. A notebook cell has none. */
export function scriptOf(study: object): string | undefined {
  return exported.get(study)?.module ?? locationOf(study)?.module;
}

/**
 * Finds the study's export. Undefined if there is none, or if importing would run the study again.
 */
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

/** The decoded segments of a module's path. A segment with a literal "%" stays as it is. */
export function pathPartsOf(module: string): string[] {
  return new URL(module).pathname.split("/").map((part) => {
    try {
      return decodeURIComponent(part);
    } catch {
      return part;
    }
  });
}

/** Turns an error in the user's code into one line that starts with their file and line number. */
export function userError(study: { name: string }, error: unknown, during: string): InputError {
  const frame = userFramesOf(error)[0] ?? origins.get(study)?.[0];
  const where = frame ? `${pathPartsOf(frame.module).at(-1)}:${frame.line}` : study.name;
  const kind = error instanceof Error && !/^(Input)?Error$/.test(error.name)
    ? `${error.name}: `
    : "";
  return new InputError(`${where}: ${kind}${causeOf(error)} (${during})`, { cause: error });
}

/** Calls the user's code, and passes any error through `userError`. */
export function callUserCode<T>(study: { name: string }, during: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw userError(study, error, during);
  }
}
