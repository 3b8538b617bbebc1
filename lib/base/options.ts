// Validation rules for options. Callers import this module as `is`, as in `is.integer(1)`.
import * as v from "valibot";
import { InputError, option, quote } from "./errors.ts";

/** What one option must satisfy. Its message completes "`name` must be ...". */
export type Rule<T> = v.GenericSchema<unknown, T>;
type Parsed<Rules> = { [Key in keyof Rules]: Rules[Key] extends Rule<infer T> ? T : never };

export function rule<T>(expectation: string, holds: (value: unknown) => boolean): Rule<T> {
  return v.custom<T>(holds, expectation);
}

export function integer(min: number, max: number = Number.MAX_SAFE_INTEGER): Rule<number> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  const message = `a whole number ${range}`;
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(min, message),
    v.maxValue(max, `a whole number from ${min} to ${max}`),
  );
}

function real(message: string, holds: (value: number) => boolean): Rule<number> {
  return v.pipe(v.number(message), v.finite(message), v.check(holds, message));
}

export const finite: Rule<number> = real("a finite number", () => true);
export const nonNegative: Rule<number> = real("a finite number of at least 0", (x) => x >= 0);
export const positive: Rule<number> = real("a finite number above 0", (x) => x > 0);

/** Adds an upper limit to a rule. */
export function atMost(max: number, inner: Rule<number>): Rule<number> {
  return v.pipe(inner, v.maxValue(max, `at most ${max}`));
}

export const flag: Rule<boolean> = v.boolean("true or false");
export const text: Rule<string> = rule("a non-empty string", (x) => typeof x === "string" && !!x);
export const signal: Rule<AbortSignal> = v.instance(AbortSignal, "an AbortSignal");

export function oneOf<const T extends string>(choices: readonly T[]): Rule<T> {
  return v.picklist(choices, `one of ${choices.join(", ")}`);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

export function callback<T>(): Rule<T> {
  return rule("a function", (value) => typeof value === "function");
}

export function list<T>(): Rule<ArrayLike<T> & Iterable<T>> {
  return rule("an array", (value) => Array.isArray(value) || ArrayBuffer.isView(value));
}

export function optional<T>(inner: Rule<T>): Rule<T | undefined>;
export function optional<T>(inner: Rule<T>, fallback: NoInfer<T>): Rule<T>;
export function optional<T>(inner: Rule<T>, fallback?: T): Rule<T | undefined> {
  return v.optional(inner, fallback);
}

/** Validates options and fills in defaults. An error message begins "Cannot `action`". */
export function parseOptions<Rules extends Record<string, Rule<unknown>>>(
  action: string,
  options: unknown,
  rules: Rules,
): Parsed<Rules> {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`Cannot ${action} as options must be an object: got ${quote(options)}`);
  }
  const unknown = Object.keys(options).find((key) => !Object.hasOwn(rules, key));
  if (unknown !== undefined) {
    const name = quote(option(unknown)), known = Object.keys(rules).map(option).join(", ");
    throw new InputError(`Cannot ${action} as option ${name} is unknown: use ${known}`);
  }
  const parsed = Object.entries(rules).map(([key, schema]) => {
    const value = (options as Record<string, unknown>)[key];
    const { success, output, issues } = v.safeParse(schema, value);
    if (success) return [key, output];
    const given = value === undefined ? "missing" : quote(value), name = option(key);
    throw new InputError(
      `Cannot ${action} as ${name} must be ${issues[0].message}: ${name} is ${given}`,
    );
  });
  return Object.fromEntries(parsed);
}
