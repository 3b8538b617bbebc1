import type { Engine, Tuning } from "./engine.ts";

/** World lines with their two moves, as plain TypeScript or as a kernel. */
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

/** A sweep redraws every line in turn, or flips the clusters once. Either counts as N attempts. */
export type Sweep = "lines" | "clusters";

/** Runs sweeps of world lines, of the given sorts by turns. */
export class LineEngine implements Engine {
  readonly lines: Lines;
  readonly stepsPerEpoch: number;
  stepsPerSlice = 1;
  moves = 0;
  steps = 0;
  readonly #sweeps: readonly Sweep[];
  readonly #size: number;
  readonly #degree: number;

  constructor(lines: Lines, { sweeps, degree }: { sweeps: readonly Sweep[]; degree: number }) {
    this.lines = lines;
    this.#sweeps = sweeps;
    this.#size = lines.spins.length;
    this.#degree = degree;
    this.stepsPerEpoch = 64 * this.#size * Math.ceil(256 / this.#size) || 1;
  }

  get spins(): Int8Array {
    return this.lines.spins;
  }

  kinks(): Float64Array {
    return this.lines.kinks();
  }

  restart(key: Uint32Array, tuning: Tuning, kinks?: Float64Array): void {
    this.lines.restart(key, kinks ?? new Float64Array(this.#size).fill(1));
    this.moves = this.steps = 0;
    this.tune(tuning);
  }

  tune(tuning: Tuning): void {
    this.lines.tune(tuning);
    this.stepsPerSlice = Math.ceil(2 ** 19 / ((4 + this.#degree) * (1 + tuning.strength)));
  }

  advance(attempts: number, work: number): number {
    const size = this.#size, sweeps = this.#sweeps, count = Math.min(attempts, work);
    for (const end = this.steps + count; this.steps < end;) {
      const from = this.steps % size, to = Math.min(size, from + end - this.steps);
      const sweep = sweeps[Math.floor(this.steps / size) % sweeps.length];
      if (sweep === "lines") this.moves += this.lines.redraw(from, to);
      // At the sweep's first attempt, so that a sample anywhere in the sweep sees a new state.
      else if (from === 0) this.moves += this.lines.flipClusters();
      this.steps += to - from;
    }
    return count;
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
