import { InputError, option } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { type Random, stream } from "../base/random.ts";
import { clauseModel } from "./clauses.ts";
import { MAX_SPINS } from "./model.ts";
import { type Polynomial, TermModel } from "./polynomial.ts";
import { regularHypergraph } from "./regular_hypergraph.ts";
import { requireTermCount, TermsBuilder } from "./terms.ts";

/** How weights are drawn: ±1, standard normal, or all −1. */
export type Couplings = "binary" | "gaussian" | "ferromagnetic";
export const COUPLINGS: readonly Couplings[] = ["binary", "gaussian", "ferromagnetic"];

/** What the generators of coupled spins share. */
export interface DisorderOptions {
  /** Default `"binary"`. */
  couplings?: Couplings;
  /** The same seed gives the same instance. Default 0. */
  seed?: number;
}

const seed = is.optional(is.integer(0), 0);
const disorder = { couplings: is.optional(is.oneOf(COUPLINGS), "binary"), seed };
const size = is.integer(1, MAX_SPINS);

function drawWeight(couplings: Couplings, random: Random): number {
  return couplings === "binary" ? random.sign() : couplings === "gaussian" ? random.normal() : -1;
}

/** A model of distinct terms of one order, with sorted sites. Such terms need no `TermsBuilder`. */
function uniformModel(size: number, sites: Int32Array, weights: Float64Array): Polynomial {
  const order = sites.length / Math.max(1, weights.length);
  const start = new Int32Array(weights.length + 1).map((_, term) => term * order);
  return new TermModel({ size, vartype: "spin", written: { offset: 0, start, sites, weights } });
}

function regularModel(
  action: string,
  options: { size: number; degree: number; order: number } & Required<DisorderOptions>,
): Polynomial {
  const { size, degree, order, couplings } = options;
  const random = stream("regular", options);
  const sites = regularHypergraph(action, { size, degree, order, random });
  const weights = new Float64Array(sites.length / order).map(() => drawWeight(couplings, random));
  return uniformModel(size, sites, weights);
}

/**
 * Spins on a random graph in which every site has `degree` neighbours.
 *
 * @example
 * ```ts
 * import { regularGraph } from "@rrr/monte-carlo";
 *
 * const model = regularGraph({ size: 1000, degree: 3, couplings: "gaussian", seed: 1 });
 * ```
 */
export function regularGraph(
  options: { size: number; degree: number } & DisorderOptions,
): Polynomial {
  const action = "build a regular graph";
  const parsed = is.parseOptions(action, options, { size, degree: is.integer(0), ...disorder });
  return regularModel(action, { ...parsed, order: 2 });
}

/**
 * The diluted p-spin model: terms of `order` spins, with every site in `degree` of them.
 *
 * @example
 * ```ts
 * import { pSpin } from "@rrr/monte-carlo";
 *
 * const model = pSpin({ size: 300, order: 3, degree: 3 });
 * ```
 */
export function pSpin(
  options: { size: number; order: number; degree: number } & DisorderOptions,
): Polynomial {
  const action = "build a p-spin model";
  const rules = { size, order: is.integer(2), degree: is.integer(0), ...disorder };
  return regularModel(action, is.parseOptions(action, options, rules));
}

/**
 * The Edwards–Anderson model: a periodic cubic lattice of `length` ^ `dimension` sites. At length 2
 * both bonds along an axis join the same two sites, and add.
 *
 * @example The square-lattice Ising ferromagnet
 * ```ts
 * import { lattice } from "@rrr/monte-carlo";
 *
 * const model = lattice({ length: 32, dimension: 2, couplings: "ferromagnetic" });
 * ```
 */
export function lattice(
  options: { length: number; dimension: number } & DisorderOptions,
): Polynomial {
  const action = "build a lattice";
  const rules = { length: is.integer(2), dimension: is.integer(1), ...disorder };
  const parsed = is.parseOptions(action, options, rules);
  const { length, dimension, couplings } = parsed;
  const size = Math.round(length ** dimension);
  if (size > MAX_SPINS) {
    const sites = `${option("length")} ^ ${option("dimension")}`;
    throw new InputError(
      `Cannot ${action} as ${sites} must be at most ${MAX_SPINS}: it is ${size}`,
    );
  }
  requireTermCount(size * dimension, ["length", "dimension"]);
  const random = stream("lattice", parsed);
  const builder = new TermsBuilder("spin");
  for (let site = 0; site < size; site++) {
    for (let stride = 1; stride < size; stride *= length) {
      const atEdge = Math.floor(site / stride) % length === length - 1;
      const next = site + stride * (atEdge ? 1 - length : 1);
      builder.add([site, next], drawWeight(couplings, random));
    }
  }
  const shape = { length, dimension, isFerromagnet: couplings === "ferromagnetic" };
  return new TermModel({ size, vartype: "spin", written: builder.finish(), lattice: shape });
}

/**
 * The Sherrington–Kirkpatrick model: every pair coupled, with weights divided by √N. Ferromagnetic
 * couplings are divided by N, which keeps the energy extensive (the Curie–Weiss model).
 *
 * @example
 * ```ts
 * import { sherringtonKirkpatrick } from "@rrr/monte-carlo";
 *
 * const model = sherringtonKirkpatrick({ size: 256, seed: 1 });
 * ```
 */
export function sherringtonKirkpatrick(options: { size: number } & DisorderOptions): Polynomial {
  const parsed = is.parseOptions("build an SK model", options, { size, ...disorder });
  const { size: n, couplings } = parsed;
  requireTermCount(n * (n - 1) / 2, ["size"]);
  const random = stream("sk", parsed);
  const scale = 1 / (couplings === "ferromagnetic" ? n : Math.sqrt(n));
  const sites = new Int32Array(n * (n - 1));
  const weights = new Float64Array(sites.length / 2);
  for (let i = 0, term = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++, term++) {
      sites[2 * term] = i;
      sites[2 * term + 1] = j;
      weights[term] = scale * drawWeight(couplings, random);
    }
  }
  return uniformModel(n, sites, weights);
}

/**
 * Random k-SAT with k = `order` (default 3). The energy is the number of violated clauses, and spin
 * +1 is true.
 *
 * @example
 * ```ts
 * import { randomSat } from "@rrr/monte-carlo";
 *
 * const model = randomSat({ size: 100, clauses: 400, seed: 1 });
 * ```
 */
export function randomSat(
  options: { size: number; clauses: number; order?: number; seed?: number },
): Polynomial {
  const action = "build a SAT instance";
  const parsed = is.parseOptions(action, options, {
    size,
    clauses: is.integer(0),
    order: is.optional(is.integer(1), 3),
    seed,
  });
  const { size: n, clauses, order } = parsed;
  if (order > n) {
    throw new InputError(
      `Cannot ${action} as ${option("order")} exceeds ${
        option("size")
      }: they are ${order} and ${n}`,
    );
  }
  requireTermCount(clauses * order, ["clauses", "order"]);
  const random = stream("sat", parsed);
  const literals = new Int32Array(clauses * (order + 1));
  for (let clause = 0; clause < clauses; clause++) {
    const variables = new Set<number>();
    while (variables.size < order) variables.add(1 + random.below(n));
    literals.set([...variables].map((variable) => random.sign() * variable), clause * (order + 1));
  }
  return clauseModel({ size: n, clauses: literals });
}
