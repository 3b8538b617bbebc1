// Instances are made on the calling thread, a few batches at a time, and then run on all threads.
import { coreCount } from "../../base/host.ts";
import { eventLoopYielder, mayStartWorkers, runPool } from "../../base/pool.ts";
import { type EquilibriumOptions, progressOver } from "../budget.ts";
import { type Batch, batchesOf, type ModelOf } from "./batches.ts";
import { keyOf, type PairRecord } from "./progress.ts";
import { type Piece, SCAN_TASK, type ScanJob, type ScanReport } from "./run_pair.ts";

/** Instances are made for this long before they are run, which bounds their memory too. */
const MAKING_SECONDS = 0.25;

interface Work extends Omit<ScanJob, "pieces" | "clock">, EquilibriumOptions {
  clock?: { deadline: number; cutsBurnIn: boolean };
  /** Where a pair of chains stood in an earlier call. */
  resume(batch: Batch, pair: number): PairRecord | undefined;
  onReport(report: ScanReport): void;
}

export async function runBatches(modelOf: ModelOf, work: Work): Promise<void> {
  const { settings, origin, burnIn, goal, saves, clock, signal, jobs = coreCount() } = work;
  const pairs = settings.chains / 2, threads = mayStartWorkers() ? jobs : 1;
  const note = progressOver(pairs * settings.instances, work);
  const noteProgress = ({ batch: { from, offsets }, pair }: Piece, fraction: number): void =>
    note(keyOf({ from, pair }), fraction * offsets.length);

  async function run(pieces: Piece[]): Promise<void> {
    // A time limit is shared with the pieces that are still to be made.
    const { from, offsets } = pieces.at(-1)!.batch;
    const later = pairs * Math.ceil((settings.instances - from - offsets.length) / offsets.length);
    // The caller's own functions cannot be sent to a thread.
    const isPortable = pieces.every(({ batch }) => "graph" in batch || !("itself" in batch.model));
    const share = { pieces: pieces.length + later, threads: isPortable ? threads : 1 };
    await runPool(SCAN_TASK, {
      job: {
        settings,
        origin,
        pieces,
        burnIn,
        goal,
        saves,
        clock: clock && { ...clock, ...share },
      },
      count: pieces.length,
      jobs: share.threads,
      signal,
      onReport(report, index): void {
        noteProgress(pieces[index], report.fraction);
        work.onReport(report);
      },
    });
  }

  const yieldIfDue = eventLoopYielder(signal);
  let waiting: Piece[] = [], began = performance.now();
  for (const batch of batchesOf(modelOf, { settings, saves })) {
    await yieldIfDue();
    if (signal?.aborted) return;
    if (!batch) continue;
    for (let pair = 0; pair < pairs; pair++) {
      const piece = { batch, pair, resumed: work.resume(batch, pair) };
      if (piece.resumed && piece.resumed.measured.count >= goal) noteProgress(piece, 1);
      else waiting.push(piece);
    }
    // The waiting pieces are run only once they divide evenly among the threads, so that none
    // idles.
    const isTime = performance.now() - began > 1000 * MAKING_SECONDS;
    if (!isTime || waiting.length === 0 || waiting.length % threads !== 0) continue;
    await run(waiting);
    [waiting, began] = [[], performance.now()];
  }
  if (waiting.length > 0) await run(waiting);
}
