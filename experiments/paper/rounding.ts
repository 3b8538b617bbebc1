import { type Model, type Polynomial, polynomial } from "@rrr/monte-carlo";

/** The same energy, split into weights rounded to multiples of `unit` (E_s) and the rest (E_d). */
export function roundCouplings(model: Polynomial, unit: number): Model {
  const part = (weightOf: (weight: number) => number): Polynomial =>
    polynomial([...model.terms()].map(([sites, weight]) => [sites, weightOf(weight)]), {
      size: model.size,
    });
  const rounded = (weight: number): number => unit * Math.round(weight / unit);
  return {
    size: model.size,
    energy: (spins) => model.energy(spins),
    flipCost: (spins, site) => model.flipCost(spins, site),
    split: { sparse: part(rounded), dense: part((weight) => weight - rounded(weight)) },
  };
}
