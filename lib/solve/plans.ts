import { formulaOf } from "../models/clauses.ts";
import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import { systemAt } from "./anneal.ts";
import { scheduleOf } from "./schedule.ts";
import type { Method, Schedule } from "./types.ts";

export interface Plan {
  method: Method;
  schedule: Schedule;
}

interface Request {
  method: Method | "auto";
  given: Schedule;
  /** Whether there is a time to fill, with no count of sweeps or reads. */
  isOpenEnded: boolean;
}

/** Above this many spins, a ladder needs more rungs and sweeps than a short search can afford. */
const LARGEST_FOR_TEMPERING = 600;

/** Whether a model is small, and its couplings differ in size or join more than two spins. */
export function isSmallAndUneven(model: Model): model is TermModel {
  if (!(model instanceof TermModel) || model.size > LARGEST_FOR_TEMPERING) return false;
  const { order, largestCoupling, unit } = structureOf(model);
  return order > 2 || largestCoupling > 1.5 * unit;
}

/**
 * Annealing, unless a parameter names another method. Where couplings differ in size, strongly
 * bound clusters freeze before they are aligned, and longer anneals hardly help; tempering does. So
 * on small models of that kind the two share the time. A dense model of one's own may be like the
 * perceptron, where scoping wins, so that gets a share. So does tabu search on weighted clauses.
 */
function chooseMethods(model: Model, { given, isOpenEnded }: Request): Method[] {
  if (given.fieldRange) return ["sqa"];
  if (given.gammaRange) return ["robust"];
  if (given.tau) return ["extremal"];
  if (!isOpenEnded) return ["sa"];
  if (!model.neighbors) return ["sa", "robust"];
  if (formulaOf(model)?.weights && model.size <= LARGEST_FOR_TEMPERING) return ["sa", "tabu"];
  return isSmallAndUneven(model) ? ["sa", "tempering"] : ["sa"];
}

/** The methods to run, each with its whole schedule. */
export function plansFor(model: Model, request: Request): Plan[] {
  return (request.method === "auto" ? chooseMethods(model, request) : [request.method]).map(
    (method) => {
      const schedule = scheduleOf(method, model, request.given);
      // An ensemble that cannot exist at either end of the schedule is refused before any work.
      if (schedule.replicas) { for (const end of [0, 1]) systemAt(model, schedule, end); }
      return { method, schedule };
    },
  );
}
