// The text of a study's script and of its local imports, as it was when the study was loaded.
import { initSync, parse } from "es-module-lexer";
import { hash } from "../base/hash.ts";
import { IS_WORKER } from "../base/worker.ts";
import { isUserModule, locationOf, scriptOf } from "./origin.ts";

interface Source {
  text: string;
  imports: string[];
  /** By local name, the name under which a value is exported. */
  exports: Map<string, string>;
}

/** A module is evaluated only once, so the text that was first read is the code that runs. */
const loaded = new Map<string, Source>();
const firstMeasures = new WeakMap<object, unknown>();

function textOf(module: string): string {
  try {
    return Deno.readTextFileSync(new URL(module));
  } catch {
    // An import that is never reached, such as a type's, need not exist.
    return "";
  }
}

function resolved(specifier: string, module: string): string[] {
  try {
    const isRelative = /^\.{0,2}\//.test(specifier);
    return [isRelative ? new URL(specifier, module).href : import.meta.resolve(specifier)];
  } catch {
    return [];
  }
}

function readSource(module: string): Source {
  const text = textOf(module), exports = new Map<string, string>();
  let specifiers: string[];
  try {
    initSync();
    const [imported, exported] = parse(text);
    specifiers = imported.flatMap(({ n }) => n ?? []);
    for (const { n, ln } of exported) exports.set(ln ?? n, n);
  } catch {
    // It is JSON, or syntax such as JSX that the lexer does not know.
    specifiers = [...text.matchAll(/\b(?:from|import)\s*\(?["']([^"'\n]+)["']/g)].map(([, n]) => n);
  }
  for (const [, name] of text.matchAll(/^export default (\w+);?\s*$/gm)) {
    exports.set(name, "default");
  }
  const imports = specifiers.flatMap((specifier) => resolved(specifier, module)).filter(
    isUserModule,
  );
  return { text, imports, exports };
}

/** The script and its local imports, without the library. */
function sourcesOf(study: object): [string, Source][] {
  const modules = new Set([scriptOf(study) ?? []].flat());
  for (const module of modules) {
    if (!loaded.has(module)) loaded.set(module, readSource(module));
    for (const imported of loaded.get(module)!.imports) modules.add(imported);
  }
  return [...modules].map((module) => [module, loaded.get(module)!]);
}

/** Reads the files now, so that a later edit is noticed. */
export function rememberFiles(study: { measure: unknown }): void {
  if (IS_WORKER) return;
  sourcesOf(study);
  if (!firstMeasures.has(study)) firstMeasures.set(study, study.measure);
}

/** Whether a program has given the study another `measure` than its file has. */
export function hasOtherMeasure(study: { measure: unknown }): boolean {
  return (firstMeasures.get(study) ?? study.measure) !== study.measure;
}

/** The first file that was edited after the study had been loaded from it. */
export function editedFile(study: object): string | undefined {
  return sourcesOf(study).find(([module, { text }]) => textOf(module) !== text)?.[0];
}

/**
 * Reads the study's export name from the source line that creates it. This works for a module that
 * is still running, which cannot be imported.
 */
export function declaredExport(study: object): string | undefined {
  const frame = locationOf(study), [, source] = sourcesOf(study)[0] ?? [];
  const line = frame && source?.text.split("\n")[frame.line - 1] || "";
  if (/\brunStudy\b/.test(line)) return;
  if (/^export default\b/.test(line)) return "default";
  return source?.exports.get(/^(?:export )?const (\w+)/.exec(line)?.[1] ?? "");
}

/**
 * Hashes the source files' text but not their paths, so a study can be moved and keep its cache.
 */
export function hashOfFiles(study: { measure: unknown }, exportName: string | undefined): string {
  const texts = [String(study.measure), ...sourcesOf(study).map(([, { text }]) => text)];
  // The export name counts too: two studies in one module may close over different values.
  return hash(exportName === "default" ? texts : [...texts, exportName ?? null]).slice(0, 12);
}
