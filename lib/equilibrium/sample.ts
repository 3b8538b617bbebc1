// `sample`: independent chains at one temperature. Its own parts are in sample/.
import { InputError } from "../base/errors.ts";
import { onDisk } from "../base/host.ts";
import * as is from "../base/options.ts";
import { runPool } from "../base/pool.ts";
import { watched } from "../base/watcher.ts";
import { requireSplit } from "../chains/choice.ts";
import { requireCountable } from "../chains/markov_chain.ts";
import { OWN_OBSERVABLES } from "../chains/observables.ts";
import { GIVEN_STATE, toState } from "../models/state.ts";
import { SAMPLERS } from "../samplers/engine.ts";
import { requireSystem, type System } from "../systems/system.ts";
import { betaOf, TEMPERATURE_RULES } from "../systems/temperature.ts";
import { pack } from "../systems/transfer.ts";
import { budgetOf, EQUILIBRIUM_RULES, progressOver, sweepsOf, unfinishedOf } from "./budget.ts";
import { Checkpoint } from "./checkpoint.ts";
import { coupledPairs } from "./sample/correlations.ts";
import { noMeasurements } from "./sample/measurements.ts";
import { resultOf } from "./sample/result.ts";
import { type ChainProgress, SAMPLE_TASK, samplesIn } from "./sample/run_chain.ts";
import { IN_STEP_TASK } from "./sample/run_in_step.ts";
import { SAMPLE_FORMAT } from "./sample/saved.ts";
import { chooseSettings } from "./sample/settings.ts";
import type { Sample, SampleOptions, SampleResult } from "./sample/types.ts";
import { requireSamplesPath } from "./samples_file/layout.ts";
import { fitsChains } from "./samples_file/migration.ts";
import { recognise } from "./samples_file/record.ts";
import { SamplesFile } from "./samples_file/writer.ts";

const RULES = {
  ...TEMPERATURE_RULES,
  sampler: is.optional(is.oneOf(["auto", ...SAMPLERS, "tempering"]), "auto"),
  split: is.optional(is.nonNegative),
  sweeps: is.optional(is.integer(0)),
  burnIn: is.optional(is.integer(0)),
  ...EQUILIBRIUM_RULES,
  initial: GIVEN_STATE,
  observables: is.optional(OWN_OBSERVABLES),
  correlations: is.optional(is.flag),
  samples: is.optional(is.text),
  every: is.optional(is.integer(1)),
  onSample: is.optional(is.callback<SampleOptions["onSample"]>()),
};

function requireOutputs({ samples, every, checkpoint }: SampleOptions): void {
  if (samples === undefined) {
    if (every !== undefined) throw new InputError("Cannot sample as --every needs --samples");
    return;
  }
  requireSamplesPath(samples);
  const { resolve } = onDisk("path");
  if (checkpoint && resolve(checkpoint) === resolve(samples)) {
    throw new InputError(`Cannot write both the samples and the checkpoint to ${samples}`);
  }
}

/**
 * Thermal averages with error bars, from several chains run on all cores. Look at `converged`
 * before you trust them. If the signal aborts before the first sample, its reason is thrown.
 *
 * @example
 * ```ts
 * import { regularGraph, sample } from "@rrr/monte-carlo";
 *
 * const model = regularGraph({ size: 100, degree: 3 });
 * const { energy, converged } = await sample(model, { beta: 0.5, sweeps: 2000, seed: 1 });
 * console.log(energy.mean, "±", energy.error, converged);
 * ```
 */
