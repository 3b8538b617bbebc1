// The response functions and the Binder ratio, defined once for sampled and for exact values.

interface Normalisation {
  beta: number;
  spins: number;
}

/** β² Var(E) / N. */
export function specificHeat(energyVariance: number, { beta, spins }: Normalisation): number {
  return spins && beta * (beta * energyVariance) / spins;
}

/** The standard deviation of the energy that a specific heat stands for. Unknown at β = 0. */
export function energySpread(heat: number, { beta, spins }: Normalisation): number {
  return beta > 0 ? Math.sqrt(Math.max(0, heat) * spins) / beta : Infinity;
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
