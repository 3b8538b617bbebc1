import { kinkWeight, type QuantumEnsemble, transverseEstimator } from "../models/ensembles.ts";

/** The estimator of ⟨σˣ⟩ per spin in one state of the Trotter ring. */
export function transverseMagnetization(
  ensemble: QuantumEnsemble,
  state: { spins: Int8Array; beta: number },
): number {
  const { spins, beta } = state, { size } = ensemble.base, count = spins.length;
  if (count === 0) return 0;
  let aligned = 0;
  for (let spin = size; spin < count; spin++) aligned += spins[spin] * spins[spin - size];
  for (let site = 0; site < size; site++) aligned += spins[site] * spins[count - size + site];
  return transverseEstimator(kinkWeight(ensemble, beta), (count - aligned) / (2 * count));
}

/** q = (1/N) Σ σᵢ σ′ᵢ; for q states, scaled so that unrelated states give 0 and equal ones 1. */
export function overlap(a: Int8Array, b: Int8Array, states: number = 2): number {
  let equal = 0;
  for (let site = 0; site < a.length; site++) equal += Number(a[site] === b[site]);
  return a.length === 0 ? 0 : (states * equal / a.length - 1) / (states - 1);
}
