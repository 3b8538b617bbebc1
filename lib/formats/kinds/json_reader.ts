// What the readers of JSON share.
import * as v from "valibot";
import { isLabel } from "../../models/polynomial.ts";
import type { ParsedModel } from "../format.ts";
import type { Sink } from "../json_stream.ts";
import type { Labels } from "../labels.ts";

export interface JsonReader {
  /** A sink for each top-level array, by its key. */
  sinks: Record<string, Sink>;
  finish(members: Record<string, unknown>): ParsedModel;
}

export const FINITE: v.GenericSchema<number> = v.pipe(v.number(), v.finite());
export const COUNT: v.GenericSchema<number> = v.pipe(v.number(), v.integer(), v.minValue(0));
/** The schema of an array whose items were streamed to a sink, which leaves it empty. */
export const STREAMED_ARRAY: v.GenericSchema<unknown[]> = v.array(v.unknown());

export function isIndex(item: unknown): item is number {
  return Number.isInteger(item) && Number(item) >= 0 && Number(item) < 2 ** 31;
}

type List = { push(value: number): void };

export function finiteInto(list: List): Sink {
  return (item) => Number.isFinite(item) ? list.push(item as number) : "a finite number";
}

export function indexInto(list: List): Sink {
  return (item) => isIndex(item) ? list.push(item) : "an index";
}

export function labelInto(labels: Labels): Sink {
  return (item) => isLabel(item) ? void labels.add(item) : "a string, a number or an array of them";
}
