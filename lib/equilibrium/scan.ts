import { displayAs } from "../base/display.ts";
import { finish } from "../base/pool.ts";
import { freshSeed } from "../base/random.ts";
import { requireSameRun } from "./checkpoint.ts";
import { watched } from "../base/watcher.ts";
import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { kindOf } from "../systems/system.ts";
import { offsetOf } from "./scan/batches.ts";
import {
  CheckpointWriter,
  goalOf,
  lengthenBurnIn,
  readCheckpoint,
  requireSavable,
} from "./scan/checkpoint.ts";
import { type Digest, digestOf } from "./scan/block_moments.ts";
import { chooseLadder } from "./tempering/ladder.ts";
import { fromRecord } from "./scan/progress.ts";
import { instancesOf, requestOf, requireFewPoints, requireRoom } from "./scan/request.ts";
import { resultOf } from "./scan/result.ts";
import { roundsOf, type Settings } from "./scan/settings.ts";
import { scanTable } from "./scan/table.ts";
import type { ScanOptions, ScanResult } from "./scan/types.ts";
import { runInWaves } from "./scan/run_batches.ts";

const DEFAULT_SWEEPS = 10_000;

/**
 * Thermal averages at many temperatures from one tempering run, for a model or averaged over the
 * instances that a function makes from seeds. The function must give the same model for the same
 * seed. If the signal aborts before the first sample, its reason is thrown.
 *
 * @example
 * ```ts
 * import { lattice, scan } from "@rrr/monte-carlo";
 *
 * const glass = (seed: number) => lattice({ length: 4, dimension: 3, seed });
 * const { points } = await scan(glass, { betas: [0.5, 0.7, 0.9], instances: 128, sweeps: 500 });
 * console.log(points.map(({ correlationLength }) => correlationLength));
 * ```
 */
export async function scan(
  model: Model | ((seed: number) => Model),
  options: ScanOptions,
): Promise<ScanResult> {
  const began = performance.now(), request = requestOf(options);
  const { betas, time, checkpoint: path, signal } = request;
  const deadline = time && Date.now() + 1000 * time;
  const sweeps = request.sweeps ?? (time ? Infinity : DEFAULT_SWEEPS);
  const stored = path ? readCheckpoint(path) : undefined;
  const { instances = 1, seed = freshSeed(), freeEnergy = false, chains = instances > 1 ? 2 : 4 } =
    stored?.settings ?? request;
  const chosen = { betas, instances, seed, freeEnergy, chains };
  requireFewPoints(chosen);
  const { modelOf, isOneModel } = instancesOf(model, chosen);
  const first = modelOf(0), kind = kindOf(first);
  requireRoom(first.size, betas.length);

  const fingerprint = path ? kind.fingerprint() : "";
  if (stored) {
    const given = Object.keys(chosen).map((name) => [name, request[name as keyof typeof chosen]]);
    requireSameRun(path!, stored, { model: fingerprint, settings: Object.fromEntries(given) });
    const { burnIn = stored.settings.burnIn } = request;
    if (burnIn !== stored.settings.burnIn) lengthenBurnIn(stored, { burnIn: burnIn!, path: path! });
  }
  const settings: Settings = stored?.settings ?? {
    ...chosen,
    ...await finish(chooseLadder(modelOf, chosen), signal),
    burnIn: request.burnIn ?? (time ? null : sweeps),
    size: first.size,
    lattice: first instanceof TermModel ? first.data.lattice : undefined,
  };
  requireRoom(first.size, settings.ladder.length);
  if (path) requireSavable(settings);

  const goal = goalOf(stored, sweeps), records = stored?.records ?? [];
  const counted = sweeps < Infinity
    ? { goal, unfinished: sweeps }
    : { goal: null, unfinished: null };
  const writer = path
    ? new CheckpointWriter(path, { model: fingerprint, settings, records, ...counted })
    : undefined;
  const digests = new Map<string, Digest>(), origin = offsetOf(first);
  const onDigest = (digest?: Digest): unknown =>
    digest && digests.set(`${digest.from} ${digest.pair}`, digest);
  for (const record of records) onDigest(digestOf(fromRecord(record), { settings, origin }));
  await runInWaves(modelOf, {
    ...request,
    ...{
      settings,
      origin,
      writer,
      onDigest,
      goal: roundsOf(goal),
      burnIn: roundsOf(settings.burnIn ?? sweeps),
    },
    clock: deadline ? { deadline, cutsBurnIn: settings.burnIn === null } : undefined,
  });
  writer?.write({ isFinished: !signal?.aborted });
  if (digests.size === 0) signal?.throwIfAborted();

  const all = [...digests.values()], isInterrupted = !!signal?.aborted, { temperatures } = request;
  const stopped = isInterrupted ||
    goal < Infinity && all.some(({ rounds }) => rounds < roundsOf(goal));
  const run = { settings, kind, origin, temperatures, goal, isInterrupted };
  const result = watched(resultOf(all, { ...run, isOneModel: isOneModel() }));
  return displayAs({ ...result, stopped, seconds: (performance.now() - began) / 1000 }, scanTable);
}
