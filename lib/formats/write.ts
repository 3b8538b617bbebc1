import { InputError } from "../base/errors.ts";
import { writeWhole } from "../base/files.ts";
import { LOADING, onDisk } from "../base/host.ts";
import { mapped } from "../base/iterables.ts";
import * as is from "../base/options.ts";
import { STANDARD_STREAM, writeOutput } from "../base/standard_streams.ts";
import { type BuiltIn, expand, isBuiltIn } from "../models/clauses.ts";
import { hardClauseWarnings } from "../models/formula.ts";
import { Perceptron } from "../models/perceptron.ts";
import { type Storable, TermModel } from "../models/polynomial.ts";
import { extensionOf, formatByName, FORMATS, WRITTEN_FORMATS } from "./detect.ts";
import type { Format, FormatName, WriteContext } from "./format.ts";
import { MAX_BYTES } from "./limits.ts";
import { cannotHold, USE_RRR } from "./write_helpers.ts";

const CHUNK_CHARACTERS = 2 ** 20;

/** For each objective other than the energy, the formats that preserve it. */
const FORMATS_BY_OBJECTIVE: Record<string, FormatName[]> = {
  cut: ["rrr", "rudy", "mtx"],
  profit: ["rrr"],
};

function piecesOf(model: BuiltIn, format: FormatName, target: WriteContext): Iterable<string> {
  const { write, writeFormula, writePatterns }: Format = FORMATS[format];
  if (model instanceof Perceptron) {
    return writePatterns?.(model.patterns) ?? cannotHold("a perceptron", USE_RRR);
  }
  const { formula, objective } = model;
  if (formula && writeFormula) return writeFormula(formula);
  if (!write) cannotHold("a model that is not made of clauses", USE_RRR);
  if (objective !== "energy" && !FORMATS_BY_OBJECTIVE[objective]?.includes(format)) {
    target.notes.push(
      "the objective is now the energy, which is lowest at the same states",
      ...hardClauseWarnings(formula),
    );
  }
  return write(model instanceof TermModel ? model : expand(formula!), target);
}

/** The text of a model in chunks, so that a large one is never held whole. */
export function* modelChunks(
  model: BuiltIn,
  { format, notes, extension = "" }: { format: FormatName; notes: string[]; extension?: string },
): Generator<string> {
  let chunk = "", size = 0;
  try {
    for (const piece of piecesOf(model, format, { notes, extension })) {
      size += piece.length;
      if ((chunk += piece).length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = "";
    }
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`Cannot write ${format} as ${error.message}`)
      : error;
  }
  if (size > MAX_BYTES) notes.push(`it holds over ${MAX_BYTES / 1e6} MB, too much to be read back`);
  yield chunk;
}

/** A gzip file may consist of several members, so each chunk is compressed on its own. */
function gzipped(chunks: Iterable<string>): Iterable<Uint8Array> {
  return mapped(chunks, (chunk) => onDisk("zlib").gzipSync(chunk));
}

/**
 * Writes a model, in the format that the name's extension stands for unless one is given; `.gz`
 * zips it, and the path `-` is standard output.
 * If the format cannot hold the model's offset, labels or kind of variable, it refuses and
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
export async function writeModel(
  path: string,
  model: Storable,
  options: { format?: FormatName } = {},
): Promise<string[]> {
  const { format = formatByName(path) } = is.parseOptions("write a model", options, {
    format: is.optional(is.oneOf(WRITTEN_FORMATS)),
  });
  if (!isBuiltIn(model)) {
    throw new InputError(
      `Cannot write ${path} as only a polynomial or a perceptron has a file format`,
    );
  }
  if (!format || !WRITTEN_FORMATS.includes(format)) {
    const extensions = WRITTEN_FORMATS.flatMap((name) => FORMATS[name].extensions.slice(0, 1));
    const cause = format
      ? `Cannot write ${path} as ${format} is only read`
      : `Cannot tell the format of ${path} from its name`;
    throw new InputError(
      `${cause}: end it in one of .${extensions.join(", .")}, or name the format`,
    );
  }
  if (/\.xz$/i.test(path)) throw new InputError(`Cannot write ${path} as xz is only read: use .gz`);
  const notes: string[] = [];
  const chunks = modelChunks(model, { format, notes, extension: extensionOf(path) });
  if (LOADING) await LOADING;
  if (path === STANDARD_STREAM) writeOutput(chunks);
  else writeWhole(path, /\.gz$/i.test(path) ? gzipped(chunks) : chunks);
  return notes;
}
