// Resolves a study's parameters from its defaults, a profile and the user's overrides.
import { InputError, quote } from "../base/errors.ts";
import { isPlainObject } from "../base/options.ts";
import type { AnyStudy } from "./study.ts";
import { cellOf } from "./tables.ts";

export type Parameters = Record<string, unknown>;

/** The tables have columns of these names. */
const RESERVED = ["run", "instance", "checksum"];

export function valuesOf(parameter: unknown): unknown[] {
  return Array.isArray(parameter) ? parameter : [parameter];
}

/** Formats parameters in the syntax of `--set`. */
export function describe(parameters: object): string {
  const shown = (values: unknown[]): unknown[] =>
    values.length > 12 ? [...values.slice(0, 3), "…", values.at(-1)] : values;
  return Object.entries(parameters)
    .map(([name, parameter]) => `${name}=${shown(valuesOf(parameter)).map(cellOf)}`).join(" ");
}

/**
 * Whether a value survives a round trip through JSON, in which runs are hashed, sent and stored.
 */
function isData(value: unknown, depth: number = 0): boolean {
  if (Array.isArray(value) || isPlainObject(value)) {
    return depth < 32 && Object.values(value).every((inner) => isData(inner, depth + 1));
  }
  return value === null || Number.isFinite(value) || ["string", "boolean"].includes(typeof value);
}

function problemWith(name: string, parameter: unknown, original: unknown): string | undefined {
  const values = valuesOf(parameter);
  const kinds = new Set(valuesOf(original).map((value) => value === null ? "any" : typeof value));
  const wrongType = values.findIndex((value) => !kinds.has("any") && !kinds.has(typeof value));
  if (RESERVED.includes(name)) return "is the name of a column that every study has";
  if (name === "instances" && !(Number.isSafeInteger(parameter) && Number(parameter) >= 1)) {
    return `must be one whole number of at least 1: it is ${quote(parameter)}`;
  }
  if (wrongType >= 0) {
    return `must be a ${[...kinds].join(" or ")}: it is ${quote(values[wrongType])}`;
  }
  if (!isData(parameter)) {
    return `must be finite numbers, text, or plain data made of them: it is ${quote(parameter)}`;
  }
  if (values.length === 0) return "has no values";
  if (new Set(values.map(cellOf)).size < values.length) return "has the same value twice";
}

/** Resolves and validates all parameters. An override must have the type of the default. */
export function parametersOf(
  study: AnyStudy,
  { profile, set }: { profile: string; set: Parameters },
): Parameters {
  const refuse = (cause: string): never => {
    throw new InputError(`Cannot run ${study.name} as ${cause}`);
  };
  const profiles: Record<string, object> = { default: {}, ...study.profiles };
  if (!Object.hasOwn(profiles, profile)) {
    refuse(`it has no profile ${quote(profile)}: use ${Object.keys(profiles).join(", ")}`);
  }
  const original: Parameters = { ...study.parameters };
  original.instances ??= 1;
  const names = Object.keys(original).join(", ");
  const parameters: Parameters = { ...original, ...profiles[profile], ...set };
  for (const [name, parameter] of Object.entries(parameters)) {
    if (!Object.hasOwn(original, name)) refuse(`it has no parameter ${quote(name)}: use ${names}`);
    if (name === "instances" && valuesOf(parameter).length === 1) {
      parameters.instances = valuesOf(parameter)[0];
    }
    const fault = problemWith(name, parameters[name], original[name]);
    if (fault) refuse(`${name} ${fault} (the parameters are ${names})`);
  }
  return parameters;
}

/** Every combination of the values, the last key varying fastest. */
export function grid<const Axes extends Record<string, readonly unknown[]>>(
  axes: Axes,
): { [Key in keyof Axes]: Axes[Key][number] }[] {
  return Object.entries(axes).reduce(
    (rows, [key, values]) =>
      rows.flatMap((row) => values.map((value) => ({ ...row, [key]: value }))),
    [{}],
  ) as never;
}
