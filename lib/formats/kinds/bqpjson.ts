// Los Alamos's bqpjson, whose energy is scale × (offset + terms).
import * as v from "valibot";
import { InputError } from "../../base/errors.ts";
import { type Sink, validate } from "../json_stream.ts";
import { Labels } from "../labels.ts";
import { Entries } from "../lists.ts";
import { asEnergy } from "../entries_to_model.ts";
import { FINITE, isIndex, type JsonReader, STREAMED_ARRAY } from "./json_reader.ts";

const BQPJSON = v.object({
  variable_ids: STREAMED_ARRAY,
  variable_domain: v.picklist(["spin", "boolean"]),
  scale: FINITE,
  offset: FINITE,
  linear_terms: STREAMED_ARRAY,
  quadratic_terms: STREAMED_ARRAY,
});

export function bqpjsonReader(): JsonReader {
  const labels = new Labels(), entries = new Entries();
  const term = (first: string, second: string): Sink => (item) => {
    const { [first]: i, [second]: j, coeff } = Object(item);
    const isTerm = isIndex(i) && isIndex(j) && Number.isFinite(coeff) &&
      (i === j) === (first === second);
    if (isTerm) return entries.push(i, j, coeff);
    return `a finite coeff, and ${first === second ? "an id" : "an id_tail and another id_head"}`;
  };
  return {
    sinks: {
      variable_ids: (id) =>
        isIndex(id) && !labels.has(id) ? void labels.siteOf(id) : "an id that is new",
      linear_terms: term("id", "id"),
      quadratic_terms: term("id_tail", "id_head"),
    },
    finish(members) {
      const { variable_domain: domain, scale, offset } = validate(members, BQPJSON);
      entries.renumber((id) => {
        if (labels.has(id)) return labels.siteOf(id);
        throw new InputError(`a term has the id ${id}, which is not among the variable_ids`);
      });
      const listed = { entries, size: labels.list.length, labels: labels.list };
      return asEnergy(listed, { vartype: domain === "spin" ? "spin" : "binary", scale, offset });
    },
  };
}
