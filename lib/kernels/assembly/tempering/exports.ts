// The exports for parallel tempering, which lib/equilibrium/tempering/vector_replicas.ts calls.
import { MultiSpinReplicas } from "./multi_spin";
import { SimdReplicas } from "./simd";
import { VectorReplicas } from "./replicas";

export { setReplicaArrays } from "./replicas";

let replicas: VectorReplicas | null = null;

export function createReplicas(isMultiSpin: bool): void {
  if (isMultiSpin) replicas = new MultiSpinReplicas();
  else replicas = new SimdReplicas();
}

export function sweepVector(vectorIndex: i32, sweeps: i32): void {
  replicas!.sweep(vectorIndex, sweeps);
}

export function countDown(vectorIndex: i32, copy: i32, group: i32): void {
  replicas!.fillCounts(vectorIndex, copy, group);
}

export function exchangeReplicas(t: i32, copy: i32): void {
  replicas!.exchange(t, copy);
}
