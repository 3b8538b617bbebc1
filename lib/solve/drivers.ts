import { Annealer } from "../kernels/annealer.ts";
import type { Model } from "../models/model.ts";
import type { TermModel } from "../models/polynomial.ts";
import { anneal } from "./anneal.ts";
import { batchAnnealer } from "./anneal_batch.ts";
import { Exchanges } from "./exchanges.ts";
import { extremal } from "./extremal.ts";
import { type Plan, widthOf } from "./plans.ts";
import type { Driver } from "./search.ts";
import { tabu } from "./tabu.ts";
import { temper } from "./temper.ts";
import type { Method } from "./types.ts";
import { walk } from "./walk.ts";

/** The methods that can go on for any length of time. The others cool down towards an end. */
export const UNSCHEDULED: Partial<Record<Method, Driver>> = { tempering: temper, extremal, tabu };

export function driverOf(model: Model, plan: Plan): Driver {
  const { method, batch } = plan, pairs = model as TermModel;
  if (!batch) return method === "walk" ? walk : UNSCHEDULED[method] ?? anneal;
  const reads = batch === "exchanges" ? new Exchanges(pairs) : new Annealer(pairs, batch);
  return batchAnnealer(pairs, reads, widthOf(plan));
}
