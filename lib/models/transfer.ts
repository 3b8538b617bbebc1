// A system as it travels: to a worker, or as a fingerprint in a checkpoint.
import { hash } from "../base/hash.ts";
import { stream } from "../base/random.ts";
import { type BuiltIn, ClauseModel, isBuiltIn } from "./clauses.ts";
import type { Ensemble } from "./ensembles.ts";
import type { Formula } from "./formula.ts";
import { type PolynomialData, TermModel } from "./polynomial.ts";
import { randomState } from "./state.ts";
import { baseOf, isEnsemble, isPotts, type System } from "./system.ts";

/** Tells systems apart, for checkpoints. A model of one's own is known by some of its energies. */
export function fingerprint(system: System): string {
  if (isEnsemble(system)) return hash(system.kind, system.replicas, fingerprint(system.base));
  if (isPotts(system)) return hash(system.size, system.states, system.couplings, system.fields);
  if (system instanceof TermModel) {
    const { offset, start, sites, weights } = system.data.written;
    return hash(system.size, system.vartype, offset, start, sites, weights);
  }
  if (system instanceof ClauseModel) {
    const { size, clauses, weights } = system.formula;
    return weights ? hash(size, clauses, weights) : hash(size, clauses);
  }
  const random = stream("fingerprint");
  const energies = Array.from({ length: 32 }, () => system.energy(randomState(system, random)));
  return hash(system.size, energies);
}

/** A system in a form that survives `postMessage`, unless it holds the caller's own functions. */
export type Packed =
  | { polynomial: PolynomialData | Formula }
  | { ensemble: Omit<Ensemble, "base">; base: Packed }
  | { itself: System };

export function isPortable(system: System): boolean {
  const base = baseOf(system);
  return isPotts(base) || isBuiltIn(base);
}

export function pack(system: System): Packed {
  if (system instanceof TermModel) return { polynomial: system.data };
  if (system instanceof ClauseModel) return { polynomial: system.formula };
  if (!isEnsemble(system)) return { itself: system };
  const { base, ...ensemble } = system;
  return { ensemble, base: pack(base) };
}

/** Each polynomial is revived once, so that the tables derived from it are shared. */
const revived = new WeakMap<object, BuiltIn>();

export function unpack(packed: Packed): System {
  if ("itself" in packed) return packed.itself;
  if ("ensemble" in packed) return { ...packed.ensemble, base: unpack(packed.base) } as Ensemble;
  const { polynomial } = packed;
  if (!revived.has(polynomial)) {
    revived.set(
      polynomial,
      "written" in polynomial ? new TermModel(polynomial) : new ClauseModel(polynomial),
    );
  }
  return revived.get(polynomial)!;
}
