// The rrr format: our own JSON, which can hold any polynomial, formula or perceptron.
import * as v from "valibot";
import { InputError } from "../../base/errors.ts";
import { mapped } from "../../base/iterables.ts";
import { COUPLINGS } from "../../models/couplings.ts";
import { clauseCount, type Formula, HARD } from "../../models/formula.ts";
import {
  BOUNDARIES,
  dimensionOf,
  GEOMETRIES,
  type LatticeShape,
  siteCountOf,
} from "../../models/geometry.ts";
import { whyNotOn } from "../../models/lattice.ts";
import { MAX_SPINS } from "../../models/model.ts";
import { entryOf, LONGEST_SIDE, type Patterns, PatternsBuilder } from "../../models/patterns.ts";
import { requireDistinct, type TermModel } from "../../models/polynomial.ts";
import { MAX_TERMS, MAX_WEIGHT, TermsBuilder } from "../../models/terms.ts";
import { validate } from "../json_stream.ts";
import { Labels } from "../labels.ts";
import { NumberList } from "../lists.ts";
import { jsonArray } from "../write_helpers.ts";
import {
  COUNT,
  FINITE,
  isIndex,
  type JsonReader,
  labelInto,
  STREAMED_ARRAY,
} from "./json_reader.ts";

export const RRR_FORMAT = "rrr-model";

const head = {
  format: v.literal(RRR_FORMAT),
  version: v.picklist(
    [1, 2, 3],
    "this release reads versions 1 to 3, so the file may need a newer one",
  ),
};
const formula = { ...head, size: v.pipe(COUNT, v.maxValue(MAX_SPINS)), clauses: STREAMED_ARRAY };
const LATTICE = v.strictObject({
  geometry: v.picklist(GEOMETRIES),
  lengths: v.pipe(v.array(v.pipe(COUNT, v.minValue(2))), v.minLength(1), v.maxLength(32)),
  boundary: v.picklist(BOUNDARIES),
  couplings: v.picklist(COUPLINGS),
  field: FINITE,
  randomField: v.pipe(FINITE, v.minValue(0)),
});
const RRR_SCHEMA = v.variant("objective", [
  v.strictObject({
    ...head,
    objective: v.picklist(["energy", "cut", "profit"]),
    vartype: v.picklist(["spin", "binary"]),
    labels: STREAMED_ARRAY,
    offset: FINITE,
    terms: STREAMED_ARRAY,
    lattice: v.optional(LATTICE),
  }),
  v.strictObject({ ...formula, objective: v.literal("violated clauses") }),
  v.strictObject({ ...formula, objective: v.literal("violated weight"), weights: STREAMED_ARRAY }),
  v.strictObject({
    ...head,
    objective: v.literal("misclassified patterns"),
    size: v.optional(v.pipe(COUNT, v.minValue(1), v.maxValue(LONGEST_SIDE))),
    patterns: STREAMED_ARRAY,
  }),
]);

/** Version 2 added two objectives. Other models are written as version 1, for older releases. */
function headOf(objective: string): object {
  const isNew = objective === "profit" || objective === "violated weight";
  return { format: RRR_FORMAT, version: isNew ? 2 : 1, objective };
}

function checkedFormula(formula: Formula): Formula {
  const { size, clauses, weights } = formula;
  if (clauses.at(-1) || clauses.some((literal) => Math.abs(literal) > size)) {
    throw new InputError("clauses must hold literals of the variables, and end in 0");
  }
  if (weights && weights.length !== clauseCount(clauses)) {
    throw new InputError("weights must hold one for each clause");
  }
  return formula;
}

function requireFits(
  lattice: LatticeShape,
  { size, vartype }: { size: number; vartype: string },
): void {
  const { geometry, lengths } = lattice, axes = dimensionOf(geometry) ?? lengths.length;
  if (lengths.length !== axes) throw new InputError(`a ${geometry} lattice needs ${axes} lengths`);
  if (vartype !== "spin") throw new InputError("a lattice needs spins");
  if (siteCountOf(lattice) === size) return;
  throw new InputError(
    `its lattice has ${siteCountOf(lattice)} sites, but there are ${size} labels`,
  );
}

