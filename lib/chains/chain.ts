import { displayAs, round } from "../base/display.ts";
import { InputError, quote } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { freshSeed } from "../base/random.ts";
import { seal, unseal } from "../base/sealed.ts";
import { chainText } from "../models/conditions.ts";
import { COUPLING_RULES } from "../models/ensembles.ts";
import type { Split } from "../models/split.ts";
import { GIVEN_STATE, type GivenState, toState } from "../models/state.ts";
import { type SamplerName, SAMPLERS } from "../samplers/engine.ts";
import type { Kind } from "../systems/kind.ts";
import { requireSystem, type System } from "../systems/system.ts";
import { chooseChain, requireSplit, splitOf } from "./choice.ts";
import { type ChainRecord, type ChainSetup, type Conditions, MarkovChain } from "./markov_chain.ts";

/** Options of {@linkcode createChain}. */
export interface ChainOptions {
  /** The inverse temperature. */
  beta: number;
  /** Default `"auto"`. */
  sampler?: SamplerName | "auto";
  /**
   * Selects RRR, which then proposes from the fields and from the couplings of at least this size.
   * 0 is the whole energy. Default: a threshold is found if one pays at `beta`.
   */
  split?: number;
  /** Default: a fresh one. */
  seed?: number;
  /** The starting state, for one replica or for all. Default: random. */
  initial?: GivenState;
}

/** A Markov chain that you drive yourself. */
export interface Chain {
  readonly sampler: SamplerName;
  /** How RRR has split the energy, if it has. */
  readonly split?: Split;
  readonly seed: number;
  /** A copy of the state. In an ensemble, spin `replica × size + site`. */
  readonly spins: Int8Array;
  /** The total: the energy, the quantum estimator, or the mean over replicas. */
  readonly energy: number;
  /** The magnetisation per spin. */
  readonly magnetization: number;
  /** The attempts so far. For BKL and WTM, the Metropolis attempts that they have simulated. */
  readonly attempts: number;
  /** Accepted moves so far. */
  readonly moves: number;
  /** Time spent in the sampler so far. */
  readonly seconds: number;
  /** Makes this many attempts. A sweep is one attempt per spin, replicas included. */
  advance(attempts: number): void;
  /** Changes β, or the ensemble's `transverseField` or `gamma`, and keeps the state. */
  tune(conditions: Partial<Conditions>): void;
  /** JSON text from which {@linkcode restoreChain} continues exactly. */
  save(): string;
}

const CHAIN_FORMAT = { format: "rrr-chain", version: 2 };

const TUNING_RULES: Record<string, is.Rule<number>> = { beta: is.nonNegative, ...COUPLING_RULES };

interface SavedChain {
  model: string;
  sampler: SamplerName;
  /** Version 1 has none, and continues unsplit. */
  split?: number;
  seed: number;
  chain: ChainRecord;
}

function publicChain(chain: MarkovChain, seed: number): Chain {
  const view: Chain = {
    sampler: chain.sampler,
    ...splitOf(chain.kind, chain.split),
    seed,
    get spins(): Int8Array {
      return chain.spins.slice();
    },
    get energy(): number {
      return chain.energy;
    },
    get magnetization(): number {
      return chain.magnetization;
    },
    get attempts(): number {
      return chain.attempts;
    },
    get moves(): number {
      return chain.moves;
    },
    get seconds(): number {
      return chain.seconds;
    },
    advance(attempts: number): void {
      if (!Number.isSafeInteger(attempts) || attempts < 0) {
        throw new InputError(
          `Cannot advance as attempts must be a whole number of at least 0: attempts is ${
            quote(attempts)
          }`,
        );
      }
      chain.advance(attempts);
    },
    tune(conditions: Partial<Conditions>): void {
      const present = Object.entries({ beta: chain.beta, ...chain.kind.coupling });
      const rules = present.map(([name, value]) =>
        [name, is.optional(TUNING_RULES[name], value)] as const
      );
      const { beta, ...coupling } = is.parseOptions("tune", conditions, Object.fromEntries(rules));
      chain.kind.retuned(coupling).require("tune", beta);
      chain.tune({ beta, ...coupling });
    },
    save(): string {
      const { sampler, split, kind } = chain;
      const saved: SavedChain = {
        model: kind.fingerprint(),
        sampler,
        split,
        seed,
        chain: chain.record(),
      };
      return seal(CHAIN_FORMAT, saved);
    },
  };
  const shown = ["attempts", "moves", "energy", "magnetization", "seconds"] as const;
  return displayAs(view, () => ({
    caption: `A chain of ${chainText(chain.sampler, chain.split)} at β = ${chain.beta}`,
    rows: shown.map((name) => [name, String(round(chain[name], 10))]),
  }));
}

export const CHAIN_RULES = {
  beta: is.nonNegative,
  sampler: is.optional(is.oneOf(["auto", ...SAMPLERS])),
  split: is.optional(is.nonNegative),
  seed: is.optional(is.integer(0)),
  initial: GIVEN_STATE,
};

/** Applies the defaults, and converts the initial state. `action` follows "Cannot". */
export function setupOf(
  action: string,
  kind: Kind,
  options: ChainOptions,
): ChainSetup & { seed: number } {
  const { beta, seed = freshSeed(), initial } = options;
  requireSplit(action, kind, options);
  return {
    ...chooseChain(kind, options, { keepsSign: !!initial, isDriven: true }),
    beta,
    seed,
    name: [seed, "chain"],
    initial: initial && toState(kind, initial),
  };
}

/**
 * Starts a chain, for schedules and measurements of your own. `sample` and `solve` are loops
 * around one.
 *
 * @example
 * ```ts
 * import { createChain, regularGraph } from "@rrr/monte-carlo";
 *
 * const model = regularGraph({ size: 1000, degree: 3 });
 * const chain = createChain(model, { beta: 1, sampler: "rrr", seed: 1 });
 * for (const beta of [1, 2, 3]) {
 *   chain.tune({ beta });
 *   chain.advance(100 * model.size);
 *   console.log(beta, chain.energy);
 * }
 * ```
 */
export function createChain(system: System, options: ChainOptions): Chain {
  const action = "create a chain", given = is.parseOptions(action, options, CHAIN_RULES);
  const kind = requireSystem(action, system, given.beta), setup = setupOf(action, kind, given);
  return publicChain(new MarkovChain(kind, setup), setup.seed);
}

/**
 * Continues a saved chain exactly where it stopped. A chain of another model is refused.
 *
 * @example
 * ```ts
 * import { createChain, regularGraph, restoreChain } from "@rrr/monte-carlo";
 *
 * const model = regularGraph({ size: 100, degree: 3 });
 * const saved = createChain(model, { beta: 2 }).save();
 * restoreChain(model, saved).advance(1000);
 * ```
 */
export function restoreChain(system: System, saved: string): Chain {
  const action = "restore the chain";
  const { model, sampler, split, seed, chain: record } = unseal<SavedChain>(CHAIN_FORMAT, {
    text: saved,
    action,
  });
  const { beta } = record.conditions;
  const kind = requireSystem(action, system, beta);
  if (model !== kind.fingerprint() && model !== kind.formerFingerprint?.()) {
    throw new InputError(`Cannot ${action} as it belongs to another model`);
  }
  const chain = new MarkovChain(kind, { sampler, split, beta, name: [seed, "chain"] });
  chain.restore(record);
  return publicChain(chain, seed);
}
