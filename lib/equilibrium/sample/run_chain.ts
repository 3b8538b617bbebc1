import { streamKey, uniformAt } from "../../base/random.ts";
import { type Board, every, type Task } from "../../base/task.ts";
import { type ChainRecord, MarkovChain } from "../../chains/markov_chain.ts";
import { Tempering, type TemperingRecord, type Traffic } from "../tempering/tempered_chain.ts";
import { kindOf } from "../../systems/system.ts";
import { type Packed, unpack } from "../../systems/transfer.ts";
import { measure, type Measurements, noMeasurements } from "./measurements.ts";
import type { Settings } from "./settings.ts";
import type { SampleOptions } from "./types.ts";

const CHECKPOINT_SECONDS = 5;
/** A sweep of a tiny model is quicker than a look at the clock. */
const ATTEMPTS_PER_LOOK = 1024;

interface Counters {
  attempts: number;
  moves: number;
  seconds: number;
  traffic?: Traffic;
}

/** All of one chain's progress, as JSON. */
export interface ChainProgress {
  /** Left out when there is no checkpoint to write. */
  walker?: ChainRecord | TemperingRecord;
  /** The counters when the burn-in ended, and now. */
  start?: Counters;
  now: Counters;
  measurements: Measurements;
}

export interface SampleJob extends Pick<SampleOptions, "observables" | "onSample"> {
  system: Packed;
  settings: Settings;
  /** The samples that each chain should have in the end. */
  goals: number[];
  time: number;
  burnInTime: number;
  initial?: Int8Array;
  saves: boolean;
  resumed: (ChainProgress | null)[];
}

export type SampleReport = { chain: number; fraction: number; progress?: ChainProgress };

export function* runChain(
  job: SampleJob,
  { index, board }: { index: number; board: Board },
): Generator<SampleReport | undefined, void> {
  const { settings: { beta, sampler, ladder, seed, burnIn }, initial, onSample } = job;
  const system = unpack(job.system);
  const sweep = kindOf(system).spinCount;
  const name = [seed, "sample", index];
  const walker = sampler === "tempering"
    ? new Tempering(system, { betas: ladder!, sampler: "metropolis", name, initial })
    : new MarkovChain(system, { sampler, beta, name, initial });
  const resumed = structuredClone(job.resumed[index]);
  if (resumed) walker.restore(resumed.walker as ChainRecord & TemperingRecord);
  const measurements = resumed?.measurements ?? noMeasurements();
  const { series } = measurements;
  const counters = (): Counters => {
    const { attempts, moves, seconds } = walker;
    return {
      attempts,
      moves,
      seconds,
      ...walker instanceof Tempering && { traffic: walker.traffic },
    };
  };
  let start = resumed?.start;
  const progress = (): ChainProgress => ({
    walker: job.saves ? walker.record() : undefined,
    start,
    now: counters(),
    measurements,
  });

  const shouldReport = every(0.1);
  const shouldSave = every(CHECKPOINT_SECONDS);
  const firstAttempt = walker.attempts;
  const lastAttempt = (burnIn + job.goals[index]) * sweep;
  let began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  const report = (): SampleReport | undefined => {
    if (!shouldReport()) return;
    const byWork = (walker.attempts - firstAttempt) / (lastAttempt - firstAttempt) || 0;
    const fraction = Math.min(1, Math.max(byWork, start ? elapsed() / job.time : 0));
    // A copy, since the measurements go on growing.
    return {
      chain: index,
      fraction,
      progress: job.saves && shouldSave() ? structuredClone(progress()) : undefined,
    };
  };

  while (!start && !board.stopped) {
    const left = burnIn * sweep - walker.attempts;
    if (left > 0 && elapsed() < job.burnInTime) walker.advanceSlice(left);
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
  };
  const sweepsPerLook = onSample || target.observables.length
    ? 1
    : Math.ceil(ATTEMPTS_PER_LOOK / (sweep + 64));
  const current = (): MarkovChain => walker instanceof Tempering ? walker.coldest : walker;
  let ended = Infinity;
  const goal = (): number => Math.min(ended, job.goals[index]);
  while (start && !board.stopped) {
    const { count } = series, isOver = count >= goal();
    const due = start.attempts + count * sweep +
      (isOver ? 0 : Math.floor(uniformAt(jitter, count) * sweep) + Math.sign(sweep));
    if (walker.attempts < due) walker.advanceSlice(due - walker.attempts);
    if (walker.attempts < due) {
      yield report();
      continue;
    }
    if (isOver) break;
    const chain = current();
    measure(chain, target);
    onSample?.({
      chain: index,
      sweep: series.count,
      spins: chain.spins.slice(),
      energy: chain.energy,
      magnetization: chain.magnetization,
    });
    if (series.count % sweepsPerLook !== 0) continue;
    if (elapsed() >= job.time) ended = series.count;
    yield report();
  }
  if (start && goal() === 0) measure(current(), target);
  yield { chain: index, fraction: 1, progress: progress() };
}

export const SAMPLE_TASK: Task<SampleJob, SampleReport> = {
  module: import.meta.url,
  work: runChain,
};
