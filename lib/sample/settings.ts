import { setImmediate } from "node:timers/promises";
import { InputError } from "../base/errors.ts";
import { freshSeed } from "../base/random.ts";
import { every } from "../base/task.ts";
import { chooseSampler } from "../chains/choose_sampler.ts";
import { findLadder } from "../chains/tempering.ts";
import { isEnsemble, type System } from "../models/system.ts";
import type { SamplerName } from "../samplers/engine.ts";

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
}

/** Fills in what the caller left open. */
export async function settle(
  system: System,
  { given, signal }: {
    given: Partial<Settings> & Pick<Settings, "beta" | "observables">;
    signal?: AbortSignal;
  },
): Promise<Settings> {
  const { beta, seed = freshSeed(), chains = DEFAULT_CHAINS, burnIn = DEFAULT_BURN_IN } = given;
  const sampler = given.sampler ?? chooseSampler(system, beta);
  const settings = { ...given, seed, chains, burnIn, sampler };
  if (sampler !== "tempering") return settings;
  if (isEnsemble(system)) {
    throw new InputError("Cannot sample an ensemble by tempering: use heat-bath");
  }

  const search = findLadder(system, { hot: 0, cold: beta, name: seed });
  const shouldBreathe = every(0.01);
  for (let step = search.next();; step = search.next()) {
    if (step.done) return { ...settings, ladder: step.value };
    if (shouldBreathe()) await setImmediate();
    signal?.throwIfAborted();
  }
}
