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

/** What a chain is for, as far as the choice of a sampler goes. */
export interface Use {
  /** It starts from the caller's state, whose sign a cluster would lose at once. */
  keepsSign?: boolean;
  /** The caller drives it, and may tune it at every step. */
  isDriven?: boolean;
}

export interface ErrorFloors {
  energy: number;
  transverseMagnetization?: number;
}

/** What a run has seen. */
export interface Sampled {
  beta: number;
  /** Some typical states, of one replica. */
  states: Int8Array[];
  /** The error bar of the energy. */
  precision: number;
}

/** All that chains, `sample` and `exact` need to know of a system. Each kind has a file that says it. */
export interface Kind extends StateSpace {
  /** For messages: "a Potts model". */
  readonly name: string;
  /** The base, if it is made of spins. */
  readonly model?: Model;
  readonly replicas: number;
  readonly coupling: Coupling;
  /** The same system at another Γ or γ. */
  retuned(coupling: Coupling): Kind;
  /** Refuses a temperature at which the system is not defined. `action` follows "Cannot". */
  require(action: string, beta: number): void;
  /** Tells systems apart, for checkpoints. It leaves out what can be tuned. */
  fingerprint(): string;
  /** Whether it can be sent to a thread: it holds none of the caller's functions. */
  readonly isPortable: boolean;

  readonly samplers: readonly SamplerName[];
  /** The remedy for chains that do not mix. Tempering is offered only where it is this. */
  readonly remedy: SamplerName | "tempering";
  /** What `auto` means. It never depends on a clock, so it is the same on every machine. */
  chooseSampler(beta: number, use?: Use): SamplerName;
  /** The first state of a chain that is given none, where that is not a random one. */
  start?(sampler: SamplerName, random: Random): Int8Array | undefined;
  /** The kernel where there is one, unless `plain` asks for the readable sampler. */
  createEngine(sampler: SamplerName, plain: boolean): Engine;
  tuning(beta: number): Tuning;

  /** The constant part of the energy. */
  readonly offset: number;
  /** The N of the susceptibility, and whether the energy's variance is a specific heat. */
  readonly responses: { readonly spins: number; readonly hasSpecificHeat: boolean };
  energy(state: Engine, beta: number): number;
  magnetization(state: Engine): number;
  /** The estimator of ⟨σˣ⟩ per spin, in a quantum model. */
  transverseMagnetization?(state: Engine, beta: number): number;
  /** How much a state that is too rare to be seen differs from the usual ones. See stats/error_floor.ts. */
  errorFloors(beta: number): ErrorFloors;
  /** Whether flipping all spins is known to change nothing. */
  readonly isSymmetric: boolean;
  /** Whether one state satisfies all its couplings, so that it has no valleys but its signs. */
  readonly isMagnet: boolean;
  /** The sites that feel no energy. */
  readonly freeSites: readonly number[];
  /** The chance that Metropolis would accept turning every spin over at once. */
  mirrorAcceptance(state: Engine, beta: number): number;
  /** What `sample` must say of how it treats the system. */
  warnings(run: Sampled): string[];

  exact(beta: number): ExactValues & { warnings: string[] };
}

export function conditionsOf({ coupling, replicas }: Kind, beta: number): ResultConditions {
  return { beta, ...coupling, ...(replicas > 1 || "gamma" in coupling) && { replicas } };
}
