/** The physical parameters at which a result was computed. */
export interface ResultConditions {
  beta: number;
  transverseField?: number;
  gamma?: number;
  /** Trotter slices, or robust replicas. */
  replicas?: number;
}

const SYMBOLS = { beta: "β", transverseField: "Γ", gamma: "γ", replicas: "M" };

/** "β = 2, Γ = 0.3". */
export function conditionsText(conditions: ResultConditions): string {
  return Object.entries(conditions)
    .map(([name, value]) => `${SYMBOLS[name as keyof ResultConditions]} = ${value}`).join(", ");
}

/** For a caption: "metropolis", or "rrr (split at 0.5)". */
export function chainText(sampler: string, threshold?: number): string {
  return threshold ? `${sampler} (split at ${threshold})` : sampler;
}
