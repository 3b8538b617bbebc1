import { InputError } from "../../base/errors.ts";
import { finish } from "../../base/pool.ts";
import { freshSeed } from "../../base/random.ts";
import { findLadder } from "../tempering/tempered_chain.ts";
import type { SamplerName } from "../../samplers/engine.ts";
import { kindOf, type System } from "../../systems/system.ts";

/** It does not depend on the sweeps, so that a continued run equals one made in one go. */
const DEFAULT_BURN_IN = 1000;
const DEFAULT_CHAINS = 4;

/** What must stay the same when a run is continued. */
export interface Settings {
  beta: number;
  transverseField?: number;
  gamma?: number;
  sampler: SamplerName | "tempering";
  /** The rungs, for tempering. */
  ladder?: number[];
  seed: number;
  chains: number;
  burnIn: number;
  observables: string[];
  correlations: boolean;
  /** Whether values are averaged over flipping all spins. */
  mirrored: boolean;
  /** Whether they would be, but for a given starting state. */
  keepsSign: boolean;
}

/** Fills in what the caller left open. */
export async function settle(
  system: System,
  { given, hasInitial, signal }: {
    given: Partial<Settings> & Pick<Settings, "beta" | "observables">;
    hasInitial: boolean;
    signal?: AbortSignal;
  },
): Promise<Settings> {
  const { beta, seed = freshSeed(), chains = DEFAULT_CHAINS, burnIn = DEFAULT_BURN_IN } = given;
  const kind = kindOf(system),
    sampler = given.sampler ?? kind.chooseSampler(beta, { keepsSign: hasInitial });
  const settings = {
    ...given,
    seed,
    chains,
    burnIn,
    sampler,
    correlations: given.correlations ?? false,
    mirrored: kind.isSymmetric && !hasInitial,
    keepsSign: kind.isSymmetric && hasInitial,
  };
  if (sampler !== "tempering") return settings;
  if (kind.remedy !== "tempering") {
    throw new InputError(`Cannot sample ${kind.name} by tempering: use ${kind.remedy}`);
  }

  const search = findLadder(system, { hot: 0, cold: beta, name: seed });
  return { ...settings, ladder: await finish(search, signal) };
}
