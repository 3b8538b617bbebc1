// Describes the model that a result came from, as text or JSON.
import type { Polynomial } from "../models/polynomial.ts";
import { potts } from "../models/potts.ts";
import { PottsObjective } from "../models/potts_objective.ts";

interface Described extends Pick<Polynomial, "size" | "source"> {
  vartype: Polynomial["vartype"] | "potts";
  states?: number;
  objective: string;
}

/** A model that was read, and then given this many states. */
export function asPotts(model: Polynomial, states: number): Described {
  const { objective } = new PottsObjective(potts(model, { states }));
  return { size: model.size, source: model.source, vartype: "potts", states, objective };
}

/** One line that says how a file was interpreted. */
export function describeModel(
  name: string,
  { size, vartype, states, objective, source }: Described,
): string {
  const values = { spin: "±1", binary: "0/1", potts: `${states} states` }[vartype];
  const variables = `${size} variables (${values})`;
  const facts = [source?.format, variables, `objective: ${objective}`].filter(Boolean);
  return [`${name}: ${facts.join(", ")}`, ...source?.notes ?? []].join("; ");
}

/** Keys that `--json` omits, since they are meant for scripts or are written to other files. */
const LEFT_OUT = ["trace", "observables", "spins"];

/** What `--json` prints. */
export function resultJson(
  result: object,
  { source, size, vartype, states, objective }: Described,
): string {
  const shown = Object.entries(result).filter(([key]) => !LEFT_OUT.includes(key));
  return JSON.stringify({
    ...Object.fromEntries(shown),
    model: { ...source, size, vartype, states, objective },
  });
}
