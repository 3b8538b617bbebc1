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
