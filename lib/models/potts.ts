import { displayAs } from "../base/display.ts";
import { InputError, quote } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { MAX_SPINS } from "./model.ts";

/** Options of {@linkcode potts}. */
export interface PottsOptions {
  /** The number of variables. */
  size: number;
  /** q, from 2 to 127. Each variable is one of 0 to q − 1. */
  states: number;
  /** `[i, j, w]` adds w to the energy when variables i and j are equal. */
  couplings?: readonly (readonly [i: number, j: number, weight: number])[];
  /** `[i, a, h]` adds h to the energy when variable i is in state a. */
  fields?: readonly (readonly [i: number, state: number, weight: number])[];
}

/** A model whose variables have q states. */
export interface PottsModel extends Readonly<Required<PottsOptions>> {
  readonly kind: "potts";
}

/**
 * A Potts model, for `sample`, `exact` and `createChain`. A move gives one variable one of its
 * q − 1 other states.
 *
 * @example Colouring a triangle
 * ```ts
 * import { exact, potts } from "@rrr/monte-carlo";
 *
 * const triangle = potts({ size: 3, states: 3, couplings: [[0, 1, 1], [1, 2, 1], [0, 2, 1]] });
 * console.log(exact(triangle, { beta: 2 }).groundEnergy); // 0
 * ```
 */
export function potts(options: PottsOptions): PottsModel {
  const action = "build a Potts model";
  type Triple = readonly [number, number, number];
  const { size, states, couplings, fields } = is.parseOptions(action, options, {
    size: is.integer(0, MAX_SPINS),
    states: is.integer(2, 127),
    couplings: is.optional(is.list<Triple>(), []),
    fields: is.optional(is.list<Triple>(), []),
  });
  const within = (index: number, bound: number): boolean =>
    Number.isInteger(index) && index >= 0 && index < bound;
  const copy = (triples: Iterable<Triple>, bound: number, shape: string): Triple[] =>
    Array.from(triples, (triple) => {
      const [i, j, weight] = Array.isArray(triple) && triple.length === 3 ? triple : [-1, -1, 0];
      if (within(i, size) && within(j, bound) && Number.isFinite(weight)) return [i, j, weight];
      throw new InputError(`Cannot ${action} as ${shape}: got ${quote(triple)}`);
    });
  const model: PottsModel = {
    kind: "potts",
    size,
    states,
    couplings: copy(couplings, size, `a coupling is [i, j, weight] with sites below ${size}`),
    fields: copy(fields, states, `a field is [site below ${size}, state below ${states}, weight]`),
  };
  return displayAs(model, () => ({
    caption: "Potts model",
    rows: [["variables", `${size}`], ["states", `${states}`], ["couplings", `${couplings.length}`]],
  }));
}

export function pottsEnergy({ couplings, fields }: PottsModel, values: Int8Array): number {
  let energy = 0;
  for (const [i, j, weight] of couplings) if (values[i] === values[j]) energy += weight;
  for (const [i, state, weight] of fields) if (values[i] === state) energy += weight;
  return energy;
}

/** The order parameter: 0 when all states are equally common, 1 when there is only one. */
export function pottsOrder({ size, states }: PottsModel, values: Int8Array): number {
  const counts = new Int32Array(states);
  for (const value of values) counts[value]++;
  return size === 0 ? 0 : (states * Math.max(...counts) / size - 1) / (states - 1);
}
