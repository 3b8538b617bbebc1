import { InputError, quote } from "../base/errors.ts";
import * as is from "../base/options.ts";

/** The caller's own quantities, by name. */
export type Observables = Record<string, (spins: Int8Array) => number>;

export const OWN_OBSERVABLES: is.Rule<Observables> = is.rule(
  "an object of functions",
  (value) =>
    !!value && typeof value === "object" &&
    Object.values(value).every((f) => typeof f === "function"),
);

/** The limit on an observable's value, so that sums of its squares stay finite. */
const LARGEST_VALUE = 1e140;

/** Evaluates an observable and checks its value. `action` follows "Cannot". */
export function observe(
  action: string,
  [name, observable]: [string, Observables[string]],
  spins: Int8Array,
): number {
  const value = observable(spins);
  if (Number.isFinite(value) && Math.abs(value) <= LARGEST_VALUE) return value;
  const limit = Number.isFinite(value) ? `, beyond ±${LARGEST_VALUE}` : "";
  throw new InputError(
    `Cannot ${action} as observable ${quote(name)} gave ${quote(value)}${limit}`,
  );
}
