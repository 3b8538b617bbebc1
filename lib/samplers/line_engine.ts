import type { Tuning } from "./engine.ts";
import { type Sweep, SweepEngine } from "./sweep_engine.ts";

/** World lines with their two moves, as readable TypeScript or as a kernel. */
export interface Lines {
  /** The live spins at time 0. After writing to them, call `restart`. */
  readonly spins: Int8Array;
  /** Each spin, averaged over time. */
  readonly means: ArrayLike<number>;
  readonly kinkCount: number;
  /** The classical energy, averaged over time or over evenly spaced times. */
  readonly energy: number;
  /** For each line in turn, the times of its kinks and then 1. */
  kinks(): Float64Array;
  restart(key: Uint32Array, kinks: Float64Array): void;
  tune(tuning: Tuning): void;
  /** Redraws the lines from site `from` up to `to`. Both moves return how many lines changed. */
  redraw(from: number, to: number): number;
  flipClusters(): number;
}

/** Runs sweeps over world lines. A sweep of clusters is a single update of all clusters. */
export class LineEngine extends SweepEngine {
  readonly lines: Lines;
  stepsPerSlice = 1;
  readonly #degree: number;

  constructor(lines: Lines, { sweeps, degree }: { sweeps: readonly Sweep[]; degree: number }) {
    super(lines.spins.length, { sweeps, epoch: 2 ** 14 });
    this.lines = lines;
    this.#degree = degree;
  }

  get spins(): Int8Array {
    return this.lines.spins;
  }

  kinks(): Float64Array {
    return this.lines.kinks();
  }

  restart(key: Uint32Array, tuning: Tuning, kinks?: Float64Array): void {
    this.lines.restart(key, kinks ?? new Float64Array(this.size).fill(1));
    this.moves = this.steps = 0;
    this.tune(tuning);
  }

  tune(tuning: Tuning): void {
    this.lines.tune(tuning);
    this.stepsPerSlice = Math.ceil(2 ** 19 / ((4 + this.#degree) * (1 + tuning.kinkRate)));
  }

  protected run(sweep: Sweep, from: number, to: number): number {
    if (sweep === "sites") return this.lines.redraw(from, to);
    // The update happens at the sweep's first attempt, so any sample in the sweep sees the new
    // state.
    return from === 0 ? this.lines.flipClusters() : 0;
  }

  energy(): number {
    return this.lines.energy;
  }

  spinSum(): number {
    const { means } = this.lines;
    let sum = 0;
    for (let site = 0; site < means.length; site++) sum += means[site];
    return sum;
  }
}
