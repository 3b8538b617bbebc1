import type { Random } from "../base/random.ts";
import type { ExactValues } from "../exact/types.ts";
import type { ResultConditions } from "../models/conditions.ts";
import type { Model } from "../models/model.ts";
import type { StateSpace } from "../models/state.ts";
import type { Engine, SamplerName, Tuning } from "../samplers/engine.ts";

/** The Γ or γ of a system that has one. */
export interface Coupling {
  transverseField?: number;
  gamma?: number;
}

/** What `solve` needs to know of a system whose variables are not spins. */
export interface SearchTraits {
  /** What a result calls the energy. */
  readonly objective: string;
  /** No state has a lower energy. */
  readonly lowerBound: number;
  /** The model with the opposite energy. */
  negated(): Model;
}

/** How a chain will be used, as far as that affects the choice of a sampler. */
export interface Use {
  /** The chain must keep the overall sign of the caller's state, which a cluster would flip. */
  keepsSign?: boolean;
  /** The caller drives the chain, and may change its temperature at every step. */
  isDriven?: boolean;
}

/** The error floor of each quantity that depends on the kind. See stats/error_floor.ts. */
export interface ErrorFloors {
  energy: number;
  transverseMagnetization?: number;
}

/** What a run has measured, from which a kind derives its warnings. */
export interface Sampled {
  beta: number;
  /** Some typical states, of one replica. */
  states: Int8Array[];
  /** The error bar of the energy. */
  precision: number;
}

/** A run that begins in one of the two phases of a first-order transition. */
export interface Relaxation {
  phase: "ordered" | "disordered";
  /** Makes a sweep, and returns the energy. */
  sweep(): number;
}

/**
 * All that chains, `sample` and `exact` need to know of a system. Each kind of system implements it
 * in a file of its own.
 */
export interface Kind extends StateSpace {
  /** For messages: "a Potts model". */
  readonly name: string;
  /** The base model, if its variables are spins. Otherwise `base` has only a size and labels. */
  readonly model?: Model;
  readonly replicas: number;
  readonly coupling: Coupling;
  /** The same system at another Γ or γ. */
  retuned(coupling: Coupling): Kind;
  /** Refuses a temperature at which the system is not defined. `action` follows "Cannot". */
  require(action: string, beta: number): void;
  /**
   * A hash that identifies the system in checkpoints. It leaves out Γ and γ, which can be tuned.
   */
  fingerprint(): string;
  /** The fingerprint that an earlier release stored for the same system, if that was another. */
  formerFingerprint?(): string | undefined;
  /** Whether it can be sent to a thread: it holds none of the caller's functions. */
  readonly isPortable: boolean;

  readonly samplers: readonly SamplerName[];
  /** What to advise when chains do not mix. Tempering is allowed only where it is the remedy. */
  readonly remedy: SamplerName | "tempering";
  /**
   * The sampler for `auto`. The choice never depends on timing, so it is the same on every machine.
   */
  chooseSampler(beta: number, use?: Use): SamplerName;
  /**
   * The threshold at which RRR splits the energy unless it is given one. 0 leaves it whole. Only a
   * system that can be split by the size of its couplings has this.
   */
  chooseSplit?(beta: number): number;
  /** The default first state of a chain, if this sampler needs one that is not random. */
  start?(sampler: SamplerName, random: Random): Int8Array | undefined;
  /**
   * The kernel where there is one, unless `readable` asks for the readable sampler. `split` is
   * RRR's threshold.
   */
  createEngine(sampler: SamplerName, readable: boolean, split?: number): Engine;
  /** β and the coupling as the engine takes them. It throws if the engine cannot run at them. */
  tuning(beta: number): Tuning;

  /** The constant part of the energy. */
  readonly offset: number;
  /** The N of the susceptibility, and whether the energy's variance is a specific heat. */
  readonly responses: { readonly spins: number; readonly hasSpecificHeat: boolean };
  energy(state: Engine, beta: number): number;
  magnetization(state: Engine): number;
  /** The estimator of ⟨σˣ⟩ per spin, in a quantum model. */
  transverseMagnetization?(state: Engine, beta: number): number;
  /** By how much a state that is too rare to be sampled could differ from the usual ones. */
  errorFloors(beta: number): ErrorFloors;
  /** Whether flipping all spins, or relabelling the states, is known to change nothing. */
  readonly isSymmetric: boolean;
  /**
   * Whether it is unfrustrated, apart from any fields: one state satisfies all its couplings, so
   * its only valleys are that state and its images under that symmetry.
   */
  readonly isMagnet: boolean;
  /** The sites that appear in no term of the energy. */
  readonly freeSites: readonly number[];
  /** The probability that Metropolis would accept a global flip of all spins. */
  mirrorAcceptance(state: Engine, beta: number): number;
  /** If two phases may coexist, a run from each. One must be finished before the next begins. */
  relaxations?(beta: number, key: Uint32Array): Iterable<Relaxation>;
  /** Warnings about systematic errors in a run, such as the Trotter error. */
  warnings(run: Sampled): string[];

  readonly search?: SearchTraits;
  exact(beta: number): ExactValues & { warnings: string[] };
}

export function conditionsOf({ coupling, replicas }: Kind, beta: number): ResultConditions {
  return { beta, ...coupling, ...(replicas > 1 || "gamma" in coupling) && { replicas } };
}
