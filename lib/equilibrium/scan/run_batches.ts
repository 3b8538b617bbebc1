// Instances are made on the calling thread, a few at a time, and run on all.
import { coreCount } from "../../base/host.ts";
import { breaths, mayStartWorkers, runPool } from "../../base/pool.ts";
import { batchesOf, type ModelOf } from "./batches.ts";
import type { CheckpointWriter } from "./checkpoint.ts";
import type { Digest } from "./block_moments.ts";
import { type Piece, SCAN_TASK, type ScanJob } from "./run_pair.ts";
import type { ScanOptions } from "./types.ts";

/** A wave has the instances that take this long to make, which bounds their memory too. */
const WAVE_SECONDS = 0.25;

interface Work
  extends
    Pick<ScanJob, "settings" | "origin" | "burnIn" | "goal">,
    Pick<ScanOptions, "jobs" | "signal" | "onProgress"> {
  clock?: { deadline: number; cutsBurnIn: boolean };
  writer?: CheckpointWriter;
  onDigest(digest: Digest): void;
}

export async function runInWaves(modelOf: ModelOf, work: Work): Promise<void> {
  const { settings, origin, burnIn, goal, clock, writer, signal, jobs = coreCount() } = work;
  const pairs = settings.chains / 2, threads = mayStartWorkers() ? jobs : 1;
  let done = 0;

  async function run(pieces: Piece[]): Promise<void> {
    const { from, offsets } = pieces.at(-1)!.batch;
    const later = pairs * Math.ceil((settings.instances - from - offsets.length) / offsets.length);
    // The caller's own functions cannot be sent to a thread.
    const isPortable = pieces.every(({ batch }) => "graph" in batch || "polynomial" in batch.model);
    const share = { pieces: pieces.length + later, threads: isPortable ? threads : 1 };
    const fractions = pieces.map(() => 0);
    await runPool(SCAN_TASK, {
      job: {
        settings,
        origin,
        pieces,
        burnIn,
        goal,
        saves: !!writer,
        clock: clock && { ...clock, ...share },
      },
      count: pieces.length,
      jobs: share.threads,
      signal,
      onReport({ fraction, record, digest }, index): void {
        done += (fraction - fractions[index]) * pieces[index].batch.offsets.length;
        fractions[index] = fraction;
        work.onProgress?.(Math.min(1, done / (pairs * settings.instances)));
        if (record) writer!.keep(record);
        if (digest) work.onDigest(digest);
      },
    });
  }

  const nextBreath = breaths(signal);
  let wave: Piece[] = [], began = performance.now();
  for (const batch of batchesOf(modelOf, { settings, saves: !!writer })) {
    await nextBreath();
    if (signal?.aborted) return;
    if (!batch) continue;
    for (let pair = 0; pair < pairs; pair++) {
      const resumed = writer?.find(batch, pair);
      if (resumed && resumed.measured.count >= goal) done += batch.offsets.length;
      else wave.push({ batch, pair, resumed });
    }
    const isFull = performance.now() - began > 1000 * WAVE_SECONDS && wave.length % threads === 0;
    if (!isFull || wave.length === 0) continue;
    await run(wave);
    [wave, began] = [[], performance.now()];
  }
  if (wave.length > 0) await run(wave);
}
