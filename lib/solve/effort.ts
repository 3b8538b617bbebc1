import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import type { SolveOptions } from "./types.ts";

const DEFAULT_SWEEPS = 1000;
const DEFAULT_READS = 8;
const DEFAULT_BATCHES = 2;
const READS_PER_SOLUTION = 16;
export const MOST_READS = 1e7;

type Asked = Pick<SolveOptions, "sweeps" | "reads" | "time" | "solutions">;

/** Whether every state is as good as any other, or no search is wanted. */
function isTrivial(model: Model, { sweeps }: Asked): boolean {
  if (model.size === 0 || sweeps === 0) return true;
  return model instanceof TermModel && model.data.written.weights.length === 0;
}

function fillsTime(model: Model, asked: Asked): boolean {
  return asked.time !== undefined && asked.reads === undefined && !isTrivial(model, asked);
}

/** The sweeps of each read. Undefined for an open-ended search, which fits them to the time. */
export function sweepsFor(model: Model, asked: Asked): number | undefined {
  if (asked.sweeps !== undefined || fillsTime(model, asked)) return asked.sweeps;
  return isTrivial(model, asked) ? 0 : DEFAULT_SWEEPS;
}

/** The most reads to make, where `width` of them run at once. */
export function readsFor(model: Model, asked: Asked & { width: number }): number {
  if (asked.reads !== undefined) return asked.reads;
  if (fillsTime(model, asked)) return MOST_READS;
  const { solutions = 1, width } = asked;
  const usual = isTrivial(model, asked) ? 1 : width > 1 ? DEFAULT_BATCHES * width : DEFAULT_READS;
  return solutions > 1 ? Math.max(usual, READS_PER_SOLUTION * solutions) : usual;
}
