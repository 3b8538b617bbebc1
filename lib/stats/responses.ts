// The response functions and the Binder ratio, defined once for sampled and for exact values.

interface Normalisation {
  beta: number;
  spins: number;
}

/** β² Var(E) / N. */
export function specificHeat(energyVariance: number, { beta, spins }: Normalisation): number {
  return spins && beta * (beta * energyVariance) / spins;
}

/** β N Var(m): the response of m to a uniform field. */
export function susceptibility(
  magnetizationVariance: number,
  { beta, spins }: Normalisation,
): number {
  return beta * spins * magnetizationVariance;
}

/** 1 − ⟨m⁴⟩ / 3⟨m²⟩²: 0 in a paramagnet, 2/3 in an ordered phase. */
export function binderRatio(secondMoment: number, fourthMoment: number): number {
  return secondMoment > 0 ? 1 - fourthMoment / (3 * secondMoment ** 2) : 0;
}
