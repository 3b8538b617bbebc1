import type { Engine, Tuning } from "./engine.ts";

/** A sweep redraws every site in turn, or flips clusters. Either counts as N attempts. */
export type Sweep = "sites" | "clusters";

/**
 * Under frustration or fields, one cluster may span the model and never change it, so sweeps of
 * clusters then alternate with sweeps of single sites.
 */
export function clusterSweeps(isUnfrustrated: boolean): Sweep[] {
  return isUnfrustrated ? ["clusters"] : ["clusters", "sites"];
}

/** An engine that cycles through the given kinds of sweep. */
export abstract class SweepEngine implements Engine {
  abstract readonly spins: Int8Array;
  abstract readonly stepsPerSlice: number;
  abstract restart(key: Uint32Array, tuning: Tuning): void;
  abstract tune(tuning: Tuning): void;
  abstract energy(): number;
  abstract spinSum(): number;
  /** Makes a sweep's attempts from `from` up to `to`, and returns their moves. */
  protected abstract run(sweep: Sweep, from: number, to: number): number;

  readonly stepsPerEpoch: number;
  moves = 0;
  steps = 0;
  protected readonly size: number;
  readonly #sweeps: readonly Sweep[];

  /** An epoch has at least 64 sweeps, and at least `epoch` attempts. */
  constructor(size: number, { sweeps, epoch }: { sweeps: readonly Sweep[]; epoch: number }) {
    this.size = size;
    this.#sweeps = sweeps;
    this.stepsPerEpoch = 64 * size * Math.ceil(epoch / 64 / size) || 1;
  }

  advance(attempts: number, work: number): number {
    const { size } = this, sweeps = this.#sweeps, count = Math.min(attempts, work);
    for (const end = this.steps + count; this.steps < end;) {
      const from = this.steps % size, to = Math.min(size, from + end - this.steps);
      this.moves += this.run(sweeps[Math.floor(this.steps / size) % sweeps.length], from, to);
      this.steps += to - from;
    }
    return count;
  }
}
