import { InputError } from "../base/errors.ts";
import { onDisk } from "../base/host.ts";
import * as is from "../base/options.ts";
import { runPool } from "../base/pool.ts";
import { watched } from "../base/watcher.ts";
import { requireCountable } from "../chains/markov_chain.ts";
import { OBSERVABLES } from "../chains/observables.ts";
import { GIVEN_STATE, toState } from "../models/state.ts";
import { SAMPLERS } from "../samplers/engine.ts";
import { requireSystem, type System } from "../systems/system.ts";
import { betaOf, TEMPERATURE_RULES } from "../systems/temperature.ts";
import { pack } from "../systems/transfer.ts";
import { type Checkpoint, readCheckpoint, writeCheckpoint } from "./sample/checkpoint.ts";
import { coupledPairs } from "./sample/correlations.ts";
import { IN_STEP_TASK } from "./sample/run_in_step.ts";
import { resultOf } from "./sample/result.ts";
import { type ChainProgress, SAMPLE_TASK } from "./sample/run_chain.ts";
import { SamplesFile } from "./samples_file/writer.ts";
import { requireSamplesPath } from "./samples_file/layout.ts";
import { recognise } from "./samples_file/record.ts";
import { fitsChains } from "./samples_file/migration.ts";
import { settle } from "./sample/settings.ts";
import type { Sample, SampleOptions, SampleResult } from "./sample/types.ts";

const DEFAULT_SWEEPS = 10_000;

const RULES = {
  ...TEMPERATURE_RULES,
  sampler: is.optional(is.oneOf(["auto", ...SAMPLERS, "tempering"]), "auto"),
  sweeps: is.optional(is.integer(0)),
  time: is.optional(is.positive),
  burnIn: is.optional(is.integer(0)),
  chains: is.optional(is.integer(1, 1024)),
  seed: is.optional(is.integer(0)),
  jobs: is.optional(is.integer(1, 1024)),
  initial: GIVEN_STATE,
  observables: is.optional(OBSERVABLES),
  correlations: is.optional(is.flag),
  samples: is.optional(is.text),
  every: is.optional(is.integer(1)),
  checkpoint: is.optional(is.text),
  signal: is.optional(is.signal),
  onSample: is.optional(is.callback<SampleOptions["onSample"]>()),
  onProgress: is.optional(is.callback<SampleOptions["onProgress"]>()),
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
  const { seed, chains, time = Infinity, observables, onSample, signal, checkpoint: path } = parsed;
  const beta = betaOf("sample", parsed), kind = requireSystem("sample", system, beta);
  requireOutputs(parsed);
  if (parsed.correlations) coupledPairs(kind);
  const initial = parsed.initial && toState(kind, parsed.initial);
  const sweeps = parsed.sweeps ?? (time < Infinity ? Infinity : DEFAULT_SWEEPS);
  // Zero sweeps ask for the starting state, so they come without a burn-in.
  const burnIn = parsed.burnIn ?? (sweeps === 0 && !path ? 0 : undefined);
  const requireFewSweeps = (total: number): void =>
    requireCountable("sample", total * kind.spinCount, ["sweeps", "burnIn"]);
  requireFewSweeps((parsed.sweeps ?? 0) + (burnIn ?? 0));

  const sampler = parsed.sampler === "auto" ? undefined : parsed.sampler;
  const given = {
    beta,
    ...kind.coupling,
    sampler,
    seed,
    chains,
    burnIn,
    observables: Object.keys(observables ?? {}),
    correlations: parsed.correlations,
  };
  const model = path ? kind.fingerprint() : "";
  const stored = path ? readCheckpoint(path, { model, given }) : undefined;
  const settings = stored?.settings ??
    await settle(system, { given, hasInitial: !!initial, signal });
  const progress = stored?.chains ?? new Array<ChainProgress | null>(settings.chains).fill(null);
  const counts = progress.map((chain) => chain?.measurements.series.count ?? 0);
  const { samples, every = 1 } = parsed, taken = Math.max(...counts);
  // A row needs every chain, so with a file those that are behind catch up.
  const goals = stored?.unfinished?.sweeps === sweeps
    ? stored.unfinished.goals
    : counts.map((count) => (samples ? taken : count) + sweeps);
  requireFewSweeps(settings.burnIn + (sweeps < Infinity ? Math.max(...goals) : taken));
  const run = { system: pack(system), settings, initial, resumed: progress.slice() };
  const found = !samples || !path ? undefined : await recognise(samples, {
    ...{ kind, settings, every, record: stored?.samples },
    fitsChains: (read, record) => fitsChains(read, { path: samples, record, run, signal }),
  });
  const file = samples
    ? new SamplesFile(samples, { kind, settings, every, taken, found })
    : undefined;
  const save = (unfinished: Checkpoint["unfinished"]): void => {
    if (!path) return;
    const samples = file?.record() ?? stored?.samples;
    writeCheckpoint(path, { model, settings, unfinished, chains: progress, samples });
  };
  const request = sweeps < Infinity ? { sweeps, goals } : null;

  const fractions = progress.map(() => 0);
  await runPool(file ? IN_STEP_TASK : SAMPLE_TASK, {
    job: {
      ...run,
      goals,
      time,
      // A checkpoint records the burn-in, so there it is never cut short.
      burnInTime: burnIn === undefined && !path ? time / 4 : Infinity,
      saves: path !== undefined,
      observables,
      onSample: !file ? onSample : (sample: Sample): void => {
        // If the run is killed before its next save, the checkpoint must already know the new file.
        if (!file.isOpen) save(request);
        file.offer(sample);
        onSample?.(sample);
      },
    },
    count: file ? 1 : settings.chains,
    jobs: kind.isPortable && !observables && !onSample && !file ? parsed.jobs : 1,
    signal,
    onReport({ chain, ...report }): void {
      fractions[chain] = report.fraction;
      parsed.onProgress?.(fractions.reduce((a, b) => a + b) / fractions.length);
      if (!report.progress) return;
      progress[chain] = report.progress;
      // Rows that are still to be checked may get the file refused, and then nothing must change.
      if (!file?.isAhead) save(request);
    },
  }).then(() => {
    if (!signal?.aborted) file?.open();
    save(signal?.aborted ? request : null);
  }).finally(() => file?.close());
  const isShort = (chain: ChainProgress | null, index: number): boolean =>
    (chain?.measurements.series.count ?? 0) < goals[index];
  const stopped = !!signal?.aborted || sweeps < Infinity && progress.some(isShort);
  const measured = progress.filter((chain): chain is ChainProgress =>
    !!chain?.measurements.series.count
  );
  if (measured.length === 0) signal?.throwIfAborted();
  const warnings = file?.warnings ?? [];
  return watched(resultOf(system, { settings, progress: measured, stopped, warnings }));
}
