// A model of pairs as the arrays that each class in assembly/annealer reads.
import { memoize } from "../base/memoize.ts";
import type { SpinPolynomial } from "../models/incidence.ts";
import { pairLists } from "../models/pair_lists.ts";
import { structureOf } from "../models/structure.ts";
import { AnnealerId } from "./assembly/choices.ts";
import { type Arrays, matrixOf } from "./layout.ts";

export type AnnealerArrays = Arrays & { id: AnnealerId };

/** Weights as whole numbers of the model's unit. */
function inUnits(model: SpinPolynomial): { unit: number; convert: (weight: number) => number } {
  const { unit } = structureOf(model);
  return { unit, convert: (weight) => unit > 0 ? Math.round(weight / unit) : Infinity };
}

/** A power of two brings any weights within a float's range without rounding them. */
function inFloats(model: SpinPolynomial): ReturnType<typeof inUnits> {
  const unit = 2 ** Math.round(Math.log2(structureOf(model).largestField));
  return { unit, convert: (weight) => weight / unit };
}

/** The narrowest lanes that hold the largest field the model can produce. */
export const laneArrays: (model: SpinPolynomial) => AnnealerArrays = memoize((model) => {
  const { largestField, largestCoupling } = structureOf(model), whole = inUnits(model);
  const [id, { unit, convert }, Weights] =
    whole.convert(largestField) <= 127 && whole.convert(largestCoupling) <= 1
      ? [AnnealerId.ByteLanes, whole, Int8Array]
      : whole.convert(largestField) <= 32767
      ? [AnnealerId.ShortLanes, whole, Int16Array]
      : [AnnealerId.FloatLanes, inFloats(model), Float32Array];
  return { ...pairLists<Int8Array | Int16Array | Float32Array>(model, convert, Weights), unit, id };
});

export const rowArrays: (model: SpinPolynomial) => AnnealerArrays = memoize((model) => {
  const whole = inUnits(model);
  const [id, { unit, convert }, Weights] = whole.convert(structureOf(model).largestCoupling) <= 127
    ? [AnnealerId.ByteRows, whole, Int8Array]
    : [AnnealerId.FloatRows, inFloats(model), Float32Array];
  return { ...matrixOf(model, convert, Weights), unit, id };
});

/** A weight of k units is k bonds. A field's bonds end at one more site, which is always up. */
export const bitArrays: (model: SpinPolynomial) => AnnealerArrays = memoize((model) => {
  const { size } = model, { unit, convert } = inUnits(model);
  const pairs = pairLists(model, convert, Int16Array);
  const eachBond = (site: number, visit: (entry: number) => void): void => {
    const repeat = (partner: number, weight: number): void => {
      for (let k = Math.abs(weight); k > 0; k--) visit(2 * partner + Number(weight > 0));
    };
    repeat(size, pairs.linear[site]);
    for (let k = pairs.first[site]; k < pairs.first[site + 1]; k++) {
      repeat(pairs.entries[k], pairs.weights[k]);
    }
  };
  const degrees = new Uint8Array(size), first = new Int32Array(size + 1);
  for (let site = 0; site < size; site++) {
    eachBond(site, () => degrees[site]++);
    first[site + 1] = first[site] + 6 + 4 * Math.ceil(Math.max(0, degrees[site] - 6) / 4);
  }
  const entries = new Int32Array(first[size]);
  for (let site = 0; site < size; site++) {
    let next = first[site];
    eachBond(site, (entry) => entries[next++] = entry);
    // A site always equals itself, so that is the padding.
    entries.fill(2 * site, next, first[site + 1]);
  }
  return { unit, first, entries, weights: degrees, id: AnnealerId.Bits };
});
