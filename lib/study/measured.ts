// What a run gives, checked before it is kept.
import { InputError, quote } from "../base/errors.ts";
import { isPlainObject } from "../base/options.ts";

/** The rows of a finished run. Each has a `step`, and the last has the run's wall time. */
export type Rows = Record<string, number>[];

/** The key of that wall time. It is apart from any `seconds` that the run measures itself. */
export const WALL_TIME = "(seconds)";

export function valueNames([row]: Rows): string[] {
  return Object.keys(row).filter((name) => name !== "step" && name !== WALL_TIME);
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

/** `taken` are the names that a value cannot have. */
export function rowsOf(
  measured: unknown,
  { seconds, taken }: { seconds: number; taken: string[] },
): Rows {
  const refuse = (cause: string): never => {
    throw new InputError(`measure ${cause}`);
  };
  const rows: Rows = Array.isArray(measured) ? Array.from(measured) : [measured];
  if (rows.length === 0 || !rows.every(isPlainObject)) {
    refuse(`must return an object of numbers, or an array of them: it returned ${quote(measured)}`);
  }
  const names = valueNames(rows);
  if (names.length === 0) refuse("returned no values");
  for (const name of names) {
    if (taken.includes(name)) {
      refuse(`returned ${quote(name)}, which the tables already have as a column`);
    }
  }
  for (const [index, row] of rows.entries()) {
    requireSameValues([row], names);
    for (const [name, value] of Object.entries(row)) {
      if (!Number.isFinite(value)) refuse(`must return finite numbers: ${name} is ${quote(value)}`);
    }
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
