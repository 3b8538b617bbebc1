// A piece of `sample`'s work: one chain, from its burn-in to its last sample.
import { streamKey, uniformAt } from "../../base/random.ts";
import { every, type JobControl, type Task } from "../../base/task.ts";
import { type ChainRecord, MarkovChain } from "../../chains/markov_chain.ts";
import { TemperedChain, type TemperedRecord } from "../tempering/tempered_chain.ts";
import { kindOf } from "../../systems/system.ts";
import { type Packed, unpack } from "../../systems/transfer.ts";
import { REPORT_SECONDS } from "../budget.ts";
import { CHECKPOINT_SECONDS } from "../checkpoint.ts";
import type { Traffic } from "../tempering/swaps.ts";
import { measure, type Measurements, noMeasurements } from "./measurements.ts";
import type { Settings } from "./settings.ts";
import type { SampleOptions } from "./types.ts";

/** A sweep of a tiny model is quicker than reading the clock. */
const ATTEMPTS_PER_CLOCK_READING = 1024;

interface Counters {
  attempts: number;
  moves: number;
  seconds: number;
  traffic?: Traffic;
}

/** All of one chain's progress, as JSON. */
export interface ChainProgress {
  /** Left out when there is no checkpoint to write. */
  record?: ChainRecord | TemperedRecord;
  /** The counters when the burn-in ended, and now. */
  start?: Counters;
  now: Counters;
  measurements: Measurements;
}

export function samplesIn(progress: ChainProgress | null): number {
  return progress?.measurements.series.count ?? 0;
}

export interface SampleJob extends Pick<SampleOptions, "observables" | "onSample"> {
  system: Packed;
  settings: Settings;
  /** The samples that each chain should have in the end. */
  goals: number[];
  /** The seconds that each chain may spend on its samples, and on its burn-in. */
  time: number;
  burnInTime: number;
  initial?: Int8Array;
  saves: boolean;
  resumed: (ChainProgress | null)[];
}

export type SampleReport = { chain: number; fraction: number; progress?: ChainProgress };

export function* runChain(
  job: SampleJob,
  { index, control }: { index: number; control: JobControl },
): Generator<SampleReport | undefined, void> {
  const { settings: { beta, sampler, split, ladder, seed, burnIn }, initial, onSample } = job;
  const kind = kindOf(unpack(job.system)), sweep = kind.spinCount;
  const name = [seed, "sample", index];
  const chain = sampler === "tempering"
    ? new TemperedChain(kind, { ladder: ladder!, sampler: "metropolis", name, initial })
    : new MarkovChain(kind, { sampler, split, beta, name, initial });
  const resumed = structuredClone(job.resumed[index]);
  if (resumed) chain.restore(resumed.record as ChainRecord & TemperedRecord);
  const measurements = resumed?.measurements ?? noMeasurements();
  const { series } = measurements;
  const counters = (): Counters => {
    const { attempts, moves, seconds } = chain;
    return {
      attempts,
      moves,
      seconds,
      ...chain instanceof TemperedChain && { traffic: chain.traffic },
    };
  };
  let start = resumed?.start;
  const progress = (): ChainProgress => ({
    record: job.saves ? chain.record() : undefined,
    start,
    now: counters(),
    measurements,
  });

  const shouldReport = every(REPORT_SECONDS);
  const shouldSave = every(CHECKPOINT_SECONDS);
  const firstAttempt = chain.attempts;
  const lastAttempt = (burnIn + job.goals[index]) * sweep;
  let began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  const report = (): SampleReport | undefined => {
    if (!shouldReport()) return;
    const byWork = (chain.attempts - firstAttempt) / (lastAttempt - firstAttempt) || 0;
    const fraction = Math.min(1, Math.max(byWork, start ? elapsed() / job.time : 0));
    // A copy, since the measurements go on growing.
    return {
      chain: index,
      fraction,
      progress: job.saves && shouldSave() ? structuredClone(progress()) : undefined,
    };
  };

  while (!start && !control.stopped) {
    const left = burnIn * sweep - chain.attempts;
    if (left > 0 && elapsed() < job.burnInTime) chain.advanceSlice(left);
    else [start, began] = [counters(), performance.now()];
    yield report();
  }

  // A chain that accepts every flip has period two, so samples taken at a fixed place in the sweep
  // would see half of the states.
  const jitter = streamKey(name, "jitter");
  const target = {
    into: measurements,
    settings: job.settings,
    observables: Object.entries(job.observables ?? {}),
    imageKey: streamKey(name, "images"),
  };
  const sweepsPerClockReading = onSample || target.observables.length
    ? 1
    : Math.ceil(ATTEMPTS_PER_CLOCK_READING / (sweep + 64));
  const current = (): MarkovChain => chain instanceof TemperedChain ? chain.coldest : chain;
  // The number of samples at which the time ran out.
  let timedOutAt = Infinity;
  const goal = (): number => Math.min(timedOutAt, job.goals[index]);
  while (start && !control.stopped) {
    const { count } = series, isOver = count >= goal();
    // The next sample is due at a random attempt of its sweep, from 1 to `sweep` (0 without spins).
    // After the last sample, the chain runs on to the end of its sweep.
    const due = start.attempts + count * sweep +
      (isOver ? 0 : Math.floor(uniformAt(jitter, count) * sweep) + Math.sign(sweep));
    if (chain.attempts < due) chain.advanceSlice(due - chain.attempts);
    if (chain.attempts < due) {
      yield report();
      continue;
    }
    if (isOver) break;
    const sampled = current();
    measure(sampled, target);
    onSample?.({
      chain: index,
      sweep: series.count,
      spins: sampled.spins.slice(),
      energy: sampled.energy,
      magnetization: sampled.magnetization,
    });
    if (series.count % sweepsPerClockReading !== 0) continue;
    if (elapsed() >= job.time) timedOutAt = series.count;
    yield report();
  }
  // Zero sweeps give the values of the starting state.
  if (start && goal() === 0) measure(current(), target);
  yield { chain: index, fraction: 1, progress: progress() };
}

export const SAMPLE_TASK: Task<SampleJob, SampleReport> = {
  module: import.meta.url,
  work: runChain,
};
