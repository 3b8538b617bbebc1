// A piece of a scan's work: one pair of chains on one batch of instances.
import { numberedStreams, stream } from "../../base/random.ts";
import { every, type JobControl, type Task } from "../../base/task.ts";
import type { Observables } from "../../chains/observables.ts";
import { isPairwise } from "../../models/pair_lists.ts";
import { SPINS, type Values } from "../../models/values.ts";
import { binOfNextSample } from "../../stats/binned.ts";
import { kindOf } from "../../systems/system.ts";
import { unpack } from "../../systems/transfer.ts";
import type { Batch } from "./batches.ts";
import { REPORT_SECONDS } from "../budget.ts";
import { CHECKPOINT_SECONDS } from "../checkpoint.ts";
import { EngineReplicas } from "../tempering/engine_replicas.ts";
import type { Replicas } from "../tempering/replicas.ts";
import { swapNeighbors } from "../tempering/swaps.ts";
import { MultiSpinReplicas, SimdReplicas } from "../tempering/vector_replicas.ts";
import { type BlockMoments, blockMomentsOf } from "./block_moments.ts";
import { RoundMeasurer } from "./measurements.ts";
import {
  beginMeasuring,
  blockLimits,
  fromRecord,
  noProgress,
  type PairRecord,
  toRecord,
} from "./progress.ts";
import type { Settings } from "./settings.ts";

/** After a stop, a round is finished if it takes no longer, so that a resumed run is the same. */
const PATIENCE_MS = 500;
/** A round of a tiny model is quicker than reading the clock. */
const SITES_PER_CLOCK_READING = 4096;
/**
 * After each round, swaps are tried from the even temperatures and then the odd, in both copies.
 */
const SWAP_TURNS = [0, 1].flatMap((parity) => [0, 1].map((copy) => ({ parity, copy })));

export interface Piece {
  batch: Batch;
  pair: number;
  resumed?: PairRecord;
}

export interface ScanJob {
  settings: Settings;
  /** The offset of the first instance. */
  origin: number;
  pieces: Piece[];
  observables?: Observables;
  /** The rounds of the burn-in, and the rounds to have measured in the end. */
  burnIn: number;
  goal: number;
  saves: boolean;
  /**
   * When the scan must end, as `Date.now` counts, and the pieces and threads that it has until
   * then.
   */
  clock?: { deadline: number; pieces: number; threads: number; cutsBurnIn: boolean };
}

export interface ScanReport {
  fraction: number;
  record?: PairRecord;
  measured?: BlockMoments;
}

/** The fastest way to hold a batch. */
function replicasOf(batch: Batch, settings: Settings): Replicas {
  if ("graph" in batch) return new MultiSpinReplicas(batch.graph, settings, batch.offsets.length);
  const model = unpack(batch.model);
  return settings.sampler === "metropolis" && isPairwise(model) &&
      SimdReplicas.suits(model, settings)
    ? new SimdReplicas(model, settings)
    : new EngineReplicas(kindOf(model), { ...settings, offset: batch.offsets[0] });
}

/** The values of a batch's variables, if their symmetry leaves its energy unchanged. */
function symmetryOf(batch: Batch): Values | undefined {
  if ("graph" in batch) return SPINS;
  const { isSymmetric, values } = kindOf(unpack(batch.model));
  return isSymmetric ? values : undefined;
}

/** A piece's share of the milliseconds that are left. */
function timeShareOf({ clock }: ScanJob, index: number): number {
  if (!clock) return Infinity;
  const turns = Math.ceil(Math.max(1, clock.pieces - index) / clock.threads);
  return Math.max(0, clock.deadline - Date.now()) / turns;
}

export function* runPair(
  job: ScanJob,
  { index, control }: { index: number; control: JobControl },
): Generator<ScanReport | undefined, void> {
  const began = performance.now(), timeShare = timeShareOf(job, index);
  const { settings, goal, observables } = job, { batch, pair, resumed } = job.pieces[index];
  const name = [settings.seed, "scan", batch.from, pair], instances = batch.offsets.length;
  const replicas = replicasOf(batch, settings), symmetry = symmetryOf(batch);
  const measurer = new RoundMeasurer(replicas, { settings, instances, observables, symmetry });
  const progress = resumed ? fromRecord(resumed) : noProgress(batch, { pair, settings });
  if (resumed) replicas.load(resumed.states);
  else replicas.start(stream(name, "start"));

  // The caller's observables may take any time.
  const vectorsPerClockReading = observables ? 1 : Math.ceil(
    SITES_PER_CLOCK_READING / (settings.size + instances + 32),
  );
  const streamOfRound = numberedStreams(name), imagesOfRound = numberedStreams([name, "images"]);
  const limits = blockLimits(settings), firstRound = progress.rounds;
  const shouldReport = every(REPORT_SECONDS), shouldSave = every(CHECKPOINT_SECONDS);
  const record = (): PairRecord | undefined =>
    job.saves ? toRecord(progress, replicas.save()) : undefined;
  // `timeUsed` is the fraction of the piece's share of time that has passed.
  let timeUsed = timeShare === 0 ? 1 : 0, swept = 0, roundBegan = began;
  const fraction = (): number => {
    const last = (progress.burnIn ?? job.burnIn) + goal;
    return Math.min(
      1,
      Math.max(timeUsed, (progress.rounds - firstRound) / (last - firstRound) || 0),
    );
  };

  rounds: while (progress.measured.count < goal) {
    if (control.stopped && progress.rounds > 0) break;
    if (timeUsed >= 1 && progress.measured.count > 0) break;
    const isBurntIn = progress.rounds >= job.burnIn || job.clock?.cutsBurnIn && timeUsed >= 0.5;
    if (progress.burnIn === null && isBurntIn) beginMeasuring(progress);
    const random = streamOfRound(progress.rounds);
    replicas.reseed(random);
    for (let vector = 0; vector < measurer.vectors; vector++) {
      measurer.sweep(vector);
      if (++swept % vectorsPerClockReading !== 0) continue;
      const now = performance.now();
      if (vector < vectorsPerClockReading) roundBegan = now;
      if (control.stopped && now - roundBegan > PATIENCE_MS) break rounds;
      timeUsed = (now - began) / timeShare;
      yield shouldReport() ? { fraction: fraction() } : undefined;
    }
    const phase = progress.burnIn === null ? "settling" : "measured";
    if (progress[phase].count === 0) progress.references = measurer.references();
    const sums = binOfNextSample(progress[phase], measurer.columns, limits[phase]);
    measurer.addRow(sums, progress);
    if (observables) measurer.addObservables(sums, imagesOfRound(progress.rounds));
    const pass = {
      ladder: settings.ladder,
      mixesUpTo: settings.mixesUpTo,
      instances,
      copies: 2,
      energies: replicas.readings.energies,
      traffic: progress.traffic,
      uniform: () => random.uniform(),
    };
    for (const turn of SWAP_TURNS) swapNeighbors(replicas, pass, turn);
    progress.rounds++;
    if (job.saves && shouldSave()) yield { fraction: fraction(), record: record() };
  }
  yield { fraction: 1, record: record(), measured: blockMomentsOf(progress, job) };
}

export const SCAN_TASK: Task<ScanJob, ScanReport> = { module: import.meta.url, work: runPair };
