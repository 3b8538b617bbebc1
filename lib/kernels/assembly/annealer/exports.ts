import { AnnealerId } from "../choices";
import { Annealer } from "./annealer";
import { BitAnnealer } from "./bits";
import { LaneAnnealer } from "./lanes";
import { RowAnnealer } from "./rows";

let annealer: Annealer | null = null;

/** Returns the address of the spins. */
export function createAnnealer(id: AnnealerId): usize {
  if (id == AnnealerId.ByteLanes) annealer = new LaneAnnealer<i8, i16>();
  if (id == AnnealerId.ShortLanes) annealer = new LaneAnnealer<i16, i16>();
  if (id == AnnealerId.FloatLanes) annealer = new LaneAnnealer<f32, f32>();
  if (id == AnnealerId.Bits) annealer = new BitAnnealer();
  if (id == AnnealerId.ByteRows) annealer = new RowAnnealer<i8, i16>();
  if (id == AnnealerId.FloatRows) annealer = new RowAnnealer<f32, f32>();
  return annealer!.spins.address(0);
}

export function seedAnnealer(): void {
  annealer!.seed();
}

export function rebuildAnnealer(): void {
  annealer!.rebuild();
}

export function sweepAnnealer(scale: f64): bool {
  return annealer!.sweep(scale);
}
