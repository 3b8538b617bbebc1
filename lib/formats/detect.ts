import { InputError } from "../base/errors.ts";
import { type Format, type FormatName, SURE } from "./format.ts";
import { bqm } from "./kinds/bqm.ts";
import { cnf, wcnf } from "./kinds/clauses.ts";
import { biqmac, orlib, qs, qubist, rudy } from "./kinds/counted.ts";
import { dict } from "./kinds/dict.ts";
import { dimacsGraph } from "./kinds/dimacs_graph.ts";
import { coo, csv } from "./kinds/edge_list.ts";
import { bqpjson, dimod, own } from "./kinds/json.ts";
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
  rrr: own,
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
  const claims: { name: FormatName; sureness: number }[] = [];
  for (const name of Object.keys(FORMATS) as FormatName[]) {
    const sureness = FORMATS[name].claims?.(source) ?? SURE.not;
    if (sureness === SURE.bySignature) return name;
    claims.push({ name, sureness });
  }
  const most = Math.max(...claims.map(({ sureness }) => sureness));
  const winners = claims.filter(({ sureness }) => sureness === most).map(({ name }) => name);
  if (winners.length === 1) return winners[0];
  throw new InputError(
    `it can be read in ${winners.length} ways: pass --format ${winners.join(" or --format ")}`,
  );
}
