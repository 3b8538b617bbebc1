import { displayAs } from "../base/display.ts";
import { InputError, option, quote } from "../base/errors.ts";
import { memoize } from "../base/memoize.ts";
import * as is from "../base/options.ts";
import { formulaOf } from "./clauses.ts";
import { MAX_SPINS } from "./model.ts";
import { labelText, type Polynomial, TermModel } from "./polynomial.ts";
import { requireWeight, sitesOf, TermsBuilder } from "./terms.ts";

/** A state is stored in a signed byte. */
export const MOST_STATES = 127;
/** A chain keeps a double for each state of each variable, so this many take 2 GB. */
const MOST_LOCAL_ENERGIES = 2 ** 28;

const ACTION = "build a Potts model";
const STATES = is.integer(2, MOST_STATES);

type Triple = readonly [number, number, number];

/** Options of {@linkcode potts}. */
export interface PottsOptions {
  /** The number of variables. */
  size: number;
  /** Q, from 2 to 127. Each variable is one of 0 to Q − 1. */
  states: number;
  /** `[i, j, w]` adds w to the energy when variables i and j are equal. */
  couplings?: readonly (readonly [i: number, j: number, weight: number])[];
  /** `[i, a, h]` adds h to the energy when variable i is in state a. */
  fields?: readonly (readonly [i: number, state: number, weight: number])[];
}

/** A model whose variables have Q states. */
export interface PottsModel extends Readonly<Required<PottsOptions>> {
  readonly kind: "potts";
}

/** A Potts model that was made from a polynomial holds it, as an ensemble holds its base. */
export function baseOf(model: PottsModel): TermModel | undefined {
  return (model as { base?: TermModel }).base;
}

/** A Potts model as the samplers take it. */
export interface PottsTerms {
  readonly states: number;
  /** The couplings, the offset and the labels, held as a polynomial of pairs. */
  readonly pairs: TermModel;
  /** The field of a state at a site, at `site * states + state`. Undefined if all are 0. */
  readonly fields?: Float64Array;
}

function refuse(cause: string): never {
  throw new InputError(`Cannot ${ACTION} as ${cause}`);
}

function requireRoom(size: number, states: number): void {
  if (size * states <= MOST_LOCAL_ENERGIES) return;
  const limit = `variables × ${option("states")} must be at most ${MOST_LOCAL_ENERGIES}`;
  refuse(`${limit}: there are ${size} variables with ${states} states`);
}

function fromLists(options: PottsOptions): PottsModel {
  const { size, states, couplings, fields } = is.parseOptions(ACTION, options, {
    size: is.integer(0, MAX_SPINS),
    states: STATES,
    couplings: is.optional(is.list<Triple>(), []),
    fields: is.optional(is.list<Triple>(), []),
  });
  requireRoom(size, states);
  const within = (index: number, bound: number): boolean =>
    Number.isInteger(index) && index >= 0 && index < bound;
  const copy = (triples: Iterable<Triple>, bound: number, shape: string): Triple[] =>
    Array.from(triples, (triple) => {
      const [i, j, weight] = Array.isArray(triple) && triple.length === 3 ? triple : [-1, -1, 0];
      if (within(i, size) && within(j, bound) && Number.isFinite(weight)) return [i, j, weight];
      refuse(`${shape}: got ${quote(triple)}`);
    });
  return {
    kind: "potts",
    size,
    states,
    couplings: copy(couplings, size, `a coupling is [i, j, weight] with sites below ${size}`),
    fields: copy(fields, states, `a field is [site below ${size}, state below ${states}, weight]`),
  };
}

/** Only a pair has a meaning for Potts variables. The terms count as they were written. */
function requirePairs(model: Polynomial): asserts model is TermModel {
  const rule = `${option("states")} needs a model of pairs`;
  if (formulaOf(model)) refuse(`${rule}: this one is made of clauses`);
  if (!(model instanceof TermModel)) refuse(`${rule}, such as a lattice or a graph from a file`);
  const { written } = model.data, { start, weights } = written;
  const term = weights.findIndex((_, term) => start[term + 1] - start[term] !== 2);
  if (term < 0) return;
  const sites = sitesOf(written, term);
  if (sites.length > 1) refuse(`${rule}: this one has a term of ${sites.length} variables`);
  refuse(`${rule}: this one has a field, on variable ${quote(labelText(model.labels[sites[0]]))}`);
}

function fromPairs(base: Polynomial, options: Pick<PottsOptions, "states">): PottsModel {
  const { states } = is.parseOptions(ACTION, options, { states: STATES });
  requirePairs(base);
  requireRoom(base.size, states);
  const model = { kind: "potts", size: base.size, states, fields: [], base };
  // The list would take far more memory than the model, so it is made only if a caller reads it.
  let couplings: number[][] | undefined;
  return Object.defineProperty(model, "couplings", {
    get: () => couplings ??= Array.from(base.terms(), ([sites, weight]) => [...sites, weight]),
  }) as unknown as PottsModel;
}

