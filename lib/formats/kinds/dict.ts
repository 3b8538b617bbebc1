// A QUBO as Python prints it: {(u, v): q, …}.
import { quote } from "../../base/errors.ts";
import { type Label, requireDistinct } from "../../models/polynomial.ts";
import { TermsBuilder } from "../../models/terms.ts";
import { type Format, SURE } from "../format.ts";
import { Labels } from "../labels.ts";
import { LineError } from "../lines.ts";
import { Entries } from "../lists.ts";
import { asMatrix } from "../meanings.ts";
import { PythonTokens } from "../python.ts";

/** What may stand before the brace: `Q = `, and the bracket of a defaultdict or of a tuple. */
const OPENING = /^(\w+=)?(defaultdict\([^,]*,|\()?\{[('\d]/;
const MOST_OPENING_TOKENS = 12;

function readItems(tokens: PythonTokens, labels: Labels): Entries {
  const entries = new Entries(), keys = new TermsBuilder("binary");
  const siteOf = (label: Label): number => {
    if (typeof label === "number") {
      if (Math.abs(label) <= Number.MAX_SAFE_INTEGER) return labels.siteOf(label, label);
      throw new LineError(tokens.line, `a label above 2⁵³ would lose digits: got ${label}`);
    }
    const key = JSON.stringify(label);
    // Parsed anew, it does not keep the text that it was cut from alive.
    return labels.siteOf(labels.has(key) ? label : JSON.parse(key), key);
  };
  while (!tokens.accept("}")) {
    const { line } = tokens, key = tokens.literal();
    if (typeof key !== "object" || key.length !== 2) {
      throw new LineError(
        line,
        `in a Python dict, each key must be a pair (u, v): got ${quote(key)}`,
      );
    }
    const i = siteOf(key[0]), j = siteOf(key[1]), ordered = [2 * i, 2 * j + 1];
    if (keys.weightOf(ordered) !== 0) {
      throw new LineError(
        line,
        `the key ${quote(key)} comes twice, and Python would drop the first`,
      );
    }
    keys.add(ordered, 1);
    tokens.expect(":");
    entries.push(i, j, tokens.weight());
    if (tokens.next !== "}") tokens.expect(",");
  }
  return entries;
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
      const listed = { entries, size: labels.list.length, labels: labels.ordered(entries) };
      return asMatrix(listed, source, offset);
    } finally {
      tokens.close();
    }
  },
};
