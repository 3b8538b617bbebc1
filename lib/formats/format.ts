import type { Formula } from "../models/formula.ts";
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

/** How sure a format is that a file is its own. */
export const SURE = {
  not: 0,
  /** It could be, for want of anything better. */
  possibly: 1,
  /** It looks like a broken one. */
  roughly: 2,
  byShape: 3,
  byName: 4,
  /** The file says so itself, so no other format is asked. */
  bySignature: 5,
} as const;

export type Reading = (PolynomialData | Formula) & {
  /** Which of a family of layouts the whole file turned out to be. */
  format?: FormatName;
  /** How many the file holds. Default 1. */
  problems?: number;
};

/** Where a writer's text goes. It adds to `notes` whatever the format changes. */
export interface Target {
  extension: string;
  notes: string[];
}

export interface Format {
  extensions: readonly string[];
  /** One of {@linkcode SURE}, from the name and the opening. One format answers for its family. */
  claims?(source: Source): number;
  read(source: Source): Reading;
  /** The text of the file, in pieces. It refuses a model that the format cannot hold whole. */
  write?(model: TermModel, target: Target): Iterable<string>;
  /** For a format that can hold clauses as they are. */
  writeFormula?(formula: Formula): Iterable<string>;
}
