// Turns the options `sampler` and `split` into the chain that runs.
import { InputError, option } from "../base/errors.ts";
import type { TermModel } from "../models/polynomial.ts";
import { type Split, splitAt } from "../models/split.ts";
import type { SamplerName } from "../samplers/engine.ts";
import type { Kind, Use } from "../systems/kind.ts";

interface Asked<Sampler> {
  beta: number;
  sampler?: Sampler | "auto";
  split?: number;
}

/** Refuses a `split` that cannot apply. `action` follows "Cannot". */
export function requireSplit(action: string, kind: Kind, asked: Omit<Asked<string>, "beta">): void {
  const { sampler = "auto", split } = asked;
  if (split === undefined) return;
  const refuse = (reason: string): never => {
    throw new InputError(`Cannot ${action} with ${option("split")} as ${reason}`);
  };
  if (sampler !== "auto" && sampler !== "rrr") {
    refuse(`only rrr splits the energy: ${option("sampler")} is ${sampler}`);
  }
  if (!kind.chooseSplit) {
    refuse(`that needs a classical polynomial of fields and pairs: this is ${kind.name}`);
  }
}

/** Fills in the sampler and the split where the caller left them open. A split of 0 is none. */
export function chooseChain<Sampler extends string>(
  kind: Kind,
  { beta, sampler = "auto", split }: Asked<Sampler>,
  use?: Use,
): { sampler: Sampler | SamplerName; split: number } {
  if (split !== undefined) return { sampler: "rrr", split };
  const chosen = sampler === "auto" ? kind.chooseSampler(beta, use) : sampler;
  return { sampler: chosen, split: chosen === "rrr" && kind.chooseSplit?.(beta) || 0 };
}

/** The key `split` of a result, if the energy was split. */
export function splitOf({ model }: Kind, threshold: number): { split?: Split } {
  return threshold > 0 ? { split: splitAt(model as TermModel, threshold) } : {};
}
