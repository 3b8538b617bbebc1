import { heedDeadline } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import type { SpinPolynomial } from "./incidence.ts";

/** The properties of a polynomial from which its layout and its sampler are chosen. */
export interface Structure {
  /** The most spins in one term. */
  readonly order: number;
  /** The mean number of neighbours of a site, counted once per term. */
  readonly degree: number;
  /** Whether pairs fill so much of the matrix that whole rows beat neighbour lists. */
  readonly dense: boolean;
  /**
   * The greatest common divisor of the weights, or 0 if there is none large enough to be of use.
   */
  readonly unit: number;
  /** The largest weight of a term with two or more spins. */
  readonly largestCoupling: number;
  /** The largest sum of absolute weights at one site: half the largest cost of a flip. */
  readonly largestField: number;
  /** The parity of that sum in units, if it is the same at every site. Every ΔE / 2 then has it. */
  readonly parity?: number;
  /** Whether every pair is coupled with the same magnitude, as in the ±J SK model. */
  readonly signsOnly: boolean;
  /** Whether no term has an odd number of spins, so that flipping them all changes nothing. */
  readonly isEven: boolean;
  /** The sites that are in no term. */
  readonly freeSites: readonly number[];
}

/** Beyond this many units in one weight, tables by integer cost stop paying. */
const MAX_UNITS = 2 ** 14;
/** The relative tolerance for weights that were rounded, as by printing or by division by √N. */
const ROUNDING = 1e-13;

export function commonUnit(weights: Float64Array): number {
  let smallest = Infinity, largest = 0;
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    smallest = Math.min(smallest, Math.abs(weights[term]));
    largest = Math.max(largest, Math.abs(weights[term]));
  }
  if (weights.length === 0) return 1;
  const divides = (unit: number, weight: number): boolean => {
    const ratio = Math.abs(weight) / unit;
    return Math.abs(ratio - Math.round(ratio)) <= ROUNDING * ratio;
  };
  // The unit divides the smallest weight, so refine that until it divides the others too.
  let parts = 1;
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    if (term > 0 && Math.abs(weights[term]) === Math.abs(weights[term - 1])) continue;
    const before = parts;
    while (largest / smallest * parts <= MAX_UNITS && !divides(smallest / parts, weights[term])) {
      parts += before;
    }
    if (largest / smallest * parts > MAX_UNITS) return 0;
  }
  return smallest / parts;
}

export const structureOf: (model: SpinPolynomial) => Structure = memoize(({ size, spinTerms }) => {
  const { start, sites, weights } = spinTerms;
  const fields = new Float64Array(size);
  let order = 0, neighbors = 0, largestCoupling = 0, smallestCoupling = Infinity, largestOdd = 0;
  for (let term = 0; term < weights.length; term++) {
    heedDeadline(term);
    const length = start[term + 1] - start[term];
    const magnitude = Math.abs(weights[term]);
    order = Math.max(order, length);
    neighbors += length * (length - 1);
    for (let k = start[term]; k < start[term + 1]; k++) fields[sites[k]] += magnitude;
    if (length % 2 === 1) largestOdd = Math.max(largestOdd, magnitude);
    if (length === 1) continue;
    largestCoupling = Math.max(largestCoupling, magnitude);
    smallestCoupling = Math.min(smallestCoupling, magnitude);
  }
  const freeSites: number[] = [];
  fields.forEach((field, site) => field === 0 && freeSites.push(site));
  const unit = commonUnit(weights);
  const parityAt = (field: number): number => Math.round(field / unit) % 2;
  const parity = parityAt(fields[0] ?? 0);
  const degree = neighbors / Math.max(1, size);
  return {
    order,
    degree,
    dense: order === 2 && degree >= size / 4,
    unit,
    largestCoupling,
    largestField: fields.reduce((largest, field) => Math.max(largest, field), 0),
    parity: fields.every((field) => parityAt(field) === parity) ? parity : undefined,
    signsOnly: order === 2 && degree === size - 1 &&
      largestCoupling - smallestCoupling <= ROUNDING * largestCoupling,
    // In 0/1 variables, such a model's fields cancel only up to rounding.
    isEven: largestOdd <= ROUNDING * Math.min(smallestCoupling, largestCoupling),
    freeSites,
  };
});
