// Chooses the methods, annealers and schedules of a search from the structure of the model.
import { ANNEALERS } from "../kernels/annealer.ts";
import { denseArrays } from "../kernels/annealer_layouts.ts";
import { formulaOf, isBuiltIn } from "../models/clauses.ts";
import type { Model } from "../models/model.ts";
import { isPairwise } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import { systemAt } from "./anneal.ts";
import { energyScaleOf, hasPenalties, isLargeAndDense } from "./energy_scale.ts";
import { isEnumerable } from "./enumeration.ts";
import { isColouring, isSparseColouring } from "./focused_metropolis.ts";
import { inapplicableOption, scheduleOf } from "./schedule.ts";
import type { Method, Schedule } from "./types.ts";

/**
 * For each annealer, the share of the time limit that its longest read may take. Long anneals find
 * lower states, but an annealer that makes one read at a time needs many restarts to be reliable.
 */
const LONGEST_READ_SHARES = { simd: 1 / 3, multiSpin: 0.8, dense: 1 / 30 };

/** A method with all its parameters. */
export interface Plan {
  method: Method;
  schedule: Schedule;
  /** The specialised annealer for a pairwise model. Without one, annealing runs on a chain. */
  annealer?: keyof typeof LONGEST_READ_SHARES;
  /** If set, every other read starts from the best state so far, at this β. */
  reheat?: number;
}

export interface Request {
  method: Method | "auto";
  /** The parameters that the caller set. */
  given: Schedule;
  /** The seconds that an open-ended search fills. Unset if the sweeps or reads were given. */
  timeToFill?: number;
  /** Whether the caller gave no time, no sweeps and no reads. */
  hasDefaultBudget?: boolean;
  solutions?: number;
}

/** Tabu search and cluster descent scan every spin for each flip, so they suit only this many. */
const SMALL_MODEL = 600;
/**
 * A 32-bit float has 24 bits of precision, so a kernel would lose weights that are smaller than the
 * largest field by more than this factor.
 */
const MAX_DYNAMIC_RANGE = 2 ** 20;
/**
 * Multi-spin coding visits every bond in every sweep, so above this mean degree SIMD replicas are
 * faster. Its counters have 8 bits, which limits the largest degree.
 */
const MAX_MEAN_DEGREE = 24, MAX_DEGREE = 255;
/**
 * Multi-spin coding and cluster descent are slow to set up or to evaluate. They are used only
 * if the time limit has a second for every so many terms.
 */
const TERMS_PER_SECOND = 5e4;
/** Reheating goes to this share of the typical field, where a dense glass stays in its valley. */
const REHEAT_TEMPERATURE = 1 / 3;

/** Whether the time limit allows the methods that are slow to set up. */
function hasTimeToSpare(model: TermModel, time: number): boolean {
  return model.size + model.spinTerms.weights.length <= TERMS_PER_SECOND * time;
}

/** Whether reads should end with cluster descent, which needs couplings that differ in size. */
export function suitsClusterDescent(model: Model, time: number): model is TermModel {
  if (model.size > SMALL_MODEL || !isPairwise(model)) return false;
  const { largestCoupling, unit } = structureOf(model);
  return largestCoupling > 1.5 * unit && hasTimeToSpare(model, time);
}

/** The number of reads that a plan runs at once. */
export function batchSizeOf({ annealer }: Plan): number {
  return annealer ? ANNEALERS[annealer].reads : 1;
}

export function longestShareOf({ annealer = "simd" }: Plan): number {
  return LONGEST_READ_SHARES[annealer];
}

/**
 * The annealing kernel, if one can hold the model. A search of fixed length uses SIMD replicas, and
 * an open-ended one uses the fastest kernel for the model.
 */
function kernelFor(model: Model, { timeToFill, solutions = 0 }: Request): Plan["annealer"] {
  if (!isPairwise(model)) return undefined;
  const { largestField, unit } = structureOf(model), { weights } = model.spinTerms;
  const resolves = (step: number): boolean => largestField <= MAX_DYNAMIC_RANGE * step;
  if (!resolves(unit) && !resolves(energyScaleOf(model).weakField)) return undefined;
  if (timeToFill === undefined) return "simd";
  if (isLargeAndDense(model)) return "dense";
  // Multi-spin reads share their random numbers and tend to end alike, so they find few solutions.
  const suitsMultiSpin = solutions <= 1 && largestField <= MAX_DEGREE * unit &&
    hasTimeToSpare(model, timeToFill) &&
    2 * weights.reduce((sum, weight) => sum + Math.abs(weight), 0) <=
      MAX_MEAN_DEGREE * unit * model.size;
  return suitsMultiSpin ? "multiSpin" : "simd";
}