export function rrrReader(notes: string[]): JsonReader {
  const labels = new Labels(), weights = new NumberList(Float64Array);
  const sites = new NumberList(Int32Array, "variables in terms", 3 * MAX_TERMS);
  const ends = new NumberList(Int32Array), literals = new NumberList(Int32Array, "literals");
  const patterns = new PatternsBuilder();
  return {
    sinks: {
      labels: labelInto(labels),
      terms(item) {
        const isTerm = Array.isArray(item) && item.length === 2 && Array.isArray(item[0]) &&
          item[0].every(isIndex) && Number.isFinite(item[1]);
        if (!isTerm) return "[sites, finite weight]";
        // The builder uses insertion sort, which is slow on a long unsorted term.
        if (item[0].length > 8) item[0].sort((a: number, b: number) => a - b);
        for (const site of item[0]) sites.push(site);
        ends.push(sites.length);
        weights.push(item[1]);
      },
      clauses: (item) =>
        isIndex(Math.abs(item as number)) && typeof item === "number"
          ? literals.push(item)
          : "a literal",
      weights: (item) =>
        item === "hard" || typeof item === "number" && item >= 0 && item <= MAX_WEIGHT
          ? weights.push(item === "hard" ? HARD : item)
          : 'a weight of at least 0, or "hard"',
      patterns: (item) => patterns.add(item),
    },
    finish(members) {
      // Check the version first, since a later version may differ in any other key.
      validate(members, v.object(head));
      const data = validate(members, RRR_SCHEMA);
      if ("patterns" in data) return patterns.finish(data.size);
      if ("clauses" in data) {
        const weighted = "weights" in data ? weights.values : undefined;
        return checkedFormula({ size: data.size, clauses: literals.values, weights: weighted });
      }
      const { vartype, objective, lattice } = data, size = labels.list.length, all = sites.values;
      const builder = new TermsBuilder(vartype, ends.length), weightOf = weights.values;
      requireDistinct(labels.list);
      if (lattice) requireFits(lattice, { size, vartype });
      if (all.some((site) => site >= size)) {
        throw new InputError(`the sites of terms must be below ${size}, the number of labels`);
      }
      builder.offset = data.offset;
      ends.values.forEach((end, term, ends) => {
        const from = ends[term - 1] ?? 0;
        if (objective === "cut" && (vartype !== "spin" || end - from !== 2)) {
          throw new InputError("a cut needs spins, and terms that are all pairs");
        }
        builder.add(all.subarray(from, end), weightOf[term]);
      });
      const model = { size, vartype, objective, labels: labels.list, written: builder.finish() };
      // The terms define the model. If they were edited, ξ and the distances could be wrong.
      const misfit = lattice && whyNotOn(lattice, model.written);
      if (misfit) notes.push(`its lattice is ignored, since ${misfit}`);
      return misfit ? model : { ...model, lattice };
    },
  };
}

export function* writeRrr(model: TermModel): Generator<string> {
  const { vartype, objective, labels, offset, data: { lattice } } = model;
  // Lattices came with version 3.
  const members = { ...headOf(objective), vartype, offset, ...lattice && { version: 3, lattice } };
  yield `${JSON.stringify(members).slice(0, -1)},"labels":`;
  yield* jsonArray(labels);
  yield ',"terms":[\n';
  let separator = "";
  for (const term of model.terms()) {
    yield `${separator}${JSON.stringify(term)}\n`;
    separator = ",";
  }
  yield "]}\n";
}

export function* writeRrrFormula({ size, clauses, weights }: Formula): Generator<string> {
  const objective = weights ? "violated weight" : "violated clauses";
  yield `${JSON.stringify({ ...headOf(objective), size }).slice(0, -1)},"clauses":`;
  yield* jsonArray(clauses);
  if (weights) {
    yield ',"weights":';
    yield* jsonArray(mapped(weights, (weight) => weight === HARD ? "hard" : weight));
  }
  yield "}\n";
}

export function* writeRrrPatterns(patterns: Patterns): Generator<string> {
  const { size, count } = patterns;
  const head = { format: RRR_FORMAT, version: 3, objective: "misclassified patterns", size };
  yield `${JSON.stringify(head).slice(0, -1)},"patterns":[\n`;
  for (let mu = 0; mu < count; mu++) {
    const row = Array.from({ length: size }, (_, site) => entryOf(patterns, mu, site));
    yield `${JSON.stringify(row)}${mu + 1 < count ? "," : ""}\n`;
  }
  yield "]}\n";
}
