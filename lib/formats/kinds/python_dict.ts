// A QUBO as Python prints it, {(u, v): q, …}, or a polynomial, whose keys have any length.
import { InputError, quote } from "../../base/errors.ts";
import { type Label, type PolynomialData, requireDistinct } from "../../models/polynomial.ts";
import { CONFIDENCE, type Format } from "../format.ts";
import { Labels } from "../labels.ts";
import { LineError } from "../lines.ts";
import { asMatrix } from "../entries_to_model.ts";
import { PythonTokens } from "../python.ts";
import type { Source } from "../source.ts";
import { DictTerms } from "./python_dict_terms.ts";

/**
 * Matches a dict's start, without white space. `Q=`, and `defaultdict(…,` or `(`, may come first.
 */
const OPENING = /^(\w+=)?(defaultdict\([^,]*,|\()?\{[('\d]/;
const MOST_OPENING_TOKENS = 12;

/** A fast path for an item as `print` writes it: `(0, 1): 2.5,` or `('a', 'b'): 2.5,`. */
const COMMON_ITEM =
  /\((?:(\d{1,15}), (\d{1,15})|'([^'\\\n]{1,99})', '([^'\\\n]{1,99})')\): (-?\d{1,20}(?:\.\d{1,20})?(?:e[-+]\d\d)?),/y;

function nextItem(tokens: PythonTokens): [key: readonly Label[], weight: number] {
  const { line } = tokens, usual = tokens.match(COMMON_ITEM);
  if (usual) {
    return [[usual[3] ?? Number(usual[1]), usual[4] ?? Number(usual[2])], Number(usual[5])];
  }
  const key = tokens.literal();
  if (typeof key !== "object") {
    throw new LineError(
      line,
      `in a Python dict, each key must be a tuple, such as (u, v) or (u,): got ${quote(key)}`,
    );
  }
  tokens.expect(":");
  const weight = tokens.weight();
  if (tokens.next !== "}") tokens.expect(",");
  return [key, weight];
}

function readItems(tokens: PythonTokens, labels: Labels): DictTerms {
  const terms = new DictTerms();
  const siteOf = (label: Label, line: number): number => {
    if (typeof label === "number" && Math.abs(label) > Number.MAX_SAFE_INTEGER) {
      throw new LineError(line, `a label above 2⁵³ would lose digits: got ${label}`);
    }
    return labels.siteOf(label);
  };
  while (!tokens.accept("}")) {
    const { line } = tokens, [key, weight] = nextItem(tokens);
    terms.push(key.map((label) => siteOf(label, line)), weight);
  }
  return terms;
}

function asPolynomial(
  { terms, labels, offset }: { terms: DictTerms; labels: Label[]; offset: number },
  source: Source,
): PolynomialData {
  if (source.request.maxCut) {
    throw new InputError("as a graph, each of its keys must be a pair (u, v): drop --max-cut");
  }
  if (!source.vartype) source.notes.push("taken as a polynomial over 0/1 (--vartype spin for ±1)");
  const vartype = source.vartype ?? "binary";
  const written = terms.polynomial(vartype, offset + (source.declared("offset") ?? 0), labels);
  return { size: labels.length, vartype, written, labels };
}

export const dict: Format = {
  extensions: [],
  detect: ({ text }) =>
    OPENING.test(text.head.replace(/#.*|\s/g, "")) ? CONFIDENCE.bySignature : CONFIDENCE.none,
  read(source) {
    const { text, directives } = source, labels = new Labels();
    const tokens = new PythonTokens(
      text.pieces(),
      1,
      (line, comment) => directives.readLine(line, comment),
    );
    try {
      const opening = [tokens.take()];
      while (tokens.next !== "{" && opening.length < MOST_OPENING_TOKENS) {
        opening.push(tokens.take());
      }
      tokens.expect("{");
      const terms = readItems(tokens, labels);
      // PyQUBO and dimod return the dict and its offset as a tuple.
      const offset = opening.at(-1) === "(" && tokens.accept(",") ? tokens.weight() : 0;
      if (opening.includes("(")) tokens.expect(")");
      if (tokens.next !== "") tokens.refuse("the end");
      requireDistinct(labels.list);
      terms.requireDistinctKeys(labels.list);
      const ordered = labels.ordered(terms);
      if (!terms.arePairs) return asPolynomial({ terms, labels: ordered, offset }, source);
      const listed = { entries: terms.pairs, size: ordered.length, labels: ordered };
      return asMatrix(listed, source, offset);
    } finally {
      tokens.close();
    }
  },
};
