import { Annealer } from "../kernels/annealer.ts";
import type { Model } from "../models/model.ts";
import type { TermModel } from "../models/polynomial.ts";
import { anneal } from "./anneal.ts";
import { batchAnnealer } from "./anneal_batch.ts";
import { extremal } from "./extremal.ts";
import { focusedMetropolis, isColouring } from "./focused_metropolis.ts";
import { OneHotAnnealer } from "./one_hot.ts";
import { batchSizeOf, type Plan } from "./plans.ts";
import { probSat } from "./probsat.ts";
import type { Driver } from "./search.ts";
import { tabu } from "./tabu.ts";
import { tempering } from "./tempering.ts";
import type { Method } from "./types.ts";

const DRIVERS: Record<Method, Driver> = {
  sa: anneal,
  sqa: anneal,
  robust: anneal,
  tempering,
  extremal,
  tabu,
  walk: (search) => (isColouring(search.model) ? focusedMetropolis : probSat)(search),
};

/** The anytime methods, which can run for any length of time. The others follow a schedule. */
export const ANYTIME_METHODS: readonly Method[] = ["tempering", "extremal", "tabu"];

/** The function that runs the reads of a plan. */
export function driverOf(model: Model, plan: Plan): Driver {
  const { method, annealer } = plan, pairs = model as TermModel;
  if (!annealer) return DRIVERS[method];
  const batch = annealer === "oneHot" ? new OneHotAnnealer(pairs) : new Annealer(pairs, annealer);
  return batchAnnealer(pairs, batch, batchSizeOf(plan));
}