/**
 * Adapts the range of β to the annealer. The anneals of multi-spin coding are long, and can start
 * colder. The dense annealer costs O(N) per accepted flip, so hot sweeps dominate its time and cold
 * ones are cheap. Strong fields lower the freezing temperature, and the anneal can start that much
 * colder.
 */
function betaRangeFor(
  model: TermModel,
  annealer: Plan["annealer"],
  [hot, cold]: readonly [number, number],
): [number, number] {
  if (annealer === "multiSpin") return [Math.min(1.5 * hot, cold), cold];
  if (annealer !== "dense") return [hot, cold];
  const { linear, unit } = denseArrays(model);
  const rmsLinearField = unit *
    Math.sqrt(linear!.reduce((sum, field) => sum + field * field, 0) / model.size);
  return [
    hot * (1 + 0.8 * Math.min(1, rmsLinearField / energyScaleOf(model).typicalField)),
    2.5 * cold,
  ];
}

/** The method asked for. For `auto` it is annealing, unless a given parameter implies another. */
export function firstMethod({ method, given }: Request): Method {
  if (method !== "auto") return method;
  return given.fieldRange ? "sqa" : given.gammaRange ? "robust" : given.tau ? "extremal" : "sa";
}

/**
 * The methods that `auto` runs. Annealing is always among them, and each kind of model on which it
 * does badly adds what does well there. Without a time to share, only k-opt joins it.
 */
function portfolioFor(model: Model, time?: number): Method[] {
  const methods: Method[] = isPairwise(model) && hasPenalties(model) ? ["sa", "k-opt"] : ["sa"];
  if (time === undefined) return methods;
  // A user's dense model may be like the perceptron, on which the robust ensemble does best.
  if (!model.neighbors) return ["sa", "robust"];
  // Tabu search crosses the barriers of penalties in the models that k-opt cannot take.
  if (isBuiltIn(model) && !isPairwise(model) && model.size <= SMALL_MODEL) methods.push("tabu");
  return formulaOf(model) || isColouring(model) ? ["walk", ...methods] : methods;
}

/** The methods to run, each with its complete schedule. */
export function plansFor(model: Model, request: Request): Plan[] {
  const { given, timeToFill } = request, first = firstMethod(request);
  const mayChoose = request.method === "auto" && first === "sa" &&
    (timeToFill !== undefined || request.hasDefaultBudget);
  // Enumeration has no parameters, so any that is given asks for a search.
  const hasParameters = Object.values(given).some((value) => value !== undefined);
  if (mayChoose && !hasParameters && isEnumerable(model, timeToFill)) {
    return [{ method: "exact", schedule: {} }];
  }
  // Without a time to share, a sparse graph is left to the walk, which colours it far sooner.
  const walksAlone = request.method === "auto" && timeToFill === undefined && !hasParameters &&
    isSparseColouring(model);
  const methods: Method[] = walksAlone
    ? ["walk"]
    : mayChoose
    ? portfolioFor(model, timeToFill).filter((each) => !inapplicableOption(each, given))
    : [first];
  return methods.map((method): Plan => {
    const schedule = scheduleOf(method, model, given);
    // An ensemble that cannot exist at either end of the schedule is refused before any work.
    if (schedule.replicas) { for (const end of [0, 1]) systemAt(model, schedule, end); }
    const annealer = method === "sa" && !given.sampler ? kernelFor(model, request) : undefined;
    if (!annealer || given.betaRange) return { method, schedule, annealer };
    const betaRange = betaRangeFor(model as TermModel, annealer, schedule.betaRange!);
    const reheat = annealer === "dense"
      ? 1 / (REHEAT_TEMPERATURE * energyScaleOf(model).typicalField)
      : undefined;
    return { method, schedule: { betaRange }, annealer, reheat };
  });
}
