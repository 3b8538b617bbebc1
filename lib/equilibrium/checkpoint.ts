// What every checkpoint needs before it is continued.
import { causeOf, InputError, option, quote } from "../base/errors.ts";
import { exists, requireWritable } from "../base/files.ts";
import { canonicalJson } from "../base/hash.ts";
import { onDisk } from "../base/host.ts";
import { type StoredFormat, unseal } from "../base/sealed.ts";

interface Run {
  /** A fingerprint. */
  model: string;
  settings: object;
}

/** The run that is saved at `path`, if there is one. */
export function readSavedRun<Saved extends Run>(
  path: string,
  format: StoredFormat,
): Saved | undefined {
  requireWritable(path);
  if (!exists(path)) return;
  const action = `continue from ${path}`;
  let text: string;
  try {
    text = onDisk("fs").readFileSync(path, "utf8");
  } catch (error) {
    throw new InputError(`Cannot ${action}: ${causeOf(error)}`);
  }
  return unseal(format, { text, action });
}

/** Refuses another model, or a setting that is given and contradicts the stored one. */
export function requireSameRun(path: string, stored: Run, given: Run): void {
  const refuse = (cause: string): never => {
    throw new InputError(`Cannot continue from ${path} as ${cause}`);
  };
  if (stored.model !== given.model) refuse("it belongs to another model");
  for (const [name, value] of Object.entries(given.settings)) {
    const before = (stored.settings as Record<string, unknown>)[name];
    if (value !== undefined && canonicalJson(value) !== canonicalJson(before)) {
      refuse(`it was run with ${option(name)} ${quote(before)}, not ${quote(value)}`);
    }
  }
}
