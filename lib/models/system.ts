import { InputError } from "../base/errors.ts";
import { hash } from "../base/hash.ts";
import { type Random, stream } from "../base/random.ts";
import { type Ensemble, kinkWeight } from "./ensembles.ts";
import { type Model, requireModel } from "./model.ts";
import { type PolynomialData, TermModel } from "./polynomial.ts";
import type { PottsModel } from "./potts.ts";

/** Anything that can be sampled. */
export type System = Model | Ensemble | PottsModel;

/** Below this, products of kink weights leave the range of a double. */
const SMALLEST_KINK_WEIGHT = 1e-60;

export function isEnsemble(system: System): system is Ensemble {
  const { kind } = system as Ensemble;
  return (kind === "quantum" || kind === "robust") && !("flipCost" in system);
}

export function isPotts(system: System): system is PottsModel {
  return (system as PottsModel).kind === "potts" && !("flipCost" in system);
}

/** The model that a system is made of, without its replicas. */
export function baseOf(system: System): Model | PottsModel {
  return isEnsemble(system) ? system.base : system;
}

export function replicasOf(system: System): number {
  return isEnsemble(system) ? system.replicas : 1;
}

/** The number of variables, replicas included: the attempts in one sweep. */
export function spinCount(system: System): number {
  return baseOf(system).size * replicasOf(system);
}

/** Refuses what is not a system, or is not defined at this temperature. */
export function requireSystem(action: string, system: System, beta: number): void {
  if (typeof system !== "object" || system === null) requireModel(action, system);
  if (isPotts(system)) return;
  if (!isEnsemble(system)) return requireModel(action, system);
  if (beta === 0) {
    throw new InputError(
      `Cannot ${action} as the coupling between replicas needs beta above 0: beta is 0`,
    );
  }
  if (system.kind === "quantum" && kinkWeight(system, beta) < SMALLEST_KINK_WEIGHT) {
    throw new InputError(
      `Cannot ${action} as beta × transverseField / replicas must be at least ` +
        `${SMALLEST_KINK_WEIGHT}: it is ${kinkWeight(system, beta)}`,
    );
  }
}

export function randomState(system: System, random: Random): Int8Array {
  const draw = isPotts(system) ? () => random.below(system.states) : () => random.sign();
  return new Int8Array(spinCount(system)).map(draw);
}

/** A caller's state as spins. It may cover one replica or all; a binary model's may hold 0 and 1. */
export function toState(system: System, values: ArrayLike<number>): Int8Array {
  const base = baseOf(system), count = spinCount(system);
  if (values.length !== count && values.length !== base.size) {
    throw new InputError(`A state must have ${count} values: this one has ${values.length}`);
  }
  const binary = base instanceof TermModel && base.vartype === "binary";
  return new Int8Array(count).map((_, index) => {
    const value = values[index % values.length];
    if (isPotts(base)) {
      if (Number.isInteger(value) && value >= 0 && value < base.states) return value;
    } else if (value === 1 || value === -1 || binary && value === 0) return value || -1;
    const allowed = isPotts(base) ? `0 to ${base.states - 1}` : binary ? "0 or 1" : "-1 or 1";
    throw new InputError(`A state's values must be ${allowed}: value ${index} is ${value}`);
  });
}

/** Tells systems apart, for checkpoints. A model of one's own is known by some of its energies. */
export function fingerprint(system: System): string {
  if (isEnsemble(system)) return hash(system.kind, system.replicas, fingerprint(system.base));
  if (isPotts(system)) return hash(system.size, system.states, system.couplings, system.fields);
  if (system instanceof TermModel) {
    const { offset, start, sites, weights } = system.data.written;
    return hash(system.size, system.vartype, offset, start, sites, weights);
  }
  const random = stream("fingerprint");
  const energies = Array.from({ length: 32 }, () => system.energy(randomState(system, random)));
  return hash(system.size, energies);
}

/** A system in a form that survives `postMessage`, unless it holds the caller's own functions. */
export type Packed =
  | { polynomial: PolynomialData }
  | { ensemble: Omit<Ensemble, "base">; base: Packed }
  | { itself: System };

export function isPortable(system: System): boolean {
  const base = baseOf(system);
  return base instanceof TermModel || isPotts(base);
}

export function pack(system: System): Packed {
  if (system instanceof TermModel) return { polynomial: system.data };
  if (!isEnsemble(system)) return { itself: system };
  const { base, ...ensemble } = system;
  return { ensemble, base: pack(base) };
}

/** Each polynomial is revived once, so that the tables derived from it are shared. */
const revived = new WeakMap<PolynomialData, TermModel>();

export function unpack(packed: Packed): System {
  if ("itself" in packed) return packed.itself;
  if ("ensemble" in packed) return { ...packed.ensemble, base: unpack(packed.base) } as Ensemble;
  const { polynomial } = packed;
  if (!revived.has(polynomial)) revived.set(polynomial, new TermModel(polynomial));
  return revived.get(polynomial)!;
}
