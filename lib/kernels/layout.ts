// A model as the arrays that each class in assembly/fields reads.
import { heedDeadline } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import { incidenceOf, type SpinPolynomial } from "../models/incidence.ts";
import { eachPair, pairLists, realPairs } from "../models/pair_lists.ts";
import { entryOf } from "../models/patterns.ts";
import type { Perceptron } from "../models/perceptron.ts";
import { type Structure, structureOf } from "../models/structure.ts";
import { LayoutId } from "./assembly/choices.ts";

/** A model as it is copied into a kernel. Each layout uses only some of the arrays. */
export interface Arrays {
  /** Every weight below is the model's, divided by this. */
  readonly unit: number;
  /** The field on each site: the weight of its one-spin term. */
  readonly linear?: Float64Array;
  /**
   * Site i has the `entries` from `first[i]` up to `first[i + 1]`: its neighbours, or its terms.
   * A perceptron has one entry, the number of its patterns.
   */
  readonly first?: Int32Array;
  readonly entries?: Int32Array;
  /** One weight for each entry or for each term, or a matrix by rows. */
  readonly weights?: Float64Array | Float32Array | Int16Array | Int8Array | Uint8Array;
  /** Term t has the `termSites` from `termStart[t]` up to `termStart[t + 1]`. */
  readonly termStart?: Int32Array;
  readonly termSites?: Int32Array;
  /** Roughly how long one replica takes to start, if the number of entries does not tell. */
  readonly restartSeconds?: number;
}

/** Row lengths are multiples of these, as in the classes of assembly/fields. */
const MATRIX_BLOCK = 32;
const SIGNS_BLOCK = 256;
const PATTERN_BLOCK = 128;

/** The unit, and the conversion to it. Integer layouts divide by the unit; real ones use 1. */
function scaling(isInteger: boolean, unit: number): [number, (weight: number) => number] {
  return isInteger ? [unit, (weight) => Math.round(weight / unit)] : [1, (weight) => weight];
}

/** A unit in which every cost of the model has the same parity, as the ΔE classes need. */
export function sameParityUnit({ unit, parity }: Structure): number {
  return parity === undefined ? unit / 2 : unit;
}

function integerPairs(model: SpinPolynomial): Arrays {
  const [unit, convert] = scaling(true, sameParityUnit(structureOf(model)));
  const { linear, first, entries, weights } = pairLists(model, convert, Int8Array);
  // Packs each weight into the low byte of its entry: see WEIGHT_BITS in assembly/fields/shared.ts.
  entries.forEach((neighbor, entry) => entries[entry] = neighbor << 8 | weights[entry] & 0xff);
  return { unit, linear, first, entries };
}

function terms(model: SpinPolynomial, isInteger: boolean): Arrays {
  const [unit, convert] = scaling(isInteger, sameParityUnit(structureOf(model)));
  const { start, sites, weights } = model.spinTerms;
  const { first, terms } = incidenceOf(model);
  const stored = isInteger ? Int8Array.from(weights, convert) : weights;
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

function matrix(model: SpinPolynomial, isInteger: boolean): Arrays {
  const [unit, convert] = scaling(isInteger, structureOf(model).unit);
  return { unit, ...matrixOf(model, convert, isInteger ? Int8Array : Float64Array) };
}

function signMatrix(model: SpinPolynomial): Arrays {
  const unit = structureOf(model).largestCoupling;
  const rowBytes = SIGNS_BLOCK / 8 * Math.ceil(model.size / SIGNS_BLOCK);
  const weights = new Uint8Array(model.size * rowBytes);
  const linear = eachPair(model, (weight) => weight / unit, (i, j, weight) => {
    weights[i * rowBytes + (j >> 3)] |= Number(weight < 0) << (j & 7);
  });
  return { unit, linear, weights };
}

/** A row for each weight, with a bit for each pattern that is set where its entry is −1. */
function patternColumns({ size, patterns }: Perceptron): Arrays {
  const { count } = patterns, rowBytes = PATTERN_BLOCK / 8 * Math.ceil(count / PATTERN_BLOCK);
  const weights = new Uint8Array(size * rowBytes);
  for (let mu = 0; mu < count; mu++) {
    heedDeadline(mu, 16);
    for (let site = 0; site < size; site++) {
      weights[site * rowBytes + (mu >> 3)] |= Number(entryOf(patterns, mu, site) < 0) << (mu & 7);
    }
  }
  return {
    unit: 1 / 2,
    entries: Int32Array.of(count),
    weights,
    restartSeconds: weights.length / 1e9,
  };
}

type HeldBy<Id> = Id extends LayoutId.Margins ? Perceptron : SpinPolynomial;

/** Each layout is built once per model, however many chains use it. */
export const LAYOUTS: { [Id in LayoutId]: (model: HeldBy<Id>) => Arrays } = {
  [LayoutId.SortedSites]: (model) => LAYOUTS[LayoutId.IntegerPairs](model),
  [LayoutId.IntegerPairs]: memoize(integerPairs),
  [LayoutId.RealPairs]: (model) => ({ unit: 1, ...realPairs(model) }),
  [LayoutId.IntegerTerms]: memoize((model) => terms(model, true)),
  [LayoutId.RealTerms]: memoize((model) => terms(model, false)),
  [LayoutId.IntegerMatrix]: memoize((model) => matrix(model, true)),
  [LayoutId.RealMatrix]: memoize((model) => matrix(model, false)),
  [LayoutId.SignMatrix]: memoize(signMatrix),
  [LayoutId.Margins]: memoize(patternColumns),
};
