// The JSON that dimod's `to_serializable` produces.
import * as v from "valibot";
import { InputError, quote } from "../../base/errors.ts";
import { requireDistinct, type TermModel } from "../../models/polynomial.ts";
import { TermsBuilder, type Vartype } from "../../models/terms.ts";
import { validate } from "../json_stream.ts";
import { Labels } from "../labels.ts";
import { NumberList } from "../lists.ts";
import { entriesOf, jsonArray, linearCount } from "../write_helpers.ts";
import {
  COUNT,
  FINITE,
  finiteInto,
  indexInto,
  type JsonReader,
  labelInto,
  STREAMED_ARRAY,
} from "./json_reader.ts";

const DIMOD = v.object({
  type: v.pipe(
    v.string(),
    v.regex(/^(BinaryQuadraticModel|\w+BQM)$/, "expected BinaryQuadraticModel, or another BQM"),
  ),
  version: v.object({ bqm_schema: v.picklist(["2.0.0", "3.0.0"]) }),
  use_bytes: v.optional(v.literal(false)),
  num_variables: v.optional(COUNT),
  num_interactions: v.optional(COUNT),
  variable_labels: STREAMED_ARRAY,
  variable_type: v.picklist(["SPIN", "BINARY"]),
  offset: FINITE,
  linear_biases: STREAMED_ARRAY,
  quadratic_biases: STREAMED_ARRAY,
  quadratic_head: STREAMED_ARRAY,
  quadratic_tail: STREAMED_ARRAY,
});

export function dimodReader(): JsonReader {
  const labels = new Labels();
  const linear = new NumberList(Float64Array), biases = new NumberList(Float64Array);
  const heads = new NumberList(Int32Array), tails = new NumberList(Int32Array);
  return {
    sinks: {
      variable_labels: labelInto(labels),
      linear_biases: finiteInto(linear),
      quadratic_biases: finiteInto(biases),
      quadratic_head: indexInto(heads),
      quadratic_tail: indexInto(tails),
    },
    finish(members) {
      const data = validate(members, DIMOD), size = labels.list.length, pairs = biases.length;
      const counts = [
        ["num_variables", data.num_variables ?? size, size],
        ["linear_biases", linear.length, size],
        ["num_interactions", data.num_interactions ?? pairs, pairs],
        ["quadratic_head", heads.length, pairs],
        ["quadratic_tail", tails.length, pairs],
      ];
      for (const [name, stated, found] of counts) {
        if (stated !== found) {
          throw new InputError(`${name} counts ${stated}, where ${found} is expected`);
        }
      }
      requireDistinct(labels.list);
      const vartype = data.variable_type.toLowerCase() as Vartype;
      const builder = new TermsBuilder(vartype, size + pairs),
        head = heads.values,
        tail = tails.values;
      builder.offset = data.offset;
      linear.values.forEach((weight, site) => builder.add([site], weight));
      biases.values.forEach((weight, pair) => {
        const sites = [head[pair], tail[pair]];
        if (sites[0] >= size || sites[1] >= size) {
          throw new InputError(
            `interaction ${pair} joins ${quote(sites)}, but there are ${size} variables`,
          );
        }
        builder.add(sites, weight);
      });
      return { size, vartype, written: builder.finish(), labels: labels.list };
    },
  };
}

export function* writeDimod(model: TermModel): Generator<string> {
  const linear = new Float64Array(model.size);
  for (const [i, j, weight] of entriesOf(model)) if (i === j) linear[i] = weight;
  function* ofPairs(column: number): Generator<number> {
    for (const entry of entriesOf(model)) if (entry[0] !== entry[1]) yield entry[column];
  }
  yield JSON.stringify({
    type: "BinaryQuadraticModel",
    version: { bqm_schema: "3.0.0" },
    use_bytes: false,
    index_type: "int32",
    bias_type: "float64",
    num_variables: model.size,
    num_interactions: model.data.written.weights.length - linearCount(model),
    variable_type: model.vartype.toUpperCase(),
    offset: model.offset,
    info: {},
  }).slice(0, -1);
  const arrays = {
    variable_labels: model.labels,
    linear_biases: linear,
    quadratic_biases: ofPairs(2),
    quadratic_head: ofPairs(0),
    quadratic_tail: ofPairs(1),
  };
  for (const [key, items] of Object.entries(arrays)) {
    yield `,"${key}":`;
    yield* jsonArray(items);
  }
  yield "}\n";
}
