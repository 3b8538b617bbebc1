import { cpus } from "node:os";
import { join } from "node:path";
import { causeOf, InputError } from "../base/errors.ts";
import { exists } from "../base/files.ts";
import { pathPartsOf, scriptOf } from "./origin.ts";
import type { Parameters } from "./parameters.ts";
import type { AnyStudy } from "./study.ts";

export const RESULTS_FORMAT = { format: "rrr-results", version: 2 };

/** manifest.json: how a folder of results was made. Version 1 has only the required keys. */
export interface Manifest {
  format: string;
  version: number;
  study: string;
  profile: string;
  seed: number;
  /** The release, a hash of the study's own files, and the version of the random streams. */
  code: { release: string; hash: string; streams?: number };
  deno: string;
  cpu: string;
  /** The parameters of each condition. */
  parameters: Parameters[];
  /** The axes and constants, after the profile and the overrides are applied. */
  grid?: Parameters;
  /** The overrides from `--set`. */
  set?: Parameters;
  /** The number of cached runs that were reused although the study had changed. */
  reused?: number;
  /** For each condition's id, the combinations of the varying parameters that produced it. */
  combinations?: Record<string, Parameters[]>;
  /** The runs in which `sample` or `scan` did not converge. Absent if the study calls neither. */
  unconverged?: string[];
  /** Some of the advice and warnings of those calls. */
  advice?: string[];
  /** The runs that threw, and are in no table. */
  failed?: { run: string; error: string }[];
  /** The names of what `measure` returns. */
  values?: string[];
  figures?: string[];
  script?: string;
  title?: string;
  paper?: string;
  story?: string[];
  notes?: string[];
}

/** The script's folder and file name. This tells it from a copy without storing a local path. */
function scriptName(study: AnyStudy): string | undefined {
  const script = scriptOf(study);
  return script && pathPartsOf(script).slice(-2).join("/");
}

/** What a manifest says of the study and of this machine. */
export function provenanceOf(
  study: AnyStudy,
): Pick<Manifest, "deno" | "cpu" | "script" | "title" | "paper" | "story" | "notes"> {
  const { title, paper, story, notes } = study;
  const maySee = Deno.permissions.querySync({ name: "sys", kind: "cpus" }).state === "granted";
  const cpu = maySee && cpus()[0]?.model.trim() || "unknown";
  return { deno: Deno.version.deno, cpu, script: scriptName(study), title, paper, story, notes };
}

export function hasResults(folder: string): boolean {
  return exists(join(folder, "manifest.json"));
}

export function readStored<T>(path: string, parse: (text: string) => T): T {
  try {
    return parse(Deno.readTextFileSync(path));
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${causeOf(error)}`);
  }
}

export function readManifest(folder: string): Manifest {
  const manifest: Manifest = readStored(join(folder, "manifest.json"), JSON.parse);
  const { format, version } = RESULTS_FORMAT;
  if (manifest?.format === format && manifest.version >= 1 && manifest.version <= version) {
    return manifest;
  }
  throw new InputError(
    `Cannot read ${folder} as it is ${manifest?.format} version ${manifest?.version}, ` +
      `and this release reads ${format} up to version ${version}`,
  );
}

/** Whether the folder holds a paper's results that were written by another script. */
export function belongsToAnother(folder: string, study: AnyStudy): boolean {
  try {
    const { paper, script } = readManifest(folder);
    return paper !== undefined &&
      script?.replace(/\.js$/, ".ts") !== scriptName(study)?.replace(/\.js$/, ".ts");
  } catch {
    return false;
  }
}
