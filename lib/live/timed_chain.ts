// @ts-types="@types/d3-array"
import { groups, sum } from "d3-array";
import type { MarkovChain } from "../chains/markov_chain.ts";
import { errorOfMean } from "../stats/autocorrelation.ts";
import type { Standing, TracePoint } from "./types.ts";

/** Sums over a short interval of a run, from `from` to `to` in seconds. */
interface Bin {
  from: number;
  to: number;
  attempts: number;
  moves: number;
  /**
   * The sum of the samples, each weighted by its attempts, so that the sampling rate adds no bias.
   */
  energy: number;
}

/** The resolution of a browser's clock. */
export const CLOCK_RESOLUTION = 1e-4;
/** A stride is a run of attempts after which the speed of the chain is estimated again. */
const MAX_STRIDE_SECONDS = 4e-3;
/** A stride is cut short once it has taken this many times its planned time. */
const OVERDUE_FACTOR = 8;
/** A stride has at most this many samples, which are at least this many sweeps apart. */
const MAX_SAMPLES = 32, MIN_SWEEPS_APART = 16;
/** The attempts of a frozen chain cost no time, so without a limit their count would overflow. */
const MAX_STRIDE = 2 ** 40;
/** Bins grow geometrically, so memory grows only as the logarithm of the run's length. */
const BIN_RATIO = 1.01;
const POINTS_PER_DECADE = 8;
/** With fewer bins than this, an error bar would be a guess. */
const MIN_BINS_FOR_ERROR = 16;
/** An error below this share of the mean is rounding, and is shown as 0. */
const MIN_RELATIVE_ERROR = 1e-13;
/**
 * A cluster sweep may make all its moves in its first attempt, so an acceptance rate needs several
 * whole sweeps.
 */
const MIN_CLUSTER_SWEEPS = 8;

function meanOf(bins: Bin[], key: "energy" | "moves"): number {
  return sum(bins, (bin) => bin[key]) / sum(bins, ({ attempts }) => attempts);
}

/** One chain of a race, with its history as a function of the time spent in its sampler. */
export class TimedChain {
  readonly chain: MarkovChain;
  readonly #bins: Bin[] = [];
  /** The time that the chain spent warming up before the race. */
  readonly #warmUpSeconds: number;
  /** The attempts that should take `#strideSeconds`. Both are adjusted after each stride. */
  #stride = 64;
  #strideSeconds = CLOCK_RESOLUTION;
  #currentStride = { attempts: 0, since: 0 };
  /** The attempts from one sample to the next, and how many of those have been made. */
  #attemptsPerSample = this.#stride;
  #attemptsSinceSample = 0;
  #lastSample: { seconds: number; moves: number };

  constructor(chain: MarkovChain) {
    this.chain = chain;
    this.#warmUpSeconds = chain.seconds;
    this.#lastSample = { seconds: 0, moves: chain.moves };
  }

  get seconds(): number {
    return this.chain.seconds - this.#warmUpSeconds;
  }

  /**
   * Runs for a few milliseconds at most. Samples are taken at set counts of attempts, since
   * sampling by the clock would favour the states in which attempts are slow.
   */
  step(): void {
    this.#attemptsSinceSample += this.chain.advanceSlice(
      this.#attemptsPerSample - this.#attemptsSinceSample,
    );
    const { seconds } = this, taken = seconds - this.#currentStride.since;
    // Attempts can become slower by orders of magnitude, as when clusters grow.
    const isOverdue = taken > OVERDUE_FACTOR * this.#strideSeconds;
    if (this.#attemptsSinceSample < this.#attemptsPerSample && !isOverdue) return;
    const attempts = this.#currentStride.attempts += this.#attemptsSinceSample,
      cost = this.#sample();
    if (attempts < this.#stride && !isOverdue) return;

    const change = isOverdue ? 1 / OVERDUE_FACTOR : taken < this.#strideSeconds ? 1.25 : 0.8;
    this.#stride = Math.min(MAX_STRIDE, Math.ceil(change * attempts) || 1);
    const samples = Math.floor(this.#stride / MIN_SWEEPS_APART / (this.chain.spins.length || 1));
    this.#attemptsPerSample = Math.ceil(this.#stride / Math.max(1, Math.min(MAX_SAMPLES, samples)));
    this.#currentStride = { attempts: 0, since: seconds };
    // Measuring a large system is not charged to the sampler, but the viewer waits for it. So
    // strides are longer where it is slow.
    const wanted = Math.max(CLOCK_RESOLUTION, seconds / 400, Math.min(2 * cost, seconds / 10));
    this.#strideSeconds = Math.min(MAX_STRIDE_SECONDS, wanted);
  }

  /** Adds a sample to the current bin, and returns the seconds that measuring took. */
  #sample(): number {
    const started = performance.now(), { seconds, chain: { moves, energy, kind } } = this;
    const bin = this.#currentBin();
    bin.to = seconds;
    bin.attempts += this.#attemptsSinceSample;
    bin.moves += moves - this.#lastSample.moves;
    bin.energy += this.#attemptsSinceSample * energy / Math.max(1, kind.base.size);
    [this.#lastSample, this.#attemptsSinceSample] = [{ seconds, moves }, 0];
    return (performance.now() - started) / 1000;
  }

  #currentBin(): Bin {
    const last = this.#bins.at(-1), from = last?.to ?? 0;
    if (last && last.to < Math.max(CLOCK_RESOLUTION / 2, BIN_RATIO * last.from)) return last;
    this.#bins.push({ from, to: from, attempts: 0, moves: 0, energy: 0 });
    return this.#bins.at(-1)!;
  }

  #acceptanceIn(bins: Bin[]): number {
    const { sampler, spins } = this.chain;
    const sweeps = sum(bins, ({ attempts }) => attempts) / spins.length;
    return sampler === "cluster" && sweeps < MIN_CLUSTER_SWEEPS ? NaN : meanOf(bins, "moves");
  }

  #trace(): TracePoint[] {
    const timed = this.#bins.filter(({ from }) => from >= CLOCK_RESOLUTION / 2);
    // The last point is still incomplete, and would jitter.
    return groups(timed, ({ to }) => Math.floor(POINTS_PER_DECADE * Math.log10(to))).slice(0, -1)
      .map(([, group]) => ({
        seconds: (group[0].from + group.at(-1)!.to) / 2,
        energy: meanOf(group, "energy"),
        acceptance: this.#acceptanceIn(group),
      }));
  }

  /** The chain's trace, and its averages over the second half of its run. */
  standing(): Omit<Standing, "picture"> {
    const secondHalf = this.#bins.filter(({ to }) => to > this.#lastSample.seconds / 2);
    const means = secondHalf.map(({ energy, attempts }) => energy / attempts);
    const { sampler, split } = this.chain, mean = meanOf(secondHalf, "energy");
    const error = secondHalf.length < MIN_BINS_FOR_ERROR ? NaN : errorOfMean([means]);
    const speed = sum(secondHalf, ({ moves }) => moves) /
      sum(secondHalf, ({ from, to }) => to - from);
    return {
      sampler,
      split,
      trace: this.#trace(),
      energy: { mean, error: error < MIN_RELATIVE_ERROR * Math.abs(mean) ? 0 : error },
      acceptance: this.#acceptanceIn(secondHalf),
      // A cluster counts as a share of a sweep whatever its size, so its rate is not comparable.
      movesPerSecond: sampler === "cluster" ? NaN : speed,
    };
  }
}
