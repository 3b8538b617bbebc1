import { ANNEALERS } from "../kernels/annealer.ts";
import { denseArrays } from "../kernels/annealer_layouts.ts";
import { formulaOf } from "../models/clauses.ts";
import type { Model } from "../models/model.ts";
import { isPairwise } from "../models/pair_lists.ts";
import { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import { systemAt } from "./anneal.ts";
import { exchangeRange, rivalsOf } from "./exchanges.ts";
import { isLargeAndDense, scaleOf } from "./scale.ts";
import { scheduleOf, strangerTo } from "./schedule.ts";
import type { Method, Schedule } from "./types.ts";

/**
 * The share of the time that the longest read of each batch gets. Long anneals find deeper states,
 * but single reads are safer by the dozen.
 */
const SHARES = { simd: 1 / 3, multiSpin: 0.8, dense: 1 / 30, exchanges: 1 / 30 };

export interface Plan {
  method: Method;
  schedule: Schedule;
  /** What anneals a model of pairs, in place of a chain. */
  batch?: keyof typeof SHARES;
  /** If set, every other read starts from the best state so far, at this β. */
  reheat?: number;
}

export interface Request {
  method: Method | "auto";
  given: Schedule;
  /** The seconds to fill, where there is no count of sweeps or reads. */
  openTime?: number;
  solutions?: number;
}

/** Above this many spins, a ladder needs more rungs and sweeps than a short search can afford. */
const LARGEST_FOR_TEMPERING = 600;
/** A float has 24 bits, so weights this far below the largest field would be lost in a kernel. */
const WIDEST_RANGE = 2 ** 20;
/** In bits, a sweep visits every bond. Beyond so many at a site, on average, lanes are faster. */
const MEAN_BONDS = 24, MOST_BONDS = 255;
/** Bits, ladders and clusters are dear to prepare or recount, and need a second for so many terms. */
const TERMS_PER_SECOND = 5e4;
/** At this share of the typical field, a dense glass explores a valley without leaving it. */
const REHEAT_TEMPERATURE = 1 / 3;

/** Whether a model is small, and its couplings differ in size or join more than two spins. */
export function isSmallAndUneven(model: Model): model is TermModel {
  if (!(model instanceof TermModel) || model.size > LARGEST_FOR_TEMPERING) return false;
  const { order, largestCoupling, unit } = structureOf(model);
  return order > 2 || largestCoupling > 1.5 * unit;
}

export function hasTimeToSpare(model: TermModel, time: number): boolean {
  return model.size + model.spinTerms.weights.length <= TERMS_PER_SECOND * time;
}

export function widthOf({ batch }: Plan): number {
  return batch && batch !== "exchanges" ? ANNEALERS[batch].reads : 1;
}

export function longestShareOf({ batch = "simd" }: Plan): number {
  return SHARES[batch];
}

/** A given count of reads runs in lanes. With only a time, the fastest kernel for the model does. */
function kernelFor(model: Model, { openTime, solutions = 0 }: Request): Plan["batch"] {
  if (!isPairwise(model)) return undefined;
  const { largestField, unit } = structureOf(model), { weights } = model.spinTerms;
  const resolves = (step: number): boolean => largestField <= WIDEST_RANGE * step;
  if (!resolves(unit) && !resolves(scaleOf(model).fine)) return undefined;
  if (openTime === undefined) return "simd";
  if (isLargeAndDense(model)) return "dense";
  // Reads that share their random numbers tend to end alike, which is no way to find many solutions.
  const fitsBits = solutions <= 1 && largestField <= MOST_BONDS * unit &&
    hasTimeToSpare(model, openTime) &&
    2 * weights.reduce((sum, weight) => sum + Math.abs(weight), 0) <=
      MEAN_BONDS * unit * model.size;
  return fitsBits ? "multiSpin" : "simd";
}

/**
 * The long anneals of bits need not start so hot. Rows pay per flip, so cold is cheap and heat is
 * dear, and they spare as much of it as the fields lower the freezing point.
 */
function rangeFor(
  model: TermModel,
  batch: Plan["batch"],
  [hot, cold]: readonly [number, number],
): [number, number] {
  if (batch === "multiSpin") return [Math.min(1.5 * hot, cold), cold];
  if (batch !== "dense") return [hot, cold];
  const { linear, unit } = denseArrays(model);
  const typical = unit *
    Math.sqrt(linear!.reduce((sum, field) => sum + field * field, 0) / model.size);
  return [hot * (1 + 0.8 * Math.min(1, typical / scaleOf(model).field)), 2.5 * cold];
}

/** The method that `auto` begins with: annealing, unless a parameter names another. */
export function firstMethod({ method, given }: Request): Method {
  if (method !== "auto") return method;
  return given.fieldRange ? "sqa" : given.gammaRange ? "robust" : given.tau ? "extremal" : "sa";
}

/**
 * The methods that share an open time. Where couplings differ in size, strongly bound clusters freeze
 * before they are aligned, and longer anneals hardly help; tempering does. A dense model of one's
 * own may be like the perceptron, where scoping wins.
 */
function sharingMethods(model: Model, time: number): Method[] {
  if (!model.neighbors) return ["sa", "robust"];
  const formula = formulaOf(model);
  if (formula?.weights && model.size <= LARGEST_FOR_TEMPERING) return ["walk", "sa", "tabu"];
  const methods: Method[] = isSmallAndUneven(model) && hasTimeToSpare(model, time)
    ? ["sa", "tempering"]
    : ["sa"];
  return formula ? ["walk", ...methods] : methods;
}

/** The methods to run, each with its whole schedule. */
export function plansFor(model: Model, request: Request): Plan[] {
  const { given, openTime } = request, first = firstMethod(request);
  const mayShare = request.method === "auto" && first === "sa" && openTime !== undefined;
  const methods = mayShare
    ? sharingMethods(model, openTime).filter((each) => !strangerTo(each, given))
    : [first];
  const plans = methods.map((method): Plan => {
    const schedule = scheduleOf(method, model, given);
    // An ensemble that cannot exist at either end of the schedule is refused before any work.
    if (schedule.replicas) { for (const end of [0, 1]) systemAt(model, schedule, end); }
    const batch = method === "sa" && !given.sampler ? kernelFor(model, request) : undefined;
    if (!batch || given.betaRange) return { method, schedule, batch };
    const betaRange = rangeFor(model as TermModel, batch, schedule.betaRange!);
    const reheat = batch === "dense" ? 1 / (REHEAT_TEMPERATURE * scaleOf(model).field) : undefined;
    return { method, schedule: { betaRange }, batch, reheat };
  });
  if (!mayShare || given.sampler || !isPairwise(model) || !rivalsOf(model)) return plans;
  const betaRange = given.betaRange ?? exchangeRange(model);
  // Exchanges cross the barriers that tempering was there for.
  return betaRange
    ? [...plans.filter(({ method }) => method !== "tempering"), {
      method: "sa",
      schedule: { betaRange },
      batch: "exchanges",
    }]
    : plans;
}
