import type { Formula } from "../models/formula.ts";
import type { Patterns } from "../models/patterns.ts";
import type { PolynomialData, TermModel } from "../models/polynomial.ts";
import type { Source } from "./source.ts";

/** The file formats. docs/formats.md describes them. */
export type FormatName =
  | "rudy"
  | "biqmac"
  | "qubist"
  | "qs"
  | "orlib"
  | "qbsolv"
  | "coo"
  | "csv"
  | "dimacs-graph"
  | "matrix"
  | "mtx"
  | "npy"
  | "npz"
  | "dict"
  | "dimod"
  | "bqm"
  | "bqpjson"
  | "cnf"
  | "wcnf"
  | "rrr";

/** How confident a format is that a file is in that format. The highest confidence wins. */
export const CONFIDENCE = {
  none: 0,
  /** The format applies if no other does. */
  fallback: 1,
  /** The file looks like a damaged file of this format. */
  damaged: 2,
  byStructure: 3,
  byExtension: 4,
  /** The file declares its format, so no other format is asked. */
  bySignature: 5,
} as const;

export type ParsedModel = (PolynomialData | Formula | Patterns) & {
  /** The actual format, from a reader that serves a family of similar formats. */
  format?: FormatName;
  /** The number of problems in the file. Default 1. */
  problems?: number;
};

/** The output file's extension, and a list in which the writer notes what the format changes. */
export interface WriteContext {
  extension: string;
  notes: string[];
}

export interface Format {
  extensions: readonly string[];
  /**
   * Returns a {@linkcode CONFIDENCE}, judged from the file's name and first rows. In a family of
   * formats that share a reader, only one has this method.
   */
  detect?(source: Source): number;
  read(source: Source): ParsedModel;
  /** Yields the text of the file in pieces. Throws if the format would lose part of the model. */
  write?(model: TermModel, target: WriteContext): Iterable<string>;
  /** For a format that can hold clauses as they are. */
  writeFormula?(formula: Formula): Iterable<string>;
  /** For a format that can hold a perceptron. */
  writePatterns?(patterns: Patterns): Iterable<string>;
}
