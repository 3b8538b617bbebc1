import { causeOf, InputError } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { clauseModel } from "../models/clauses.ts";
import { type Polynomial, TermModel } from "../models/polynomial.ts";
import type { Vartype } from "../models/terms.ts";
import { detectFormat, FORMAT_NAMES, formatByName, type FormatName, FORMATS } from "./detect.ts";
import { declaredOffset, declaredVartype } from "./format.ts";
import { LineError, Rows } from "./rows.ts";
import { decode, MAX_BYTES } from "./text.ts";

/** Options of {@linkcode readModel}. */
export interface ReadOptions {
  /** Default: told from the content and the name. */
  format?: FormatName;
  /** For an edge list that does not say. Default `"spin"`. */
  vartype?: Vartype;
}

const RULES = {
  format: is.optional(is.oneOf(FORMAT_NAMES)),
  vartype: is.optional(is.oneOf(["spin", "binary"])),
};

/**
 * Reads a model from the content of a file. `name` helps to tell the format, and appears in errors.
 *
 * @example
 * ```ts
 * import { parseModel } from "@rrr/monte-carlo";
 *
 * const model = parseModel("alice,bob,-1\nbob,carol,2\n");
 * console.log(model.labels);
 * ```
 */
export function parseModel(
  content: string | Uint8Array,
  options: ReadOptions & { name?: string } = {},
): Polynomial {
  const { name, format: given, vartype } = is.parseOptions("read a model", options, {
    ...RULES,
    name: is.optional(is.text, "the text"),
  });
  const notes: string[] = [];
  try {
    const text = typeof content === "string" ? content : decode(content, notes);
    const rows = new Rows(text);
    const implied = formatByName(name) === "qbsolv" ? "binary" : undefined;
    const source = {
      text,
      rows,
      notes,
      vartype: vartype ?? implied,
      named: given !== undefined,
    } as const;
    const format = given ?? detectFormat(source, name);
    const data = FORMATS[format].read(source);
    rows.requireOneDecimalMark();
    const origin = { format, notes };
    const model = "written" in data
      ? new TermModel({ ...data, source: origin })
      : clauseModel(data.size, data.clauses, origin);
    const stated = vartype ?? declaredVartype(rows);
    if (stated && model.vartype !== stated) {
      const fix = vartype
        ? "drop --vartype, or set --format"
        : "drop the vartype line, or set --format";
      throw new InputError(
        `as ${format} its variables are ${model.vartype}, and not ${stated}: ${fix}`,
      );
    }
    if (model.objective !== "energy" && declaredOffset(rows) !== 0) {
      throw new InputError(`it states an offset, which ${format} cannot have`);
    }
    return model;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = error instanceof LineError ? `${name}, line ${error.line}` : name;
    throw new InputError(`Cannot read ${place}: ${error.message}`);
  }
}

/**
 * Reads a model file: rudy or Gset, Biq Mac, qbsolv, COO, a CSV edge list, dimod JSON or DIMACS
 * CNF, zipped or not. The model's `source` says which format was found and what was assumed.
 *
 * @example
 * ```ts
 * import { readModel, regularGraph, writeModel } from "@rrr/monte-carlo";
 *
 * const path = await Deno.makeTempFile({ suffix: ".coo" });
 * await writeModel(path, regularGraph({ size: 10, degree: 3 }));
 * console.log((await readModel(path)).source);
 * await Deno.remove(path);
 * ```
 */
export async function readModel(path: string, options: ReadOptions = {}): Promise<Polynomial> {
  const parsed = is.parseOptions("read a model", options, RULES);
  let bytes: Uint8Array;
  try {
    const { size } = await Deno.stat(path);
    if (size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
    bytes = await Deno.readFile(path);
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${causeOf(error)}`);
  }
  return parseModel(bytes, { ...parsed, name: String(path) });
}
