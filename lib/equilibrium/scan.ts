// `scan`: parallel tempering over many temperatures and instances. Its own parts are in scan/.
import { displayAs } from "../base/display.ts";
import { runToCompletion } from "../base/pool.ts";
import { freshSeed } from "../base/random.ts";
import { watched } from "../base/watcher.ts";
import { TermModel } from "../models/polynomial.ts";
import { type ClassicalSystem, kindOf } from "../systems/system.ts";
import { budgetOf, sweepsOf, unfinishedOf } from "./budget.ts";
import { Checkpoint } from "./checkpoint.ts";
import { offsetOf } from "./scan/batches.ts";
import { type BlockMoments, blockMomentsOf } from "./scan/block_moments.ts";
import { fromRecord, keyOf, type PairRecord } from "./scan/progress.ts";
import { instancesOf, requestOf, requireFewPoints, requireRoom } from "./scan/request.ts";
import { resultOf } from "./scan/result.ts";
import { runBatches } from "./scan/run_batches.ts";
import { lengthenBurnIn, requireSavable, SCAN_FORMAT, sweepsDone } from "./scan/saved.ts";
import { chooseTempering, roundsOf, type Settings } from "./scan/settings.ts";
import { scanTable } from "./scan/table.ts";
import type { ScanOptions, ScanResult } from "./scan/types.ts";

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
  model: ClassicalSystem | ((seed: number) => ClassicalSystem),
  options: ScanOptions,
): Promise<ScanResult> {
  const began = performance.now(), request = requestOf(options);
  const { betas, temperatures, time, signal } = request, sweeps = sweepsOf(request);
  const deadline = time && Date.now() + 1000 * time;

  // The settings come from the checkpoint if there is one, and are otherwise chosen now.
  const checkpoint = request.checkpoint ? new Checkpoint(request.checkpoint, SCAN_FORMAT) : null;
  const stored = checkpoint?.stored;
  const { instances = 1, seed = freshSeed(), freeEnergy = false, chains = instances > 1 ? 2 : 4 } =
    stored?.settings ?? request;
  const chosen = { betas, instances, seed, freeEnergy, chains };
  requireFewPoints(chosen);
  const { modelOf, isOneModel } = instancesOf(model, chosen);
  const first = modelOf(0), kind = kindOf(first), origin = offsetOf(first);
  requireRoom(first.size, betas.length);
  const fingerprint = checkpoint ? kind.fingerprint() : "";
  const given = Object.keys(chosen).map((name) => [name, request[name as keyof typeof chosen]]);
  checkpoint?.requireSameRun([fingerprint, kind.formerFingerprint?.()], Object.fromEntries(given));
  if (stored && request.burnIn !== undefined) lengthenBurnIn(checkpoint, request.burnIn);
  const settings: Settings = stored?.settings ?? {
    ...chosen,
    ...await runToCompletion(chooseTempering(modelOf, chosen), signal),
    burnIn: request.burnIn ?? (time ? null : sweeps),
    size: first.size,
    states: kind.values.isSigned ? undefined : kind.values.count,
    lattice: first instanceof TermModel ? first.data.lattice : undefined,
  };
  requireRoom(first.size, settings.ladder.length);
  if (checkpoint) requireSavable(settings);

  const budget = budgetOf(sweeps, { done: [sweepsDone(stored)], unfinished: stored?.unfinished });
  const [goal] = budget.goals;
  // For each pair of chains: its state as it is saved, and the moments that it has measured.
  const records = new Map<string, PairRecord>(), moments = new Map<string, BlockMoments>();
  for (const record of stored?.records ?? []) {
    records.set(keyOf(record), record);
    const measured = blockMomentsOf(fromRecord(record), { settings, origin });
    if (measured) moments.set(keyOf(record), measured);
  }
  const save = (unfinished = unfinishedOf(budget)): void =>
    checkpoint?.save({
      ...{ model: fingerprint, settings, unfinished, records: [...records.values()] },
      goal: goal < Infinity ? goal : null,
    });

  await runBatches(modelOf, {
    ...request,
    ...{ settings, origin, saves: !!checkpoint },
    goal: roundsOf(goal),
    burnIn: roundsOf(settings.burnIn ?? sweeps),
    clock: deadline ? { deadline, cutsBurnIn: settings.burnIn === null } : undefined,
    resume({ from, fingerprint, formerFingerprint }, pair): PairRecord | undefined {
      const record = records.get(keyOf({ from, pair }));
      const isOther = record && ![fingerprint, formerFingerprint].includes(record.fingerprint);
      return isOther ? checkpoint!.refuse("it belongs to another model") : record;
    },
    onReport({ record, measured }): void {
      if (measured) moments.set(keyOf(measured), measured);
      if (record) records.set(keyOf(record), record);
      if (record && checkpoint!.isDue) save();
    },
  });
  const isInterrupted = !!signal?.aborted, pairs = [...moments.values()];
  save(isInterrupted ? unfinishedOf(budget) : null);

  if (pairs.length === 0) signal?.throwIfAborted();
  const stopped = isInterrupted ||
    goal < Infinity && pairs.some(({ rounds }) => rounds < roundsOf(goal));
  const run = { settings, kind, origin, temperatures, goal, isInterrupted };
  const result = watched(resultOf(pairs, { ...run, isOneModel: isOneModel() }));
  return displayAs({ ...result, stopped, seconds: (performance.now() - began) / 1000 }, scanTable);
}
