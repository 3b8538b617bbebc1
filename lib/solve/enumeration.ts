// Solves a small model exactly, by evaluating all its states, in blocks of consecutive numbers. The
// digits of a state's number are its variables, so for spins, bit i is set if spin i is +1.
// @ts-types="@types/d3-array"
import { sum } from "d3-array";
import { wallClock } from "../base/deadline.ts";
import { InputError, quote } from "../base/errors.ts";
import { formulaOf } from "../models/clauses.ts";
import type { Model } from "../models/model.ts";
import { Perceptron } from "../models/perceptron.ts";
import { TermModel } from "../models/polynomial.ts";
import { spaceOf } from "../models/state.ts";
import type { Search, SearchResult } from "./search.ts";

/** A model is enumerated if that takes at most these seconds, and this share of a time limit. */
const MAX_SECONDS = 0.25, MAX_TIME_SHARE = 0.5;
/** The bits of a block. A polynomial's block fills the L1 cache, and another model may be slow. */
const POLYNOMIAL_BLOCK_BITS = 12, OTHER_BLOCK_BITS = 4;
/** Rough times: of the transform for each state, of one term or literal, and of one pattern. */
const SECONDS_PER_STATE = 1e-8, SECONDS_PER_TERM = 3e-9, SECONDS_PER_PATTERN = 1e-8;
/** The time that is assumed for any other model's `energy`. It allows 16 spins. */
const SECONDS_PER_CALL = 3e-6;
/** A flip counts as a tie if it gains at most this share of the sizes of the terms. */
const ROUNDING = 2 ** -50;

/** The number of a state must fit in a 32-bit integer. */
export const MOST_STATES = 2 ** 30;

export function stateCount(model: Model): number {
  return spaceOf(model).values.count ** model.size;
}

/** Writes the state with this number into `spins`. */
function decode(model: Model, state: number, spins: Int8Array): Int8Array {
  const { count, isSigned } = spaceOf(model).values;
  for (let site = 0; site < spins.length; site++, state = state / count | 0) {
    spins[site] = isSigned ? 2 * (state % count) - 1 : state % count;
  }
  return spins;
}

/** The least time that one of a few calls of `energy` takes. */
function timeEnergy(model: Model): number {
  const spins = new Int8Array(model.size);
  return Math.min(...[0, 1, 2, 3].map((state) => {
    const started = wallClock();
    model.energy(decode(model, state, spins));
    return wallClock() - started;
  }));
}

/** Whether enumeration is quick enough. Without a time limit, that depends on the model alone. */
export function isEnumerable(model: Model, time: number = Infinity): boolean {
  const allowedPerState = Math.min(MAX_SECONDS, MAX_TIME_SHARE * time) / stateCount(model);
  if (model instanceof TermModel) {
    const termsPerState = model.data.written.weights.length /
      2 ** Math.min(model.size, POLYNOMIAL_BLOCK_BITS);
    return SECONDS_PER_STATE + SECONDS_PER_TERM * termsPerState <= allowedPerState;
  }
  const reading = model instanceof Perceptron
    ? SECONDS_PER_PATTERN * model.patterns.count
    : SECONDS_PER_TERM * (formulaOf(model)?.clauses.length ?? 0);
  return Math.max(SECONDS_PER_CALL, reading) <= allowedPerState &&
    (time === Infinity || timeEnergy(model) <= MAX_TIME_SHARE * time / stateCount(model));
}

/** Fills `energies` with those of the block that begins at the state number `first`. */
type BlockEvaluator = (first: number, energies: Float64Array) => void;

function hasOddParity(bits: number): boolean {
  for (let shift = 16; shift > 0; shift >>= 1) bits ^= bits >> shift;
  return (bits & 1) === 1;
}

/**
 * With the high bits fixed, a polynomial has one coefficient for each subset of the low bits. The
 * fast Walsh–Hadamard transform turns those into all the energies, or for 0/1 variables the sums
 * over subsets do. Each energy is then a sum of the terms as written, so no error builds up.
 * The offset is left out, since a large one would round different energies to the same number.
 */
