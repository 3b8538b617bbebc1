import { InputError, option } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { freshSeed } from "../base/random.ts";
import { requireSampler } from "../chains/markov_chain.ts";
import { formulaOf } from "../models/clauses.ts";
import { LARGEST_COUPLING } from "../models/ensembles.ts";
import { hasHardClauses } from "../models/formula.ts";
import type { Model } from "../models/model.ts";
import { isPairwise } from "../models/pair_lists.ts";
import { GIVEN_STATE, spaceOf } from "../models/state.ts";
import { LOCAL_SAMPLERS, type SamplerName } from "../samplers/engine.ts";
import { kindOf } from "../systems/system.ts";
import { MAX_READS } from "./budget.ts";
import { MOST_STATES, stateCount } from "./enumeration.ts";
import { isColouring } from "./focused_metropolis.ts";
import { firstMethod, type Request } from "./plans.ts";
import { inapplicableOption } from "./schedule.ts";
import { type Method, METHOD_CHOICES, type SolveOptions } from "./types.ts";

const MAX_SOLUTIONS = 1e4;

function range(
  expectation: string,
  holds: (from: number, to: number) => boolean,
): is.Rule<readonly [number, number] | undefined> {
  const isPair = (value: unknown): value is number[] =>
    Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
  return is.optional(
    is.rule(`two numbers, ${expectation}`, (value) => isPair(value) && holds(value[0], value[1])),
  );
}

const RULES = {
  method: is.optional(is.oneOf(METHOD_CHOICES), "auto"),
  maximize: is.optional(is.flag, false),
  sweeps: is.optional(is.integer(0)),
  reads: is.optional(is.integer(1, MAX_READS)),
  solutions: is.optional(is.integer(1, MAX_SOLUTIONS)),
  trace: is.optional(is.flag),
  time: is.optional(is.positive),
  target: is.optional(is.finite),
  initial: GIVEN_STATE,
  seed: is.optional(is.integer(0)),
  jobs: is.optional(is.integer(1, 1024)),
  signal: is.optional(is.signal),
  onProgress: is.optional(is.callback<SolveOptions["onProgress"]>()),
  betaRange: range("with 0 < hot ≤ cold", (hot, cold) => 0 < hot && hot <= cold),
  fieldRange: range(
    `with ${LARGEST_COUPLING.transverseField} ≥ strong ≥ weak > 0`,
    (strong, weak) => 0 < weak && weak <= strong && strong <= LARGEST_COUPLING.transverseField,
  ),
  gammaRange: range(
    `with 0 ≤ loose ≤ tight ≤ ${LARGEST_COUPLING.gamma}`,
    (loose, tight) => 0 <= loose && loose <= tight && tight <= LARGEST_COUPLING.gamma,
  ),
  replicas: is.optional(is.integer(1)),
  tau: is.optional(is.positive),
  sampler: is.optional(is.oneOf(LOCAL_SAMPLERS)),
};

/** The ensembles are made of spins, and not every kind of system has every sampler. */
function requireSuited(model: Model, method: Method, sampler?: SamplerName): void {
  const kind = kindOf(model);
  if (!kind.model && (method === "sqa" || method === "robust")) {
    throw new InputError(`Cannot solve as the method ${method} needs spins: this is ${kind.name}`);
  }
  if (sampler) requireSampler(kind, sampler);
}

/** Checks the options of `solve` and fills in defaults, so that bad input fails before any work. */
export function parseRequest(
  model: Model,
  options: SolveOptions,
): SolveOptions & Request & { maximize: boolean; seed: number } {
  const parsed = is.parseOptions("solve", options, RULES), formula = formulaOf(model);
  const { betaRange, fieldRange, gammaRange, replicas, tau, sampler, seed = freshSeed() } = parsed;
  const request = {
    ...parsed,
    seed,
    given: { betaRange, fieldRange, gammaRange, replicas, tau, sampler },
  };
  const method = firstMethod(request), inapplicable = inapplicableOption(method, request.given);
  const valueCount = spaceOf(model).values.count;
  const cause = parsed.maximize && hasHardClauses(formula)
    ? `${option("maximize")} would seek to violate the hard clauses`
    : inapplicable
    ? `${option(inapplicable)} does not apply to the method ${method}`
    : method === "walk" && (!formula && !isColouring(model) || parsed.maximize)
    ? "the method walk is only for satisfying clauses, as of a CNF file, or colouring a graph"
    : method === "k-opt" && !isPairwise(model)
    ? "the method k-opt is only for a polynomial of fields and pairs, such as a QUBO"
    : method === "exact" && stateCount(model) > MOST_STATES
    ? `the method exact takes at most 2^30 states: the model has ${valueCount}^${model.size}`
    : undefined;
  if (cause) throw new InputError(`Cannot solve as ${cause}`);
  if (sampler || method === "sqa" || method === "robust") requireSuited(model, method, sampler);
  return request;
}
