// Scans of several sizes of a lattice, which share one call's seed, time, progress and checkpoint.
import { exists } from "../base/files.ts";
import { onDisk } from "../base/host.ts";
import { type LatticeShape, siteCountOf } from "../models/geometry.ts";
import { sweepsOf } from "./budget.ts";
import { Checkpoint } from "./checkpoint.ts";
import { scan } from "./scan.ts";
import { requestOf } from "./scan/request.ts";
import { SCAN_FORMAT } from "./scan/saved.ts";
import type { ScanOptions, ScanResult } from "./scan/types.ts";

export interface ScanSize {
  lattice: LatticeShape;
  model: Parameters<typeof scan>[0];
}

/** Each size has a checkpoint of its own: that of L = 8 for `scan.json` is `scan-8.json`. */
export function checkpointOf(path: string, { lengths }: LatticeShape): string {
  const name = new Set(lengths).size === 1 ? lengths[0] : lengths.join("x");
  const extension = onDisk("path").extname(path);
  return `${path.slice(0, path.length - extension.length)}-${name}${extension}`;
}

/**
 * Marks a finished scan's call as unfinished, or clears that mark. While it is set, repeating the
 * call adds no sweeps to that scan.
 */
function markUnfinished(path: string, sweeps: number | null): void {
  const checkpoint = new Checkpoint(path, SCAN_FORMAT), stored = checkpoint.stored!;
  const unfinished = sweeps && stored.goal ? { sweeps, goals: [stored.goal] } : null;
  checkpoint.save({ ...stored, unfinished });
}

/** The results, in order. After a stop, the sizes that were not reached are missing. */
export async function scanSizes(sizes: ScanSize[], options: ScanOptions): Promise<ScanResult[]> {
  const { time, signal, onProgress } = requestOf(options), began = performance.now();
  const paths = sizes.map(({ lattice }) =>
    options.checkpoint && checkpointOf(options.checkpoint, lattice)
  );
  const work = sizes.map(({ lattice }) => siteCountOf(lattice));
  const workFrom = (k: number): number => work.slice(k).reduce((sum, sites) => sum + sites, 0);
  const results: ScanResult[] = [];
  for (const [k, { model }] of sizes.entries()) {
    const checkpoint = paths[k], isContinued = checkpoint && exists(checkpoint);
    // What is left of the time is shared by sites. A size gets a tenth of its share at the least.
    const left = (time ?? 0) - (performance.now() - began) / 1000;
    const seconds = time && work[k] * Math.max(left / workFrom(k), time / workFrom(0) / 10);
    try {
      results.push(
        await scan(model, {
          ...options,
          checkpoint,
          seed: options.seed ?? (isContinued ? undefined : results[0]?.seed),
          time: seconds,
          onProgress: (share) => onProgress?.(1 - (workFrom(k) - share * work[k]) / workFrom(0)),
        }),
      );
    } catch (error) {
      if (results.length === 0 || !signal?.aborted || error !== signal.reason) throw error;
    }
    if (signal?.aborted) return results;
    if (checkpoint) markUnfinished(checkpoint, sweepsOf(options));
  }
  for (const path of paths) if (path) markUnfinished(path, null);
  return results;
}
