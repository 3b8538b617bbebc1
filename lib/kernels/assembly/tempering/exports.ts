// The exports for parallel tempering, which lib/equilibrium/tempering/vector_replicas.ts calls.
import { MultiSpinReplicas } from "./multi_spin";
import { SimdReplicas } from "./simd";
import { VectorReplicas } from "./replicas";

export { setReadings, setReplicaArrays, setWave } from "./replicas";

let replicas: VectorReplicas | null = null;

export function createReplicas(isMultiSpin: bool, sweeps: i32): void {
  if (isMultiSpin) replicas = new MultiSpinReplicas(sweeps);
  else replicas = new SimdReplicas();
}

export function sweepVector(vectorIndex: i32, sweeps: i32): void {
  replicas!.sweep(vectorIndex, sweeps);
}

export function measureVector(vectorIndex: i32, isWaveOfOverlap: bool): void {
  replicas!.fillReadings(vectorIndex, isWaveOfOverlap);
}

export function exchangeReplicas(t: i32, copy: i32): void {
  replicas!.exchange(t, copy);
}
