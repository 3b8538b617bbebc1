// @ts-types="@types/d3-array"
import { groups, sum } from "d3-array";
import type { MarkovChain } from "../chains/markov_chain.ts";
import { errorOfMean } from "../stats/autocorrelation.ts";
import type { Lap, Standing } from "./types.ts";

/** Sums over a short part of a run. */
interface Stretch {
  from: number;
  to: number;
  attempts: number;
  moves: number;
  /** Each sample times the attempts before it, so that the pace of sampling biases nothing. */
  energy: number;
}

/** A browser's clock ticks no finer than this. */
export const FIRST_SECONDS = 1e-4;
const LONGEST_STRIDE_SECONDS = 4e-3;
const OVERDUE = 8;
/** A small system is sampled up to so often in a stride, but so many sweeps apart. */
const MOST_SAMPLES = 32, LEAST_SWEEPS = 16;
/** A frozen chain's attempts cost nothing, and would outgrow what can be counted. */
const LONGEST_STRIDE = 2 ** 40;
/** Stretches grow with the run, so it takes memory as its logarithm. */
const STRETCH_RATIO = 1.01;
const LAPS_PER_DECADE = 8;
/** With fewer stretches than this, an error bar would be a guess. */
const LEAST_FOR_ERROR = 16;
/** A smaller share of the mean is rounding. */
const LEAST_ERROR = 1e-13;
/** A sweep of clusters may make all its moves at its first attempt, so a part of one tells nothing. */
const LEAST_CLUSTER_SWEEPS = 8;

function meanOf(stretches: Stretch[], key: "energy" | "moves"): number {
  return sum(stretches, (stretch) => stretch[key]) / sum(stretches, ({ attempts }) => attempts);
}

/** One chain in a race, and its history against the time that it has spent in its sampler. */
export class Runner {
  readonly chain: MarkovChain;
  readonly #stretches: Stretch[] = [];
  /** The chain's time before the race. */
  readonly #headStart: number;
  /** The attempts that should take `#pace` seconds. After each such stride, both are set anew. */
  #stride = 64;
  #pace = FIRST_SECONDS;
  #strode = { attempts: 0, since: 0 };
  /** The attempts from one sample to the next, and how many of them are made. */
  #gap = this.#stride;
  #made = 0;
  #sampled: { seconds: number; moves: number };

  constructor(chain: MarkovChain) {
    this.chain = chain;
    this.#headStart = chain.seconds;
    this.#sampled = { seconds: 0, moves: chain.moves };
  }

  get seconds(): number {
    return this.chain.seconds - this.#headStart;
  }

  /** Works for a few milliseconds at most. Samples fall on counts of attempts, not on the clock. */
  step(): void {
    this.#made += this.chain.advanceSlice(this.#gap - this.#made);
    const { seconds } = this, taken = seconds - this.#strode.since;
    // Attempts can become dearer by orders of magnitude, as when clusters grow.
    const isOverdue = taken > OVERDUE * this.#pace;
    if (this.#made < this.#gap && !isOverdue) return;
    const attempts = this.#strode.attempts += this.#made, cost = this.#sample();
    if (attempts < this.#stride && !isOverdue) return;

    const change = isOverdue ? 1 / OVERDUE : taken < this.#pace ? 1.25 : 0.8;
    this.#stride = Math.min(LONGEST_STRIDE, Math.ceil(change * attempts) || 1);
    const samples = Math.floor(this.#stride / LEAST_SWEEPS / (this.chain.spins.length || 1));
    this.#gap = Math.ceil(this.#stride / Math.max(1, Math.min(MOST_SAMPLES, samples)));
    this.#strode = { attempts: 0, since: seconds };
    // Measuring a large system takes time too, which is not the sampler's but is the viewer's.
    const wanted = Math.max(FIRST_SECONDS, seconds / 400, Math.min(2 * cost, seconds / 10));
    this.#pace = Math.min(LONGEST_STRIDE_SECONDS, wanted);
  }

  /** Returns the seconds that it took. */
  #sample(): number {
    const started = performance.now(), { seconds, chain: { moves, energy, kind } } = this;
    const stretch = this.#openStretch();
    stretch.to = seconds;
    stretch.attempts += this.#made;
    stretch.moves += moves - this.#sampled.moves;
    stretch.energy += this.#made * energy / Math.max(1, kind.base.size);
    [this.#sampled, this.#made] = [{ seconds, moves }, 0];
    return (performance.now() - started) / 1000;
  }

  #openStretch(): Stretch {
    const last = this.#stretches.at(-1), from = last?.to ?? 0;
    if (last && last.to < Math.max(FIRST_SECONDS / 2, STRETCH_RATIO * last.from)) return last;
    this.#stretches.push({ from, to: from, attempts: 0, moves: 0, energy: 0 });
    return this.#stretches.at(-1)!;
  }

  #acceptanceIn(stretches: Stretch[]): number {
    const { sampler, spins } = this.chain;
    const sweeps = sum(stretches, ({ attempts }) => attempts) / spins.length;
    return sampler === "cluster" && sweeps < LEAST_CLUSTER_SWEEPS
      ? NaN
      : meanOf(stretches, "moves");
  }

  #laps(): Lap[] {
    const timed = this.#stretches.filter(({ from }) => from >= FIRST_SECONDS / 2);
    // The last lap is still being run, and would jitter.
    return groups(timed, ({ to }) => Math.floor(LAPS_PER_DECADE * Math.log10(to))).slice(0, -1)
      .map(([, lap]) => ({
        seconds: (lap[0].from + lap.at(-1)!.to) / 2,
        energy: meanOf(lap, "energy"),
        acceptance: this.#acceptanceIn(lap),
      }));
  }

  standing(): Omit<Standing, "picture"> {
    const late = this.#stretches.filter(({ to }) => to > this.#sampled.seconds / 2);
    const means = late.map(({ energy, attempts }) => energy / attempts);
    const { sampler } = this.chain, mean = meanOf(late, "energy");
    const error = late.length < LEAST_FOR_ERROR ? NaN : errorOfMean([means]);
    const speed = sum(late, ({ moves }) => moves) / sum(late, ({ from, to }) => to - from);
    return {
      sampler,
      laps: this.#laps(),
      energy: { mean, error: error < LEAST_ERROR * Math.abs(mean) ? 0 : error },
      acceptance: this.#acceptanceIn(late),
      // A cluster counts as its share of a sweep, whatever its size.
      movesPerSecond: sampler === "cluster" ? NaN : speed,
    };
  }
}
