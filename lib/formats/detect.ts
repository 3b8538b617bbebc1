import { InputError } from "../base/errors.ts";
import { CONFIDENCE, type Format, type FormatName } from "./format.ts";
import { bqm } from "./kinds/bqm.ts";
import { cnf, wcnf } from "./kinds/cnf.ts";
import { biqmac, orlib, qs, qubist, rudy } from "./kinds/rudy_family.ts";
import { dict } from "./kinds/python_dict.ts";
import { dimacsGraph } from "./kinds/dimacs_graph.ts";
import { coo, csv } from "./kinds/edge_list.ts";
import { bqpjson, dimod, rrrJson } from "./kinds/json.ts";
import { matrix } from "./kinds/matrix.ts";
import { matrixMarket } from "./kinds/matrix_market.ts";
import { npy, npz } from "./kinds/numpy.ts";
import { qbsolv } from "./kinds/qbsolv.ts";
import type { Source } from "./source.ts";

/**
 * In the order of detection: formats that inspect bytes, then text, then rows. A matching signature
 * ends the search before the more expensive parsing.
 */
export const FORMATS: Record<FormatName, Format> = {
  npy,
  npz,
  bqm,
  dict,
  dimod,
  bqpjson,
  rrr: rrrJson,
  mtx: matrixMarket,
  qbsolv,
  cnf,
  wcnf,
  "dimacs-graph": dimacsGraph,
  matrix,
  rudy,
  biqmac,
  qubist,
  qs,
  orlib,
  coo,
  csv,
};
export const FORMAT_NAMES = (Object.keys(FORMATS) as FormatName[]).sort();
export const WRITTEN_FORMATS: FormatName[] = FORMAT_NAMES.filter((name) =>
  FORMATS[name].write || FORMATS[name].writeFormula
);

export function extensionOf(path: string): string {
  return path.toLowerCase().replace(/\.[gx]z$/, "").match(/\.(\w+)$/)?.[1] ?? "";
}

export function formatByName(path: string): FormatName | undefined {
  const extension = extensionOf(path);
  return FORMAT_NAMES.find((name) => FORMATS[name].extensions.includes(extension));
}

/** Picks the format with the highest confidence. A tie is an error. */
export function detectFormat(source: Source): FormatName {
  const candidates: { name: FormatName; confidence: number }[] = [];
  for (const name of Object.keys(FORMATS) as FormatName[]) {
    const confidence = FORMATS[name].detect?.(source) ?? CONFIDENCE.none;
    if (confidence === CONFIDENCE.bySignature) return name;
    candidates.push({ name, confidence });
  }
  const highest = Math.max(...candidates.map(({ confidence }) => confidence));
  const winners = candidates.filter(({ confidence }) => confidence === highest).map(({ name }) =>
    name
  );
  if (winners.length === 1) return winners[0];
  throw new InputError(
    `it can be read in ${winners.length} ways: pass --format ${winners.join(" or --format ")}`,
  );
}
