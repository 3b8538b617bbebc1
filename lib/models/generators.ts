import { InputError, option } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { stream } from "../base/random.ts";
import { clauseModel } from "./clauses.ts";
import { DISORDER_RULES, type DisorderOptions, drawWeight, isRandom } from "./couplings.ts";
import { MAX_SPINS } from "./model.ts";
import { type Polynomial, TermModel } from "./polynomial.ts";
import { regularHypergraph } from "./regular_hypergraph.ts";
import { requireTermCount } from "./terms.ts";

const size = is.integer(1, MAX_SPINS);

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
  const parsed = is.parseOptions(action, options, {
    size,
    degree: is.integer(0),
    ...DISORDER_RULES,
  });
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
  const rules = { size, order: is.integer(2), degree: is.integer(0), ...DISORDER_RULES };
  return regularModel(action, is.parseOptions(action, options, rules));
}

/**
 * The Sherrington–Kirkpatrick model: every pair coupled, with weights divided by √N. Weights that
 * are all alike are divided by N, which keeps the energy extensive (the Curie–Weiss model).
 *
 * @example
 * ```ts
 * import { sherringtonKirkpatrick } from "@rrr/monte-carlo";
 *
 * const model = sherringtonKirkpatrick({ size: 256, seed: 1 });
 * ```
 */
export function sherringtonKirkpatrick(options: { size: number } & DisorderOptions): Polynomial {
  const parsed = is.parseOptions("build an SK model", options, { size, ...DISORDER_RULES });
  const { size: n, couplings } = parsed;
  requireTermCount(n * (n - 1) / 2, ["size"]);
  const random = stream("sk", parsed);
  const scale = 1 / (isRandom(couplings) ? Math.sqrt(n) : n);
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
    seed: DISORDER_RULES.seed,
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
