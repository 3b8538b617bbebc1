import { AnnealerId } from "../choices";
import { Annealer } from "./annealer";
import { DenseAnnealer } from "./dense";
import { MultiSpinAnnealer } from "./multi_spin";
import { SimdAnnealer } from "./simd_replicas";

let annealer: Annealer | null = null;

/** Creates the instance's one annealer, and returns the address of its spins. */
export function createAnnealer(id: AnnealerId): usize {
  if (id == AnnealerId.SimdBytes) annealer = new SimdAnnealer<i8, i16>();
  if (id == AnnealerId.SimdShorts) annealer = new SimdAnnealer<i16, i16>();
  if (id == AnnealerId.SimdFloats) annealer = new SimdAnnealer<f32, f32>();
  if (id == AnnealerId.MultiSpin) annealer = new MultiSpinAnnealer();
  if (id == AnnealerId.DenseBytes) annealer = new DenseAnnealer<i8, i16>();
  if (id == AnnealerId.DenseFloats) annealer = new DenseAnnealer<f32, f32>();
  return annealer!.spins.address(0);
}

export function seedAnnealer(): void {
  annealer!.seed();
}

export function rebuildAnnealer(): void {
  annealer!.rebuild();
}

export function sweepAnnealer(scaledBeta: f64): bool {
  return annealer!.sweep(scaledBeta);
}
