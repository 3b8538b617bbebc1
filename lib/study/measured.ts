// Validates what `measure` returns, and converts it to rows of numbers.
import { InputError, quote } from "../base/errors.ts";
import { isPlainObject } from "../base/options.ts";
import type { Estimate } from "../stats/estimate.ts";

/** The rows of a finished run. Each has a `step`, and the last has the run's wall time. */
export type Rows = Record<string, number>[];

/** The key of the wall time. It differs from `seconds`, which a run may measure itself. */
export const WALL_TIME = "(seconds)";

/** The column of a value's error. */
export const errorName = (name: string): string => `${name}Error`;

function isErrorIn(row: object, name: string): boolean {
  return name.endsWith("Error") && Object.hasOwn(row, name.slice(0, -"Error".length));
}

/** The names of the values, without those of their errors. */
export function valueNames([row]: readonly object[]): string[] {
  return Object.keys(row)
    .filter((name) => name !== "step" && name !== WALL_TIME && !isErrorIn(row, name));
}

export function requireSameValues(rows: Rows, expected: string[]): void {
  const names = valueNames(rows);
  if (names.length === expected.length && names.every((name) => expected.includes(name))) return;
  throw new InputError(
    `measure must always return the same keys: one row has ${
      expected.join(", ")
    }, and another has ${names.join(", ")}`,
  );
}

function refuse(cause: string): never {
  throw new InputError(`measure ${cause}`);
}

function isEstimate(value: unknown): value is Estimate {
  const { mean, error } = (value ?? {}) as Estimate;
  return typeof mean === "number" && typeof error === "number";
}

/** Converts booleans and estimates to numbers. An error that could not be estimated is left out. */
function numbersOf(row: Record<string, unknown>): Rows[number] {
  const cells = Object.entries(row).flatMap(([name, value]): [string, unknown][] => {
    if (!isEstimate(value)) return [[name, typeof value === "boolean" ? Number(value) : value]];
    if (Object.hasOwn(row, errorName(name))) {
      refuse(`returned ${quote(errorName(name))}, which the estimate ${quote(name)} already has`);
    }
    if (value.error < 0) refuse(`returned a negative error: ${name} is ${quote(value)}`);
    return [[name, value.mean], [errorName(name), value.error]];
  });
  return Object.fromEntries(cells.filter(([name, value]) => {
    if (Number.isFinite(value)) return true;
    if (typeof value === "number" && isErrorIn(row, name)) return false;
    refuse(`must return finite numbers, booleans or { mean, error }: ${name} is ${quote(value)}`);
  })) as Rows[number];
}

/** `taken` lists the column names that are reserved, which no measured value may use. */
export function rowsOf(
  measured: unknown,
  { seconds, taken }: { seconds: number; taken: string[] },
): Rows {
  const given: unknown[] = Array.isArray(measured) ? Array.from(measured) : [measured];
  if (given.length === 0 || !given.every(isPlainObject)) {
    refuse(`must return an object of numbers, or an array of them: it returned ${quote(measured)}`);
  }
  const rows = (given as Record<string, unknown>[]).map(numbersOf), names = valueNames(rows);
  if (names.length === 0) refuse("returned no values");
  for (const [index, row] of rows.entries()) {
    const clash = Object.keys(row).find((name) => name !== "step" && taken.includes(name));
    if (clash) refuse(`returned ${quote(clash)}, which the tables already have as a column`);
    requireSameValues([row], names);
    if (Array.isArray(measured) && !("step" in row)) {
      refuse(`must give each row a step: row ${index} has none`);
    }
  }
  return rows.map((row, index) => ({
    step: 1,
    ...row,
    ...index === rows.length - 1 && { [WALL_TIME]: seconds },
  }));
}
