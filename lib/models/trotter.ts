import type { QuantumEnsemble } from "./ensembles.ts";

/**
 * The Trotter error in the energy of one spin whose flip costs `cost`. Summed over the spins of
 * typical states, it estimates that of the whole model.
 */
export function trotterErrorOfSpin(
  { transverseField, replicas }: QuantumEnsemble,
  { beta, cost }: { beta: number; cost: number },
): number {
  const field = Math.abs(cost) / 2, gap = Math.hypot(field, transverseField);
  const [a, b] = [field, transverseField].map((part) => Math.tanh(beta * part / replicas));
  // One slice has the eigenvalues exp(±θ), and this is tanh θ.
  const slice = Math.min(1, Math.hypot(a, b * Math.sqrt(1 - a * a)));
  const sliced = Math.tanh(replicas * Math.atanh(slice)) * (field * a + transverseField * b) /
    slice;
  return gap * Math.tanh(beta * gap) - sliced;
}
