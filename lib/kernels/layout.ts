// A polynomial as the arrays that each class in assembly/fields reads.
import { memoize } from "../base/memoize.ts";
import { incidenceOf, type SpinPolynomial } from "../models/incidence.ts";
import { eachPair, pairLists, realPairs } from "../models/pair_lists.ts";
import { type Structure, structureOf } from "../models/structure.ts";
import { LayoutId } from "./assembly/choices.ts";

export interface Arrays {
  /** Every weight below is the model's, divided by this. */
  readonly unit: number;
  /** The weight of each site's own term. */
  readonly linear?: Float64Array;
  /** Site i has the entries from `first[i]` to `first[i + 1]`: partners, or terms. */
  readonly first?: Int32Array;
  readonly entries?: Int32Array;
  /** Per entry, per term, or a matrix by rows. */
  readonly weights?: Float64Array | Float32Array | Int16Array | Int8Array | Uint8Array;
  readonly termStart?: Int32Array;
  readonly termSites?: Int32Array;
}

/** Row lengths are multiples of these, as in assembly/fields/matrix.ts and signs.ts. */
const MATRIX_BLOCK = 32;
const SIGNS_BLOCK = 256;

/** Whole layouts count in the model's unit; real ones keep its weights as they are. */
function scaling(whole: boolean, unit: number): [number, (weight: number) => number] {
  return whole ? [unit, (weight) => Math.round(weight / unit)] : [1, (weight) => weight];
}

/** A unit in which every cost of the model has the same parity, as tables/levels.ts needs. */
export function levelUnit({ unit, parity }: Structure): number {
  return parity === undefined ? unit / 2 : unit;
}

function wholePairs(model: SpinPolynomial): Arrays {
  const [unit, convert] = scaling(true, levelUnit(structureOf(model)));
  const { linear, first, entries, weights } = pairLists(model, convert, Int8Array);
  entries.forEach((partner, entry) => entries[entry] = partner << 8 | weights[entry] & 0xff);
  return { unit, linear, first, entries };
}

function terms(model: SpinPolynomial, whole: boolean): Arrays {
  const [unit, convert] = scaling(whole, levelUnit(structureOf(model)));
  const { start, sites, weights } = model.spinTerms;
  const { first, terms } = incidenceOf(model);
  const stored = whole ? Int8Array.from(weights, convert) : weights;
  return { unit, first, entries: terms, weights: stored, termStart: start, termSites: sites };
}

/** The couplings by rows, each passed through `convert`. */
export function matrixOf(
  model: SpinPolynomial,
  convert: (weight: number) => number,
  Weights: new (length: number) => Int8Array | Float32Array | Float64Array,
): Pick<Arrays, "linear" | "weights"> {
  const stride = MATRIX_BLOCK * Math.ceil(model.size / MATRIX_BLOCK);
  const weights = new Weights(model.size * stride);
  const linear = eachPair(model, convert, (i, j, weight) => weights[i * stride + j] = weight);
  return { linear, weights };
}

function matrix(model: SpinPolynomial, whole: boolean): Arrays {
  const [unit, convert] = scaling(whole, structureOf(model).unit);
  return { unit, ...matrixOf(model, convert, whole ? Int8Array : Float64Array) };
}

function signs(model: SpinPolynomial): Arrays {
  const unit = structureOf(model).largestCoupling;
  const rowBytes = SIGNS_BLOCK / 8 * Math.ceil(model.size / SIGNS_BLOCK);
  const weights = new Uint8Array(model.size * rowBytes);
  const linear = eachPair(model, (weight) => weight / unit, (i, j, weight) => {
    weights[i * rowBytes + (j >> 3)] |= Number(weight < 0) << (j & 7);
  });
  return { unit, linear, weights };
}

/** Each layout is built once per model, however many chains use it. */
export const LAYOUTS: Record<LayoutId, (model: SpinPolynomial) => Arrays> = {
  [LayoutId.Ladder]: (model) => LAYOUTS[LayoutId.WholePairs](model),
  [LayoutId.WholePairs]: memoize(wholePairs),
  [LayoutId.RealPairs]: (model) => ({ unit: 1, ...realPairs(model) }),
  [LayoutId.WholeTerms]: memoize((model) => terms(model, true)),
  [LayoutId.RealTerms]: memoize((model) => terms(model, false)),
  [LayoutId.WholeMatrix]: memoize((model) => matrix(model, true)),
  [LayoutId.RealMatrix]: memoize((model) => matrix(model, false)),
  [LayoutId.Signs]: memoize(signs),
};
