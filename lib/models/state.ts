import { InputError, quote } from "../base/errors.ts";
import * as is from "../base/options.ts";
import type { Random } from "../base/random.ts";
import { isBuiltIn } from "./clauses.ts";
import type { Model } from "./model.ts";
import { type Label, labelText, TermModel } from "./polynomial.ts";
import { PottsObjective } from "./potts_objective.ts";
import { BITS, pottsValues, SPINS, type Values } from "./values.ts";

/** What the states of a system look like. */
export interface StateSpace {
  /** The model that it is made of, without replicas. */
  readonly base: { readonly size: number };
  /** The number of variables, replicas included: the attempts in one sweep. */
  readonly spinCount: number;
  readonly values: Values;
}

export function spaceOf(base: Model): StateSpace {
  if (base instanceof PottsObjective) {
    const { pairs, states } = base.terms;
    return { base: pairs, spinCount: base.size, values: pottsValues(states) };
  }
  const isBinary = base instanceof TermModel && base.vartype === "binary";
  return { base, spinCount: base.size, values: isBinary ? BITS : SPINS };
}

export function randomState({ spinCount, values }: StateSpace, random: Random): Int8Array {
  return new Int8Array(spinCount).map(() => values.draw(random));
}

export function randomSpins(model: Model, random: Random): Int8Array {
  return randomState(spaceOf(model), random);
}

/** A state as a caller gives it: a value per site, or label → value as `solve` returns it. */
export type GivenState = ArrayLike<number> | Readonly<Record<string, number>>;

export const GIVEN_STATE: is.Rule<GivenState | undefined> = is.optional(
  is.rule("an array or a state", (value) => !!value && typeof value === "object"),
);

/** A model's labels, or else its site numbers. */
export function labelsOf(model: StateSpace["base"]): readonly Label[] {
  return isBuiltIn(model) ? model.labels : Array.from({ length: model.size }, (_, site) => site);
}

function stateKeys(model: StateSpace["base"]): string[] {
  return labelsOf(model).map(labelText);
}

/** Label → value, as ±1, 0/1 or 0 to Q − 1 according to the model. */
export function labelledState(searched: Model, spins: Int8Array): Record<string, number> {
  const space = spaceOf(searched), model = space.base;
  const values = space.values === BITS ? spins.map((spin) => Math.max(0, spin)) : spins;
  const labels = labelsOf(model), state: Record<string, number> = {};
  // Integer labels are used as keys directly, since converting them to text is slow.
  if (!labels.every(Number.isInteger)) {
    return Object.fromEntries(stateKeys(model).map((key, site) => [key, values[site]]));
  }
  labels.forEach((label, site) => state[label as number] = values[site]);
  return state;
}

function listOf(model: StateSpace["base"], given: GivenState): ArrayLike<number> {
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

/**
 * A caller's state as spins. It may cover one replica or all; a binary model's may hold 0 and 1.
 */
export function toState({ base, spinCount, values }: StateSpace, given: GivenState): Int8Array {
  const list = listOf(base, given);
  if (list.length !== spinCount && list.length !== base.size) {
    throw new InputError(`A state must have ${spinCount} values: this one has ${list.length}`);
  }
  return new Int8Array(spinCount).map((_, index) => {
    const written = list[index % list.length], value = values.read(written);
    if (value !== undefined) return value;
    throw new InputError(
      `A state's values must be ${values.allowed}: value ${index} is ${quote(written)}`,
    );
  });
}
