// Describes the model that a result came from, as text or JSON.
import type { Storable } from "../models/polynomial.ts";

/** One line that says how a file was interpreted. */
export function describeModel(
  name: string,
  { size, vartype, objective, source }: Storable,
): string {
  const variables = `${size} variables (${vartype === "spin" ? "±1" : "0/1"})`;
  const facts = [source?.format, variables, `objective: ${objective}`].filter(Boolean);
  return [`${name}: ${facts.join(", ")}`, ...source?.notes ?? []].join("; ");
}

/** Keys that `--json` omits, since they are meant for scripts or are written to other files. */
const LEFT_OUT = ["trace", "observables", "spins"];

/** What `--json` prints. */
export function resultJson(
  result: object,
  { source, size, vartype, objective }: Storable,
): string {
  const shown = Object.entries(result).filter(([key]) => !LEFT_OUT.includes(key));
  return JSON.stringify({
    ...Object.fromEntries(shown),
    model: { ...source, size, vartype, objective },
  });
}