/**
 * A model of pairs as a Potts model: a pair's weight is added to the energy when its two variables
 * are equal. The labels and the offset are kept, and a model with fields is refused.
 *
 * @example The three-state ferromagnet at its transition
 * ```ts
 * import { lattice, potts, sample } from "@rrr/monte-carlo";
 *
 * const square = lattice({ length: 8, dimension: 2, couplings: "ferromagnetic" });
 * const magnet = potts(square, { states: 3 }), beta = Math.log(1 + Math.sqrt(3));
 * console.log((await sample(magnet, { beta, sweeps: 1000 })).energy);
 * ```
 */
export function potts(model: Polynomial, options: Pick<PottsOptions, "states">): PottsModel;
/**
 * A Potts model, whose variables have Q states, from lists of its couplings and fields. A move
 * gives one variable one of its Q − 1 other states.
 *
 * @example Colouring a triangle
 * ```ts
 * import { exact, potts } from "@rrr/monte-carlo";
 *
 * const triangle = potts({ size: 3, states: 3, couplings: [[0, 1, 1], [1, 2, 1], [0, 2, 1]] });
 * console.log(exact(triangle, { beta: 2 }).groundEnergy); // 0
 * ```
 */
export function potts(options: PottsOptions): PottsModel;
export function potts(
  source: PottsOptions | Polynomial,
  options?: Pick<PottsOptions, "states">,
): PottsModel {
  const isModel = typeof source === "object" && source !== null && "flipCost" in source;
  // As a callback of `map`, the function gets an index as its second argument.
  if (!isModel && typeof options === "object") {
    refuse(`a second argument needs a model of pairs as the first: got ${quote(source)}`);
  }
  const model = isModel ? fromPairs(source, options ?? {} as never) : fromLists(source);
  // This refuses weights that are too large, alone or added up.
  const { size, states } = model, { weights } = pottsTermsOf(model).pairs.spinTerms;
  return displayAs(model, () => ({
    caption: "Potts model",
    rows: [["variables", `${size}`], ["states", `${states}`], ["couplings", `${weights.length}`]],
  }));
}

/** A polynomial's pairs, whatever its own variables and objective are. */
const pairsIn = memoize(({ data: { size, written, labels, lattice } }: TermModel): TermModel =>
  new TermModel({ size, vartype: "spin", written, labels, lattice })
);

function pairsOf(model: PottsModel): TermModel {
  const base = baseOf(model);
  if (base) return pairsIn(base);
  const builder = new TermsBuilder("spin", model.couplings.length);
  // A variable always equals itself, so the builder rightly adds such a coupling to the offset.
  for (const [i, j, weight] of model.couplings) builder.add([i, j], weight);
  requireWeight(builder.offset);
  return new TermModel({ size: model.size, vartype: "spin", written: builder.finish() });
}

export const pottsTermsOf: (model: PottsModel) => PottsTerms = memoize((model) => {
  const { size, states } = model, pairs = pairsOf(model);
  if (model.fields.every(([, , weight]) => weight === 0)) return { states, pairs };
  const fields = new Float64Array(size * states);
  for (const [site, state, weight] of model.fields) {
    requireWeight(fields[site * states + state] += weight);
  }
  return { states, pairs, fields };
});

export function pottsEnergy({ states, pairs, fields }: PottsTerms, values: Int8Array): number {
  const { offset, sites, weights } = pairs.spinTerms;
  let energy = 0;
  for (let pair = 0; pair < weights.length; pair++) {
    if (values[sites[2 * pair]] === values[sites[2 * pair + 1]]) energy += weights[pair];
  }
  for (let site = 0; fields && site < values.length; site++) {
    energy += fields[site * states + values[site]];
  }
  return energy + offset;
}

/** Neighbouring sites add to different counts, so that one need not wait for the other's sum. */
const TALLIES = 4;
const counts = new Int32Array(TALLIES * MOST_STATES);

/** The order parameter: 0 when all states are equally common, 1 when there is only one. */
export function pottsOrder(values: Int8Array, states: number): number {
  const size = values.length;
  for (let site = 0; site < size; site++) counts[TALLIES * values[site] + (site & TALLIES - 1)]++;
  let most = 0;
  for (let at = 0; at < TALLIES * states; at += TALLIES) {
    most = Math.max(most, counts[at] + counts[at + 1] + counts[at + 2] + counts[at + 3]);
    for (let tally = 0; tally < TALLIES; tally++) counts[at + tally] = 0;
  }
  return size === 0 ? 0 : (states * most / size - 1) / (states - 1);
}
