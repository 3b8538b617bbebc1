import { InputError, quote } from "../base/errors.ts";
import * as is from "../base/options.ts";
import type { Random } from "../base/random.ts";
import { isBuiltIn } from "./clauses.ts";
import type { Model } from "./model.ts";
import { labelText, TermModel } from "./polynomial.ts";
import type { PottsModel } from "./potts.ts";
import { baseOf, isPotts, spinCount, type System } from "./system.ts";

export function randomState(system: System, random: Random): Int8Array {
  const draw = isPotts(system) ? () => random.below(system.states) : () => random.sign();
  return new Int8Array(spinCount(system)).map(draw);
}

/** A state as a caller gives it: a value per site, or label → value as `solve` returns it. */
export type GivenState = ArrayLike<number> | Readonly<Record<string, number>>;

export const GIVEN_STATE: is.Rule<GivenState | undefined> = is.optional(
  is.rule("an array or a state", (value) => !!value && typeof value === "object"),
);

/** The keys of a `state`: a model's labels, or else its site numbers. */
function stateKeys(model: Model | PottsModel): string[] {
  if (!isPotts(model) && isBuiltIn(model)) return model.labels.map(labelText);
  return Array.from({ length: model.size }, (_, site) => String(site));
}

/** Label → value, as ±1 or 0/1 according to the model. */
export function labelledState(model: Model, spins: Int8Array): Record<string, number> {
  const values = isBinary(model) ? spins.map((spin) => Math.max(0, spin)) : spins;
  return Object.fromEntries(stateKeys(model).map((key, site) => [key, values[site]]));
}

function isBinary(model: Model | PottsModel): boolean {
  return model instanceof TermModel && model.vartype === "binary";
}

function valuesOf(model: Model | PottsModel, given: GivenState): ArrayLike<number> {
  if (Array.isArray(given) || ArrayBuffer.isView(given)) return given as ArrayLike<number>;
  const keys = stateKeys(model), known = new Set(keys);
  const odd = keys.find((key) => !Object.hasOwn(given, key)) ??
    Object.keys(given).find((key) => !known.has(key));
  if (odd === undefined) return keys.map((key) => (given as Record<string, number>)[key]);
  throw new InputError(
    `A state must have exactly the model's labels: ${quote(odd)} is ${
      known.has(odd) ? "missing" : "unknown"
    }`,
  );
}

/** A caller's state as spins. It may cover one replica or all; a binary model's may hold 0 and 1. */
export function toState(system: System, given: GivenState): Int8Array {
  const base = baseOf(system);
  const count = spinCount(system);
  const values = valuesOf(base, given);
  if (values.length !== count && values.length !== base.size) {
    throw new InputError(`A state must have ${count} values: this one has ${values.length}`);
  }
  const binary = isBinary(base);
  return new Int8Array(count).map((_, index) => {
    const value = values[index % values.length];
    if (isPotts(base)) {
      if (Number.isInteger(value) && value >= 0 && value < base.states) return value;
    } else if (value === 1 || value === -1 || binary && value === 0) return value || -1;
    const allowed = isPotts(base) ? `0 to ${base.states - 1}` : binary ? "0 or 1" : "-1 or 1";
    throw new InputError(`A state's values must be ${allowed}: value ${index} is ${value}`);
  });
}
