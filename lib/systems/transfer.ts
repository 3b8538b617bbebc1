// Serialises a system for a worker thread, and rebuilds it there.
import { type BuiltIn, ClauseModel, isBuiltIn } from "../models/clauses.ts";
import type { Formula } from "../models/formula.ts";
import type { Patterns } from "../models/patterns.ts";
import { Perceptron } from "../models/perceptron.ts";
import { type PolynomialData, TermModel } from "../models/polynomial.ts";
import type { PottsModel } from "../models/potts.ts";
import { PottsObjective } from "../models/potts_objective.ts";
import { kindOf, type System } from "./system.ts";

/** A system in a form that survives `postMessage`, unless it holds the caller's own functions. */
export type Packed =
  | { polynomial: PolynomialData | Formula | Patterns }
  | { around: object; base: Packed }
  | { objective: Packed }
  | { itself: System };

/** Each polynomial is rebuilt only once, so that the tables derived from it are shared. */
const rebuilt = new WeakMap<object, BuiltIn>();
/** The same for the systems that are built around one. */
const rebuiltAround = new WeakMap<object, System>();

export function pack(system: System): Packed {
  if (isBuiltIn(system)) {
    const polynomial = system instanceof TermModel
      ? system.data
      : system instanceof Perceptron
      ? system.patterns
      : system.formula;
    rebuilt.set(polynomial, system);
    return { polynomial };
  }
  if (system instanceof PottsObjective) return { objective: pack(system.potts) };
  const base = kindOf(system).base as System;
  if (base === system) return { itself: system };
  const around = { ...system, base: null };
  rebuiltAround.set(around, system);
  return { around, base: pack(base) };
}

export function unpack(packed: Packed): System {
  if ("itself" in packed) return packed.itself;
  if ("objective" in packed) return new PottsObjective(unpack(packed.objective) as PottsModel);
  if ("around" in packed) {
    const { around, base } = packed;
    if (!rebuiltAround.has(around)) {
      rebuiltAround.set(around, { ...around, base: unpack(base) } as System);
    }
    return rebuiltAround.get(around)!;
  }
  const { polynomial } = packed;
  if (!rebuilt.has(polynomial)) {
    rebuilt.set(
      polynomial,
      "written" in polynomial
        ? new TermModel(polynomial)
        : "bits" in polynomial
        ? new Perceptron(polynomial)
        : new ClauseModel(polynomial),
    );
  }
  return rebuilt.get(polynomial)!;
}
