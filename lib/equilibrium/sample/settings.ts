import { InputError } from "../../base/errors.ts";
import { runToCompletion } from "../../base/pool.ts";
import { freshSeed } from "../../base/random.ts";
import { chooseChain } from "../../chains/choice.ts";
import { ladderBetween } from "../tempering/tempered_chain.ts";
import type { SamplerName } from "../../samplers/engine.ts";
import type { Kind } from "../../systems/kind.ts";

/** It does not depend on the sweeps, so that a continued run equals one made in one go. */
const DEFAULT_BURN_IN = 1000;
const DEFAULT_CHAINS = 4;

/** What must stay the same when a run is continued. */
export interface Settings {
  beta: number;
  transverseField?: number;
  gamma?: number;
  sampler: SamplerName | "tempering";
  /** The threshold at which RRR splits the energy, or 0. */
  split: number;
  /** For tempering: β, from hot to cold. */
  ladder?: number[];
  seed: number;
  chains: number;
  burnIn: number;
  observables: string[];
  correlations: boolean;
  /** Whether each sample counts for its images under the symmetry of `Values` too. */
  mirrored: boolean;
  /** Whether the model is symmetric, but samples are not mirrored since the caller gave a state. */
  keepsSign: boolean;
}

/** Fills in what the caller left open. */
export async function chooseSettings(
  kind: Kind,
  { given, hasInitial, signal }: {
    given: Partial<Settings> & Pick<Settings, "beta" | "observables">;
    hasInitial: boolean;
    signal?: AbortSignal;
  },
): Promise<Settings> {
  const { beta, seed = freshSeed(), chains = DEFAULT_CHAINS, burnIn = DEFAULT_BURN_IN } = given;
  const { sampler, split } = chooseChain(kind, given, { keepsSign: hasInitial });
  const settings = {
    ...given,
    seed,
    chains,
    burnIn,
    sampler,
    split,
    correlations: given.correlations ?? false,
    mirrored: kind.isSymmetric && !hasInitial,
    keepsSign: kind.isSymmetric && hasInitial,
  };
  if (sampler !== "tempering") return settings;
  if (kind.remedy !== "tempering") {
    throw new InputError(`Cannot sample ${kind.name} by tempering: use ${kind.remedy}`);
  }

  const search = ladderBetween(kind, { hot: 0, cold: beta, name: seed });
  return { ...settings, ladder: await runToCompletion(search, signal) };
}
