import { InputError, quote } from "../base/errors.ts";
import { LOADING } from "../base/host.ts";
import * as is from "../base/options.ts";
import { STANDARD_STREAM } from "../base/standard_streams.ts";
import { watcher } from "../base/watcher.ts";
import { type BuiltIn, clauseModel } from "../models/clauses.ts";
import { Perceptron } from "../models/perceptron.ts";
import { type Polynomial, TermModel } from "../models/polynomial.ts";
import { MAX_WEIGHT, type Vartype } from "../models/terms.ts";
import { type Bytes, bytesOf, withBytesOf } from "./bytes.ts";
import { detectFormat, FORMAT_NAMES, formatByName, FORMATS } from "./detect.ts";
import { unsupportedFormatMessage } from "./unsupported.ts";
import type { FormatName, ParsedModel } from "./format.ts";
import { LineError } from "./lines.ts";
import { Source } from "./source.ts";

/** Options of {@linkcode readModel}. */
export interface ReadOptions {
  /** Default: detected from the content and the file name. */
  format?: FormatName;
  /** For a file that does not say. Default: `"spin"` for an edge list, `"binary"` for a matrix. */
  vartype?: Vartype;
  /** Reads an edge list or a matrix as a graph, whose cut is maximised. */
  maxCut?: boolean;
  /** Which of several problems in one file, from 1. Default: the first. */
  problem?: number;
}

const RULES = {
  format: is.optional(is.oneOf(FORMAT_NAMES)),
  vartype: is.optional(is.oneOf(["spin", "binary"])),
  maxCut: is.optional(is.flag),
  problem: is.optional(is.integer(1)),
};

/** Throws if the model ignores an option of the caller's, or a directive in the file's comments. */
function requireOptionsHonored(model: BuiltIn, source: Source, format: FormatName): void {
  const { request, directives } = source;
  if (request.maxCut && model.objective !== "cut") {
    throw new InputError(`as ${format} it is no edge list or matrix: drop --max-cut`);
  }
  const stated = request.vartype ?? directives.vartype;
  if (stated && model.vartype !== stated) {
    throw new InputError(
      `as ${model.objective === "cut" ? "a graph" : format} its variables are ${model.vartype}, ` +
        `and not ${stated}: drop ${
          request.vartype ? "--vartype" : "the vartype line"
        }, or set --format`,
    );
  }
  if (model.objective !== "energy" && source.declared("offset")) {
    throw new InputError(
      `it states an offset, which the objective "${model.objective}" cannot have`,
    );
  }
  if (!Number.isFinite(model.offset)) {
    throw new InputError(`the offset must be within ±${MAX_WEIGHT}: it is ${model.offset}`);
  }
}

/** Unsupported formats are looked for only after a failure, so no title is mistaken for one. */
function parseSource(source: Source, named?: FormatName): ParsedModel & { format: FormatName } {
  try {
    const family = named ?? detectFormat(source), reading = FORMATS[family].read(source);
    return { ...reading, format: reading.format ?? family };
  } catch (error) {
    const cause = error instanceof LineError && unsupportedFormatMessage(source.text.head);
    throw cause ? new InputError(cause) : error;
  }
}

/** Whatever is read has `terms`, so a perceptron says why it lists none. */
function refuseTerms(): never {
  throw new InputError("Cannot list the terms of a perceptron, as N weights have up to 2^N");
}

function modelOf(content: string | Bytes, options: ReadOptions & { name: string }): Polynomial {
  const { name, maxCut = false, problem = 1 } = options;
  const source = new Source(content, { ...options, maxCut, extensionFormat: formatByName(name) });
  const { format, problems = 1, ...data } = parseSource(source, options.format);
  source.finish();
  if (problem > problems) {
    throw new InputError(`there is no problem ${problem}, as it holds ${problems}`);
  }
  const origin = { format, notes: source.notes };
  const model = "written" in data
    ? new TermModel({ ...data, source: origin })
    : "bits" in data
    ? Object.assign(new Perceptron(data, origin), { terms: refuseTerms })
    : clauseModel(data, origin);
  requireOptionsHonored(model, source, format);
  return model;
}

/** Runs `read`, and adds the file's name and the line number to any `InputError`. */
export function reading<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = error instanceof LineError ? `${name}, line ${error.line}` : name;
    throw new InputError(`Cannot read ${place}: ${error.message}`);
  }
}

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
  const parsed = is.parseOptions("read a model", options, {
    ...RULES,
    name: is.optional(is.text, "the text"),
  });
  return reading(parsed.name, () => {
    if (typeof content === "string") return modelOf(content, parsed);
    if (content instanceof Uint8Array) return modelOf(bytesOf(content), parsed);
    throw new InputError(`the content must be a string or a Uint8Array: got ${quote(content)}`);
  });
}

/**
 * Reads a model file, compressed or not: a graph, an edge list, a matrix, a dimod model, clauses or
 * a perceptron. The path `-` is standard input. The model's `source` says which format was found
 * and what was assumed.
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
  const name = path === STANDARD_STREAM ? "standard input" : String(path);
  watcher()?.onRead(path);
  if (LOADING) await LOADING;
  return reading(name, () => withBytesOf(path, (bytes) => modelOf(bytes, { ...parsed, name })));
}