export async function sample(system: System, options: SampleOptions): Promise<SampleResult> {
  const parsed = is.parseOptions("sample", options, RULES);
  const { time = Infinity, observables, onSample, samples: samplesPath, every = 1, signal } =
    parsed;
  const beta = betaOf("sample", parsed), kind = requireSystem("sample", system, beta);
  requireSplit("sample", kind, parsed);
  requireOutputs(parsed);
  // This throws if the correlations cannot be measured, before any work is done.
  if (parsed.correlations) coupledPairs(kind);
  const initial = parsed.initial && toState(kind, parsed.initial), sweeps = sweepsOf(parsed);
  // Zero sweeps ask for the starting state, so they come without a burn-in.
  const burnIn = parsed.burnIn ?? (sweeps === 0 && !parsed.checkpoint ? 0 : undefined);
  const requireFewSweeps = (total: number): void =>
    requireCountable("sample", total * kind.spinCount, ["sweeps", "burnIn"]);
  requireFewSweeps((parsed.sweeps ?? 0) + (burnIn ?? 0));

  // The settings come from the checkpoint if there is one, and are otherwise chosen now.
  const given = {
    beta,
    ...kind.coupling,
    sampler: parsed.sampler !== "auto"
      ? parsed.sampler
      : parsed.split === undefined
      ? undefined
      : "rrr" as const,
    split: parsed.split,
    seed: parsed.seed,
    chains: parsed.chains,
    burnIn,
    observables: Object.keys(observables ?? {}),
    correlations: parsed.correlations,
  };
  const checkpoint = parsed.checkpoint ? new Checkpoint(parsed.checkpoint, SAMPLE_FORMAT) : null;
  const fingerprint = checkpoint ? kind.fingerprint() : "", stored = checkpoint?.stored;
  checkpoint?.requireSameRun([fingerprint, kind.formerFingerprint?.()], given);
  const settings = stored?.settings ??
    await chooseSettings(kind, { given, hasInitial: !!initial, signal });

  const chains = stored?.chains ?? new Array<ChainProgress | null>(settings.chains).fill(null);
  const taken = Math.max(...chains.map(samplesIn));
  // A row of a samples file needs every chain, so those that are behind catch up.
  const done = chains.map((chain) => samplesPath ? taken : samplesIn(chain));
  const budget = budgetOf(sweeps, { done, unfinished: stored?.unfinished }), { goals } = budget;
  requireFewSweeps(settings.burnIn + (sweeps < Infinity ? Math.max(...goals) : taken));

  const run = { system: pack(system), settings, initial, resumed: chains.slice() };
  // With a checkpoint, an existing samples file is continued, provided that it is this run's.
  const found = !samplesPath || !checkpoint ? undefined : await recognise(samplesPath, {
    ...{ kind, settings, every, record: stored?.samples },
    fitsChains: (read, record) =>
      fitsChains(read, { path: samplesPath, record, kind, run, signal }),
  });
  const file = samplesPath
    ? new SamplesFile(samplesPath, { kind, settings, every, taken, found })
    : undefined;
  const save = (unfinished = unfinishedOf(budget)): void =>
    checkpoint?.save({
      ...{ model: fingerprint, settings, unfinished },
      // Zero sweeps report the starting state, which must not count as a sample later on.
      chains: chains.map((chain, index) =>
        chain && goals[index] === 0 ? { ...chain, measurements: noMeasurements() } : chain
      ),
      samples: file?.record() ?? stored?.samples,
    });
  const writeSample = (sample: Sample): void => {
    // If the run is killed before its next save, the checkpoint must already know the new file.
    if (!file!.isOpen) save();
    file!.offer(sample);
    onSample?.(sample);
  };

  const noteProgress = progressOver(settings.chains, parsed);
  try {
    await runPool(file ? IN_STEP_TASK : SAMPLE_TASK, {
      job: {
        ...run,
        goals,
        time,
        // A checkpoint records the burn-in, so there it is never cut short.
        burnInTime: burnIn === undefined && !checkpoint ? time / 4 : Infinity,
        saves: !!checkpoint,
        observables,
        onSample: file ? writeSample : onSample,
      },
      count: file ? 1 : settings.chains,
      // Functions cannot be sent to another thread.
      jobs: kind.isPortable && !observables && !onSample && !file ? parsed.jobs : 1,
      signal,
      onReport({ chain, fraction, progress }): void {
        noteProgress(chain, fraction);
        if (!progress) return;
        chains[chain] = progress;
        // Rows that are still to be checked may get the file refused, and then nothing must change.
        if (!file?.isAhead) save();
      },
    });
    if (!signal?.aborted) file?.open();
    save(signal?.aborted ? unfinishedOf(budget) : null);
  } finally {
    file?.close();
  }

  const progress = chains.filter((chain): chain is ChainProgress => samplesIn(chain) > 0);
  if (progress.length === 0) signal?.throwIfAborted();
  const stopped = !!signal?.aborted ||
    sweeps < Infinity && chains.some((chain, index) => samplesIn(chain) < goals[index]);
  return watched(resultOf(kind, { settings, progress, stopped, warnings: file?.warnings ?? [] }));
}
