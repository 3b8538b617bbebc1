// dimod's serialised models, and our own format, which holds any polynomial.
import * as v from "valibot";
import { causeOf, InputError, quote } from "../base/errors.ts";

import { MAX_SPINS } from "../models/model.ts";
import {
  isLabel,
  type Label,
  polynomial,
  requireDistinct,
  type TermModel,
} from "../models/polynomial.ts";
import { TermsBuilder, type Vartype } from "../models/terms.ts";
import { entriesOf, type Format } from "./format.ts";
import { LineError } from "./rows.ts";

const OWN_FORMAT = "rrr-model";
const OWN_VERSION = 1;

const finite = v.pipe(v.number(), v.finite());
const index = v.pipe(v.number(), v.integer(), v.minValue(0));
const labels = v.pipe(
  v.array(v.custom<Label>(isLabel, "expected a string, a number or an array of them")),
  v.maxLength(MAX_SPINS),
);

const DIMOD = v.object({
  type: v.literal("BinaryQuadraticModel"),
  version: v.object({ bqm_schema: v.picklist(["2.0.0", "3.0.0"]) }),
  use_bytes: v.optional(v.literal(false)),
  num_variables: v.optional(index),
  num_interactions: v.optional(index),
  variable_labels: labels,
  variable_type: v.picklist(["SPIN", "BINARY"]),
  offset: finite,
  linear_biases: v.array(finite),
  quadratic_biases: v.array(finite),
  quadratic_head: v.array(index),
  quadratic_tail: v.array(index),
});

const ownHead = {
  format: v.literal(OWN_FORMAT),
  version: v.literal(
    OWN_VERSION,
    `this release reads version ${OWN_VERSION}, so the file may need a newer one`,
  ),
};
const OWN = v.variant("objective", [
  v.strictObject({
    ...ownHead,
    objective: v.picklist(["energy", "cut"]),
    vartype: v.picklist(["spin", "binary"]),
    labels,
    offset: finite,
    terms: v.array(v.strictTuple([v.array(index), finite])),
  }),
  v.strictObject({
    ...ownHead,
    objective: v.literal("violated clauses"),
    size: v.pipe(index, v.maxValue(MAX_SPINS)),
    clauses: v.array(v.pipe(v.number(), v.integer())),
  }),
]);

export function isOwnJson(text: string): boolean {
  return new RegExp(`"format"\\s*:\\s*"${OWN_FORMAT}"`).test(text);
}

function parseJson<Schema extends v.GenericSchema>(
  text: string,
  schema: Schema,
): v.InferOutput<Schema> {
  let data: unknown;
  try {
    data = JSON.parse(text.trim());
  } catch (error) {
    // V8 gives a position for most faults, but not for the NaN that Python writes.
    const position = Number(
      causeOf(error).match(/position (\d+)/)?.[1] ?? text.search(/\b(NaN|Infinity)\b/),
    );
    const cause = `it is not valid JSON: ${causeOf(error).replace(/\s+/g, " ")}`;
    throw position < 0
      ? new InputError(cause)
      : new LineError(text.slice(0, position).split("\n").length, cause);
  }
  const { success, output, issues } = v.safeParse(schema, data, { abortEarly: true });
  if (success) return output;
  throw new InputError(
    `at ${v.getDotPath(issues[0]) ?? "the top"}: ${
      issues[0].message.replace(/\s+/g, " ").slice(0, 200)
    }`,
  );
}

export const dimod: Format = {
  extensions: ["json"],
  read({ text }) {
    const data = parseJson(text, DIMOD);
    const size = data.variable_labels.length;
    const pairs = data.quadratic_biases.length;
    const counts = [
      ["num_variables", data.num_variables ?? size, size],
      ["linear_biases", data.linear_biases.length, size],
      ["num_interactions", data.num_interactions ?? pairs, pairs],
      ["quadratic_head", data.quadratic_head.length, pairs],
      ["quadratic_tail", data.quadratic_tail.length, pairs],
    ];
    for (const [name, stated, found] of counts) {
      if (stated !== found) {
        throw new InputError(`${name} counts ${stated}, where ${found} is expected`);
      }
    }
    requireDistinct(data.variable_labels);
    const vartype = data.variable_type.toLowerCase() as Vartype;
    const builder = new TermsBuilder(vartype);
    builder.offset = data.offset;
    data.linear_biases.forEach((weight, site) => builder.add([site], weight));
    data.quadratic_biases.forEach((weight, pair) => {
      const sites = [data.quadratic_head[pair], data.quadratic_tail[pair]];
      if (Math.max(...sites) >= size) {
        throw new InputError(
          `interaction ${pair} joins ${quote(sites)}, but there are ${size} variables`,
        );
      }
      builder.add(sites, weight);
    });
    return { size, vartype, written: builder.finish(), labels: data.variable_labels };
  },
  *write(model) {
    const linear = new Array<number>(model.size).fill(0);
    const pairs: number[][] = [[], [], []];
    for (const entry of entriesOf(model)) {
      if (entry[0] === entry[1]) linear[entry[0]] = entry[2];
      else entry.forEach((value, column) => pairs[column].push(value));
    }
    yield JSON.stringify({
      type: "BinaryQuadraticModel",
      version: { bqm_schema: "3.0.0" },
      use_bytes: false,
      index_type: "int32",
      bias_type: "float64",
      num_variables: model.size,
      num_interactions: pairs[0].length,
      variable_labels: model.labels,
      variable_type: model.vartype.toUpperCase(),
      offset: model.offset,
      info: {},
      linear_biases: linear,
      quadratic_biases: pairs[2],
      quadratic_head: pairs[0],
      quadratic_tail: pairs[1],
    });
  },
};

export const own: Format = {
  extensions: ["rrr"],
  read({ text }) {
    const data = parseJson(text, OWN);
    if ("clauses" in data) {
      const { size, clauses } = data;
      if (clauses.every((literal) => Math.abs(literal) <= size) && !clauses.at(-1)) {
        return { size, clauses: Int32Array.from(clauses) };
      }
      throw new InputError("clauses must hold literals of the variables, and end in 0");
    }
    const { vartype, objective, labels, offset, terms } = data;
    if (
      objective === "cut" && (vartype !== "spin" || terms.some(([sites]) => sites.length !== 2))
    ) {
      throw new InputError("a cut needs spins, and terms that are all pairs");
    }
    return { ...(polynomial(terms, { vartype, offset, labels }) as TermModel).data, objective };
  },
  *write(model) {
    const { vartype, objective, labels, offset } = model;
    const head = { format: OWN_FORMAT, version: OWN_VERSION, vartype, objective, labels, offset };
    yield `${JSON.stringify(head).slice(0, -1)},"terms":[`;
    let separator = "";
    for (const term of model.terms()) {
      yield separator + JSON.stringify(term);
      separator = ",";
    }
    yield "]}";
  },
  *writeFormula({ size, clauses }) {
    const head = { format: OWN_FORMAT, version: OWN_VERSION, objective: "violated clauses" };
    yield JSON.stringify({ ...head, size, clauses: [...clauses] });
  },
};
