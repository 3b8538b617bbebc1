// Finds the study that a command names: a built-in one, or a user's script.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { causeOf, InputError, quote } from "../base/errors.ts";
import { exists } from "../base/files.ts";
import { recordExport, userError } from "../study/origin.ts";
import { rememberFiles } from "../study/source_files.ts";
import { type AnyStudy, requireStudy } from "../study/study.ts";
import type { Replay } from "../study/verify.ts";
import { userPath } from "./flags.ts";

/**
 * Loads the built-in studies, which only the commands that run them need. `replay` lets `rrr
 * verify` repeat the runs of a results folder in the format of version 1.
 */
export type Catalog = () => Promise<{ STUDIES: readonly AnyStudy[]; replay: Replay }>;

/** Whether a name is a path: it has a JavaScript or TypeScript extension, or a slash. */
export function isScript(name: string): boolean {
  return /\.[cm]?[jt]sx?$|[\\/]/.test(name);
}

async function loadScript(path: string): Promise<AnyStudy> {
  if (!exists(path)) throw new InputError(`Cannot run ${path} as there is no such file`);
  const module = pathToFileURL(resolve(path)).href;
  let exports;
  try {
    exports = await import(module);
  } catch (error) {
    // For a syntax error or a missing import, the location is in the message, not the stack.
    const place = (error as Error)?.message?.match(/\bat (file:.*:\d+):\d+/)?.[1];
    if (!place) throw userError({ name: path }, error, "while loading the study");
    const cause = causeOf(error);
    throw new InputError(
      `Cannot load ${path}: ${cause}${cause.includes(place) ? "" : ` at ${place}`}`,
    );
  }
  if (typeof exports.default?.measure !== "function") {
    throw new InputError(`Cannot run ${path} as it has no \`export default study({ … })\``);
  }
  requireStudy(exports.default);
  // Workers import the study for themselves, and need to know from where.
  recordExport(exports.default, { module, name: "default" });
  // The source is read now, so that an edit during the run is noticed.
  rememberFiles(exports.default);
  return exports.default;
}

/** The study with this name or script, or every built-in study for "all". */
export async function studiesNamed(name: string, catalog: Catalog): Promise<AnyStudy[]> {
  if (isScript(name)) return [await loadScript(userPath(name))];
  const { STUDIES } = await catalog();
  const studies = STUDIES.filter((study) => name === "all" || study.name === name);
  if (studies.length > 0) return studies;
  const names = STUDIES.map((study) => study.name).join(", ");
  throw new InputError(
    `There is no study named ${quote(name)}: use ${names} or all, or the path of your own script`,
  );
}
