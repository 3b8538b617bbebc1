// The constant part of an energy. A large one would swallow the digits of the rest.
import { round } from "../base/display.ts";
import type { ExactValues } from "../exact/types.ts";
import { TermModel } from "../models/polynomial.ts";

/**
 * The variance of the energy is reliable while rounding stays below this fraction of the largest
 * local field.
 */
const COARSEST_ROUNDING = 0.01;

/** `largestField` is 0 if it is not known. */
export function offsetWarnings(offset: number, largestField: number): string[] {
  const rounding = Number.EPSILON * Math.abs(offset);
  if (rounding <= COARSEST_ROUNDING * (largestField || Infinity)) return [];
  return [
    `The offset is so large that energies are rounded by up to ${round(rounding, 2)}, so their ` +
    "errors and the specific heat may be wrong. Leave the offset out of the model.",
  ];
}

/** Exact sums are made without the offset, and `withOffset` adds it at the end. */
export function withoutOffset(model: TermModel): TermModel {
  if (model.offset === 0) return model;
  return new TermModel({ ...model.data, written: { ...model.data.written, offset: 0 } });
}

/** `beta` is what multiplies the offset in the action of all replicas together. */
export function withOffset(
  values: ExactValues,
  { offset, beta }: { offset: number; beta: number },
): ExactValues {
  const shifted = { ...values, logZ: values.logZ - beta * offset };
  for (const key of ["energy", "groundEnergy", "quantumGroundEnergy"] as const) {
    if (shifted[key] !== undefined) shifted[key] += offset;
  }
  return shifted;
}
