// How many reads (independent runs) a search makes, and how many sweeps each read has.
import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { slowdownByHubs } from "./k_opt.ts";
import { batchSizeOf, type Plan } from "./plans.ts";
import type { SolveOptions } from "./types.ts";

const DEFAULT_SWEEPS = 1000;
const DEFAULT_READS = 8;
const DEFAULT_BATCHES = 2;
const READS_PER_SOLUTION = 16;
/**
 * Where k-opt joins annealing without a time limit, it gets this work, which takes up to about ten
 * times as long as the annealing. On a small model, a read makes at least `minFlips`.
 */
const K_OPT_BUDGET = { reads: 4, readsPerSolution: 2, sweeps: 250, minFlips: 2 ** 16 };
export const MAX_READS = 1e7;

type Budget = Pick<SolveOptions, "sweeps" | "reads" | "time" | "solutions">;

/** Whether there is nothing to search: all states are equally good, or no sweeps are wanted. */
function isTrivial(model: Model, { sweeps }: Budget): boolean {
  if (model.size === 0 || sweeps === 0) return true;
  return model instanceof TermModel && model.data.written.weights.length === 0;
}

/** Whether the search makes reads until its time is up. */
function fillsTime(model: Model, budget: Budget): boolean {
  return budget.time !== undefined && budget.reads === undefined && !isTrivial(model, budget);
}

/** The sweeps per read. Undefined for an open-ended search, which fits its reads to the time. */
export function sweepsFor(model: Model, budget: Budget): number | undefined {
  if (budget.sweeps !== undefined || fillsTime(model, budget)) return budget.sweeps;
  return isTrivial(model, budget) ? 0 : DEFAULT_SWEEPS;
}

/** The largest number of reads to make, when `batchSize` of them run at once. */
function readsFor(model: Model, budget: Budget & { batchSize: number }): number {
  if (budget.reads !== undefined) return budget.reads;
  if (fillsTime(model, budget)) return MAX_READS;
  const { solutions = 1, batchSize } = budget;
  const usual = isTrivial(model, budget)
    ? 1
    : batchSize > 1
    ? DEFAULT_BATCHES * batchSize
    : DEFAULT_READS;
  return solutions > 1 ? Math.max(usual, READS_PER_SOLUTION * solutions) : usual;
}

/** The work of one plan in a search that is not open-ended. */
export interface Quota {
  reads: number;
  sweeps: number;
  /** A piece is one read, or one batch of reads. */
  pieces: number;
}

function kOptQuota(model: TermModel, { solutions = 1 }: Budget): Quota {
  const usual = Math.max(K_OPT_BUDGET.sweeps, Math.ceil(K_OPT_BUDGET.minFlips / model.size));
  const sweeps = Math.round(usual / slowdownByHubs(model));
  const reads = sweeps === 0
    ? 0
    : Math.max(K_OPT_BUDGET.reads, K_OPT_BUDGET.readsPerSolution * solutions);
  return { reads, sweeps, pieces: reads };
}

/** The work of each plan. Undefined for an open-ended search, in which the plans share the time. */
export function quotasFor(model: Model, plans: Plan[], budget: Budget): Quota[] | undefined {
  if (plans[0].method === "exact") return [{ reads: 1, sweeps: 1, pieces: 1 }];
  const sweeps = sweepsFor(model, budget), batchSize = batchSizeOf(plans[0]);
  if (sweeps === undefined) return undefined;
  const reads = readsFor(model, { ...budget, batchSize });
  const first = { reads, sweeps, pieces: Math.ceil(reads / batchSize) };
  // Without a time to share, the only second plan is that of k-opt.
  return plans.length === 1 ? [first] : [first, kOptQuota(model as TermModel, budget)];
}
