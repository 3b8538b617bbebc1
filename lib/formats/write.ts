import { gzipSync } from "node:zlib";
import { InputError } from "../base/errors.ts";
import { writeWhole } from "../base/files.ts";
import * as is from "../base/options.ts";
import { type BuiltIn, expand, isBuiltIn } from "../models/clauses.ts";
import { type Polynomial, TermModel } from "../models/polynomial.ts";
import { FORMAT_NAMES, formatByName, type FormatName, FORMATS } from "./detect.ts";
import type { Format } from "./format.ts";

const CHUNK_CHARACTERS = 2 ** 20;

function linesOf(model: BuiltIn, format: Format, notes: string[]): Iterable<string> {
  const { size, clauses } = model;
  if (clauses && format.writeFormula) return format.writeFormula({ size, clauses });
  return format.write(model instanceof TermModel ? model : expand(size, clauses!), notes);
}

/** The text of a model in pieces, so that a large one is never held whole. */
export function* modelChunks(
  model: BuiltIn,
  target: { format: FormatName; notes: string[] },
): Generator<string> {
  const { format, notes } = target;
  let chunk = "";
  try {
    for (const line of linesOf(model, FORMATS[format], notes)) {
      chunk += `${line}\n`;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = "";
    }
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`Cannot write ${format} as ${error.message}`)
      : error;
  }
  if (model.objective !== "energy" && !["rrr", "rudy", "cnf"].includes(format)) {
    notes.push("the objective is now the energy, which is lowest at the same states");
  }
  yield chunk;
}

/**
 * Writes a model, in the format that the name's extension stands for unless one is given; `.gz`
 * zips it. If the format cannot hold the model's offset, labels or kind of variable, it refuses and
 * leaves the file as it was. It resolves to notes on anything that the format changes.
 *
 * @example
 * ```ts
 * import { pSpin, writeModel } from "@rrr/monte-carlo";
 *
 * const path = await Deno.makeTempFile({ suffix: ".rrr" });
 * await writeModel(path, pSpin({ size: 30, order: 3, degree: 3 }));
 * await Deno.remove(path);
 * ```
 */
// deno-lint-ignore require-await -- It is async like readModel, so its errors arrive the same way.
export async function writeModel(
  path: string,
  model: Polynomial,
  options: { format?: FormatName } = {},
): Promise<string[]> {
  const { format = formatByName(path) } = is.parseOptions("write a model", options, {
    format: is.optional(is.oneOf(FORMAT_NAMES)),
  });
  if (!isBuiltIn(model)) {
    throw new InputError(`Cannot write ${path} as only a polynomial has a file format`);
  }
  if (!format) {
    const extensions = FORMAT_NAMES.map((name) => `.${FORMATS[name].extensions[0]}`).join(", ");
    throw new InputError(
      `Cannot tell the format of ${path} from its name: end it in one of ${extensions}, or name the format`,
    );
  }
  const notes: string[] = [];
  const chunks = modelChunks(model, { format, notes });
  writeWhole(path, /\.gz$/i.test(path) ? [gzipSync([...chunks].join(""))] : chunks);
  return notes;
}
