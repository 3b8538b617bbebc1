// A QUBO as Python prints it: {(u, v): q, …}.
import { InputError, quote } from "../../base/errors.ts";
import { MAX_SPINS } from "../../models/model.ts";
import { type Label, requireDistinct } from "../../models/polynomial.ts";
import { type Format, SURE } from "../format.ts";
import { Labels } from "../labels.ts";
import { LineError } from "../lines.ts";
import { Entries } from "../lists.ts";
import { asMatrix } from "../meanings.ts";
import { PythonTokens } from "../python.ts";

/** What may stand before the brace: `Q = `, and the bracket of a defaultdict or of a tuple. */
const OPENING = /^(\w+=)?(defaultdict\([^,]*,|\()?\{[('\d]/;
const MOST_OPENING_TOKENS = 12;

/** An item as `print` writes it, which spares reading it token by token. */
const USUAL_ITEM =
  /\((?:(\d{1,15}), (\d{1,15})|'([^'\\\n]{1,99})', '([^'\\\n]{1,99})')\): (-?\d{1,20}(?:\.\d{1,20})?(?:e[-+]\d\d)?),/y;

function nextItem(tokens: PythonTokens): [Label, Label, number] {
  const { line } = tokens, usual = tokens.match(USUAL_ITEM);
  if (usual) return [usual[3] ?? Number(usual[1]), usual[4] ?? Number(usual[2]), Number(usual[5])];
  const key = tokens.literal();
  if (typeof key !== "object" || key.length !== 2) {
    throw new LineError(
      line,
      `in a Python dict, each key must be a pair (u, v): got ${quote(key)}`,
    );
  }
  tokens.expect(":");
  const weight = tokens.weight();
  if (tokens.next !== "}") tokens.expect(",");
  return [key[0], key[1], weight];
}

function readItems(tokens: PythonTokens, labels: Labels): Entries {
  const entries = new Entries();
  const siteOf = (label: Label, line: number): number => {
    if (typeof label === "number" && Math.abs(label) > Number.MAX_SAFE_INTEGER) {
      throw new LineError(line, `a label above 2⁵³ would lose digits: got ${label}`);
    }
    return labels.siteOf(label);
  };
  while (!tokens.accept("}")) {
    const { line } = tokens, [u, v, weight] = nextItem(tokens);
    entries.push(siteOf(u, line), siteOf(v, line), weight);
  }
  return entries;
}

function requireDistinctKeys(entries: Entries, labels: readonly Label[]): void {
  const keys = new Float64Array(entries.length);
  let count = 0;
  entries.each((i, j) => keys[count++] = i * MAX_SPINS + j);
  const twice = keys.sort().find((key, at) => key === keys[at + 1]);
  if (twice === undefined) return;
  const key = [labels[Math.floor(twice / MAX_SPINS)], labels[twice % MAX_SPINS]];
  throw new InputError(`the key ${quote(key)} comes twice, and Python would drop the first`);
}

export const dict: Format = {
  extensions: [],
  claims: ({ text }) =>
    OPENING.test(text.head.replace(/#.*|\s/g, "")) ? SURE.bySignature : SURE.not,
  read(source) {
    const { text, settings } = source, labels = new Labels();
    const tokens = new PythonTokens(
      text.pieces(),
      1,
      (line, comment) => settings.see(line, comment),
    );
    try {
      const opening = [tokens.take()];
      while (tokens.next !== "{" && opening.length < MOST_OPENING_TOKENS) {
        opening.push(tokens.take());
      }
      tokens.expect("{");
      const entries = readItems(tokens, labels);
      // PyQUBO and dimod return the dict and its offset as a tuple.
      const offset = opening.at(-1) === "(" && tokens.accept(",") ? tokens.weight() : 0;
      if (opening.includes("(")) tokens.expect(")");
      if (tokens.next !== "") tokens.refuse("the end");
      requireDistinct(labels.list);
      requireDistinctKeys(entries, labels.list);
      const listed = { entries, size: labels.list.length, labels: labels.ordered(entries) };
      return asMatrix(listed, source, offset);
    } finally {
      tokens.close();
    }
  },
};
