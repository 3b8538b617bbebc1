// A piece of a scan's work: one pair of chains on one batch of instances.
import { stream } from "../../base/random.ts";
import { type Board, every, type Task } from "../../base/task.ts";
import type { Model } from "../../models/model.ts";
import { isPairwise } from "../../models/pair_lists.ts";
import { addSample } from "../../stats/binned.ts";
import { unpack } from "../../systems/transfer.ts";
import type { Batch } from "./batches.ts";
import { type Digest, digestOf } from "./block_moments.ts";
import { EngineRungs } from "../tempering/engine_replicas.ts";
import { Observer } from "./measurements.ts";
import {
  beginMeasuring,
  blockLimits,
  fromRecord,
  noProgress,
  type PairRecord,
  toRecord,
} from "./progress.ts";
import type { Rungs } from "../tempering/replicas.ts";
import type { Settings } from "./settings.ts";
import { swapAll } from "../tempering/swaps.ts";
import { BitRungs, LaneRungs } from "../tempering/vector_replicas.ts";

const CHECKPOINT_SECONDS = 5;
/** After a stop, a round is finished if it takes no longer, so that a resumed run is the same. */
const PATIENCE_MS = 500;
/** A round of a tiny model is quicker than a look at the clock. */
const SITES_PER_LOOK = 4096;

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
  /** In rounds. */
  burnIn: number;
  goal: number;
  saves: boolean;
  /** When the scan must end, as `Date.now` counts, and the pieces and threads that it has until then. */
  clock?: { deadline: number; pieces: number; threads: number; cutsBurnIn: boolean };
}

export interface ScanReport {
  fraction: number;
  record?: PairRecord;
  digest?: Digest;
}

function rungsOf(batch: Batch, settings: Settings): Rungs {
  if ("graph" in batch) return new BitRungs(batch.graph, settings);
  const model = unpack(batch.model) as Model;
  return settings.sampler === "metropolis" && isPairwise(model) && LaneRungs.suits(model, settings)
    ? new LaneRungs(model, settings)
    : new EngineRungs(model, settings);
}

/** A piece's share of the milliseconds that are left. */
function allowanceOf({ clock }: ScanJob, index: number): number {
  if (!clock) return Infinity;
  const turns = Math.ceil(Math.max(1, clock.pieces - index) / clock.threads);
  return Math.max(0, clock.deadline - Date.now()) / turns;
}

export function* runPair(
  job: ScanJob,
  { index, board }: { index: number; board: Board },
): Generator<ScanReport | undefined, void> {
  const began = performance.now(), allowance = allowanceOf(job, index);
  const { settings, goal } = job, { batch, pair, resumed } = job.pieces[index];
  const name = [settings.seed, "scan", batch.from, pair], width = batch.offsets.length;
  const rungs = rungsOf(batch, settings), observer = new Observer(rungs, { settings, width });
  const progress = resumed ? fromRecord(resumed) : noProgress(batch, { pair, settings });
  if (resumed) rungs.load(resumed.states);
  else rungs.start(stream(name, "start"));

  const rows = Math.ceil(settings.ladder.length * rungs.stride / rungs.slotsPerRow);
  const rowsPerLook = Math.ceil(SITES_PER_LOOK / (settings.size + width + 32));
  const limits = blockLimits(settings), firstRound = progress.rounds;
  const shouldReport = every(0.1), shouldSave = every(CHECKPOINT_SECONDS);
  const record = (): PairRecord | undefined =>
    job.saves ? toRecord(progress, rungs.save()) : undefined;
  let timeUsed = allowance === 0 ? 1 : 0, rowsSwept = 0, roundBegan = began;
  const fraction = (): number => {
    const last = (progress.burnIn ?? job.burnIn) + goal;
    return Math.min(
      1,
      Math.max(timeUsed, (progress.rounds - firstRound) / (last - firstRound) || 0),
    );
  };

  rounds: while (progress.measured.count < goal) {
    if (board.stopped && progress.rounds > 0) break;
    if (timeUsed >= 1 && progress.measured.count > 0) break;
    const isSettled = progress.rounds >= job.burnIn || job.clock?.cutsBurnIn && timeUsed >= 0.5;
    if (progress.burnIn === null && isSettled) beginMeasuring(progress);
    const random = stream(name, progress.rounds);
    rungs.reseed(random);
    for (let row = 0; row < rows; row++) {
      observer.sweep(row, progress.histogram);
      if (++rowsSwept % rowsPerLook !== 0) continue;
      const now = performance.now();
      if (row < rowsPerLook) roundBegan = now;
      if (board.stopped && now - roundBegan > PATIENCE_MS) break rounds;
      timeUsed = (now - began) / allowance;
      yield shouldReport() ? { fraction: fraction() } : undefined;
    }
    const phase = progress.burnIn === null ? "settling" : "measured";
    if (progress[phase].count === 0) progress.references = observer.references();
    observer.addEnergies(progress.references);
    addSample(progress[phase], observer.row, limits[phase]);
    swapAll(rungs, { settings, energies: observer.energies, traffic: progress.traffic, random });
    progress.rounds++;
    if (job.saves && shouldSave()) yield { fraction: fraction(), record: record() };
  }
  yield { fraction: 1, record: record(), digest: digestOf(progress, job) };
}

export const SCAN_TASK: Task<ScanJob, ScanReport> = { module: import.meta.url, work: runPair };
