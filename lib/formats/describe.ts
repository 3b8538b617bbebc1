// How a result names the model that it was read from.
import type { Polynomial } from "../models/polynomial.ts";

/** What a file was taken to be, in one line. */
export function describeModel(
  name: string,
  { size, vartype, objective, source }: Polynomial,
): string {
  const variables = `${size} variables (${vartype === "spin" ? "±1" : "0/1"})`;
  const facts = [source?.format, variables, `objective: ${objective}`].filter(Boolean);
  return [`${name}: ${facts.join(", ")}`, ...source?.notes ?? []].join("; ");
}

/** Keys of a result that are for programs, or have files of their own. */
const LEFT_OUT = ["trace", "observables", "spins"];

/** What `--json` prints. */
export function resultJson(
  result: object,
  { source, size, vartype, objective }: Polynomial,
): string {
  const shown = Object.entries(result).filter(([key]) => !LEFT_OUT.includes(key));
  return JSON.stringify({
    ...Object.fromEntries(shown),
    model: { ...source, size, vartype, objective },
  });
}