function polynomialEvaluator({ vartype, data: { written } }: TermModel): BlockEvaluator {
  const { start, sites, weights } = written, isSpin = vartype === "spin";
  const masks = new Int32Array(weights.length).map((_, term) =>
    sites.subarray(start[term], start[term + 1]).reduce((mask, site) => mask | 1 << site, 0)
  );
  return (first, energies) => {
    const { length } = energies, lowBits = length - 1, cleared = ~(first | lowBits);
    energies.fill(0);
    for (let term = 0; term < masks.length; term++) {
      const mask = masks[term], down = mask & cleared;
      const factor = isSpin ? hasOddParity(down) ? -1 : 1 : down === 0 ? 1 : 0;
      energies[mask & lowBits] += factor * weights[term];
    }
    for (let bit = 1; bit < length; bit *= 2) {
      for (let up = bit; up < length; up = up + 1 | bit) {
        const without = energies[up - bit], coefficient = energies[up];
        if (isSpin) energies[up - bit] = without - coefficient;
        energies[up] = without + coefficient;
      }
    }
  };
}

function directEvaluator(model: Model): BlockEvaluator {
  const spins = new Int8Array(model.size);
  return (first, energies) => {
    for (let low = 0; low < energies.length; low++) {
      const energy = model.energy(decode(model, first + low, spins));
      if (typeof energy !== "number" || Number.isNaN(energy)) {
        throw new InputError(`Cannot use the model as the energy of a state is ${quote(energy)}`);
      }
      energies[low] = energy;
    }
  };
}

/**
 * The method `exact`. Its states are the lowest local minima, as many as `solutions` asks for,
 * since those are the states in which the reads of any other method can end.
 */
export function* enumerate(
  { model, solutions = 1, targetEnergy, incumbent, isOver }: Search,
): Generator<number, SearchResult> {
  const { size } = model, isPolynomial = model instanceof TermModel;
  const blockBits = Math.min(size, isPolynomial ? POLYNOMIAL_BLOCK_BITS : OTHER_BLOCK_BITS);
  const evaluate = isPolynomial ? polynomialEvaluator(model) : directEvaluator(model);
  const count = stateCount(model), spins = new Int8Array(size);
  // The flips of a polynomial's lowest spins stay within the block, where their costs are at hand.
  const sitesInBlock = isPolynomial ? blockBits : 0;
  let energies = new Float64Array(2 ** blockBits);
  const totalWeight = isPolynomial ? sum(model.data.written.weights, (w) => Math.abs(w)) : 0;
  const isLocalMinimum = (first: number, low: number): boolean => {
    const tie = ROUNDING * (totalWeight + Math.abs(energies[low]));
    for (let site = 0; site < sitesInBlock; site++) {
      if (energies[low ^ 1 << site] < energies[low] - tie) return false;
    }
    decode(model, first + low, spins);
    for (let site = sitesInBlock; site < size; site++) {
      if (model.flipCost(spins, site) < -tie) return false;
    }
    return true;
  };
  // Only a state below `bound` can be among the lowest minima.
  let minima: { state: number; energy: number }[] = [], bound = Infinity;
  const keepLowest = (): void => {
    minima = minima.sort((a, b) => a.energy - b.energy).slice(0, solutions);
    bound = minima[solutions - 1]?.energy ?? Infinity;
  };
  const searchBlock = (first: number): void => {
    evaluate(first, energies);
    let lowest = 0;
    for (let low = 0; low < energies.length; low++) {
      const energy = energies[low];
      if (energy < energies[lowest]) lowest = low;
      if (solutions === 1 || energy >= bound || !isLocalMinimum(first, low)) continue;
      if (minima.push({ state: first + low, energy }) > 2 * solutions) keepLowest();
    }
    incumbent.offer(energies[lowest], decode(model, first + lowest, spins));
  };
  const offset = isPolynomial ? model.offset : 0;
  let first = 0;
  do {
    if (count - first < energies.length) energies = energies.subarray(0, count - first);
    searchBlock(first);
    first += energies.length;
    // The whole enumeration counts as one sweep.
    yield first / count;
  } while (first < count && incumbent.energy + offset > targetEnergy && !isOver());
  keepLowest();
  // The best state is listed in any case, even if rounding made one of its flips look downhill.
  const others = minima.map(({ state }) => decode(model, state, spins).slice())
    .filter((other) => other.some((spin, site) => spin !== incumbent.spins[site]));
  const isOptimal = first >= count;
  const states = [incumbent.spins, ...others].slice(0, solutions);
  return { states, sweeps: Number(isOptimal), isOptimal };
}
