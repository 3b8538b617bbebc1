// Serialises a system for a worker thread, and rebuilds it there.
import { type BuiltIn, ClauseModel, isBuiltIn } from "../models/clauses.ts";
import type { Formula } from "../models/formula.ts";
import type { Patterns } from "../models/patterns.ts";
import { Perceptron } from "../models/perceptron.ts";
import { type PolynomialData, TermModel } from "../models/polynomial.ts";
import { kindOf, type System } from "./system.ts";

/** A system in a form that survives `postMessage`, unless it holds the caller's own functions. */
export type Packed =
  | { polynomial: PolynomialData | Formula | Patterns }
  | { around: object; base: Packed }
  | { itself: System };

/** Each polynomial is rebuilt only once, so that the tables derived from it are shared. */
const rebuilt = new WeakMap<object, BuiltIn>();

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
  const base = kindOf(system).base as System;
  if (base === system) return { itself: system };
  return { around: { ...system, base: null }, base: pack(base) };
}

export function unpack(packed: Packed): System {
  if ("itself" in packed) return packed.itself;
  if ("around" in packed) return { ...packed.around, base: unpack(packed.base) } as System;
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
