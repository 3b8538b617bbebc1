// A piece of a scan's work: one pair of chains on one batch of instances.
import { stream } from "../../base/random.ts";
import { every, type JobControl, type Task } from "../../base/task.ts";
import { isPairwise } from "../../models/pair_lists.ts";
import { addSample } from "../../stats/binned.ts";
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
  if ("graph" in batch) return new MultiSpinReplicas(batch.graph, settings);
  const model = unpack(batch.model);
  return settings.sampler === "metropolis" && isPairwise(model) &&
      SimdReplicas.suits(model, settings)
    ? new SimdReplicas(model, settings)
    : new EngineReplicas(kindOf(model), { ...settings, offset: batch.offsets[0] });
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
  const { settings, goal } = job, { batch, pair, resumed } = job.pieces[index];
  const name = [settings.seed, "scan", batch.from, pair], instances = batch.offsets.length;
  const replicas = replicasOf(batch, settings),
    measurer = new RoundMeasurer(replicas, { settings, instances });
  const progress = resumed ? fromRecord(resumed) : noProgress(batch, { pair, settings });
  if (resumed) replicas.load(resumed.states);
  else replicas.start(stream(name, "start"));

  const vectors = Math.ceil(
    settings.ladder.length * replicas.lanesPerTemperature / replicas.lanesPerVector,
  );
  const vectorsPerClockReading = Math.ceil(
    SITES_PER_CLOCK_READING / (settings.size + instances + 32),
  );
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
    const random = stream(name, progress.rounds);
    replicas.reseed(random);
    for (let vector = 0; vector < vectors; vector++) {
      measurer.sweep(vector, progress.histogram);
      if (++swept % vectorsPerClockReading !== 0) continue;
      const now = performance.now();
      if (vector < vectorsPerClockReading) roundBegan = now;
      if (control.stopped && now - roundBegan > PATIENCE_MS) break rounds;
      timeUsed = (now - began) / timeShare;
      yield shouldReport() ? { fraction: fraction() } : undefined;
    }
    const phase = progress.burnIn === null ? "settling" : "measured";
    if (progress[phase].count === 0) progress.references = measurer.references();
    measurer.addEnergies(progress.references);
    addSample(progress[phase], measurer.row, limits[phase]);
    const pass = {
      ladder: settings.ladder,
      mixesUpTo: settings.mixesUpTo,
      instances,
      copies: 2,
      energies: measurer.energies,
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
