import { displayAs } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { runPool } from "../base/pool.ts";
import { freshSeed } from "../base/random.ts";
import { chooseSampler } from "../chains/choose_sampler.ts";
import { couplingOf } from "../chains/markov_chain.ts";
import { findLadder } from "../chains/tempering.ts";
import { GIVEN_STATE, toState } from "../models/state.ts";
import { isEnsemble, requireSystem, spinCount, type System } from "../models/system.ts";
import { fingerprint, isPortable, pack } from "../models/transfer.ts";
import { SAMPLERS } from "../samplers/engine.ts";
import { adviceOn } from "./advice.ts";
import { type Checkpoint, readCheckpoint, writeCheckpoint } from "./checkpoint.ts";
import { overlapsOf } from "./overlaps.ts";
import { type ChainProgress, SAMPLE_TASK, type Settings } from "./run_chain.ts";
import { averagesOf, traceOf } from "./summarize.ts";
import { sampleTable } from "./table.ts";
import type { SampleOptions, SampleResult } from "./types.ts";

const DEFAULT_SWEEPS = 10_000;
/** It does not depend on the sweeps, so that a continued run equals one made in one go. */
const DEFAULT_BURN_IN = 1000;

const RULES = {
  beta: is.nonNegative,
  sampler: is.optional(is.oneOf(["auto", ...SAMPLERS, "tempering"]), "auto"),
  sweeps: is.optional(is.integer(0)),
  time: is.optional(is.positive),
  burnIn: is.optional(is.integer(0)),
  chains: is.optional(is.integer(1, 1024)),
  seed: is.optional(is.integer(0)),
  jobs: is.optional(is.integer(1, 1024)),
  initial: GIVEN_STATE,
  observables: is.optional(is.rule<SampleOptions["observables"]>(
    "an object of functions",
    (value) =>
      !!value && typeof value === "object" &&
      Object.values(value).every((f) => typeof f === "function"),
  )),
  checkpoint: is.optional(is.text),
  signal: is.optional(is.signal),
  onSample: is.optional(is.callback<SampleOptions["onSample"]>()),
  onProgress: is.optional(is.callback<SampleOptions["onProgress"]>()),
};

/** Fills in what the caller left open. */
async function settle(
  system: System,
  given: Partial<Settings> & Pick<Settings, "beta" | "observables">,
  signal?: AbortSignal,
): Promise<Settings> {
  const { beta, seed = freshSeed(), chains = 4, burnIn = DEFAULT_BURN_IN } = given;
  const settings: Settings = {
    ...given,
    seed,
    chains,
    burnIn,
    sampler: given.sampler ?? chooseSampler(system, beta),
  };
  if (settings.sampler !== "tempering") return settings;
  if (isEnsemble(system)) {
    throw new InputError("Cannot sample an ensemble by tempering: use heat-bath");
  }
  const search = function* (): Generator<number[] | undefined, void> {
    const ladder = findLadder(system, { hot: 0, cold: beta, name: seed });
    for (let step = ladder.next(); !signal?.aborted; step = ladder.next()) {
      yield step.value;
      if (step.done) return;
    }
  };
  await runPool({ module: import.meta.url, work: search }, {
    job: null,
    count: 1,
    jobs: 1,
    onReport: (ladder) => settings.ladder = ladder,
  });
  signal?.throwIfAborted();
  return settings;
}

function resultOf(
  system: System,
  run: { settings: Settings; progress: ChainProgress[]; stopped: boolean },
): SampleResult {
  const { settings, progress, stopped } = run;
  const chains = progress.map(({ measurements }) => measurements);
  const total = (key: "attempts" | "moves" | "seconds"): number =>
    progress.reduce((sum, { now, start }) => sum + now[key] - start![key], 0);
  const samples = chains.reduce((sum, { series }) => sum + series.count, 0);
  const overlaps = overlapsOf(system, chains);
  const measured = {
    ...averagesOf(system, { settings, chains, overlaps }),
    acceptance: total("moves") / total("attempts") || 0,
    attempts: total("attempts"),
    moves: total("moves"),
    seconds: total("seconds"),
    sweeps: total("attempts") === 0 && spinCount(system) > 0
      ? 0
      : Math.round(samples / chains.length),
    burnIn: Math.floor(
      Math.min(...progress.map(({ start }) => start!.attempts)) / (spinCount(system) || 1),
    ),
    chains: chains.length,
    sampler: settings.sampler,
    seed: settings.seed,
  };
  const shortest = Math.min(...chains.map(({ series }) => series.count));
  const context = { overlaps, replicated: isEnsemble(system) };
  const advice = spinCount(system) === 0
    ? []
    : adviceOn({ ...measured, sweeps: Math.min(measured.sweeps, shortest) }, context);
  const trace = chains.flatMap(traceOf);
  return displayAs(
    { ...measured, converged: advice.length === 0, advice, stopped, trace },
    sampleTable,
  );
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
  const { beta, seed, chains, time = Infinity, observables, onSample, signal, checkpoint: path } =
    parsed;
  requireSystem("sample", system, beta);
  const initial = parsed.initial && toState(system, parsed.initial);
  const sweeps = parsed.sweeps ?? (time < Infinity ? Infinity : DEFAULT_SWEEPS);
  // Zero sweeps ask for the starting state, so they come without a burn-in.
  const burnIn = parsed.burnIn ?? (sweeps === 0 && !path ? 0 : undefined);
  const attempts = ((parsed.sweeps ?? 0) + (burnIn ?? 0)) * spinCount(system);
  if (attempts > Number.MAX_SAFE_INTEGER) {
    throw new InputError(
      `Cannot sample as a chain can count at most 2^53 attempts: this needs ${attempts}`,
    );
  }

  const sampler = parsed.sampler === "auto" ? undefined : parsed.sampler;
  const given = {
    beta,
    ...couplingOf(system),
    sampler,
    seed,
    chains,
    burnIn,
    observables: Object.keys(observables ?? {}),
  };
  const model = path ? fingerprint(system) : "";
  const stored = path ? readCheckpoint(path, { model, given }) : undefined;
  const settings = stored?.settings ?? await settle(system, given, signal);
  const progress = stored?.chains ?? new Array<ChainProgress | null>(settings.chains).fill(null);
  const goals = stored?.unfinished?.sweeps === sweeps
    ? stored.unfinished.goals
    : progress.map((chain) => (chain?.measurements.series.count ?? 0) + sweeps);
  const save = (unfinished: Checkpoint["unfinished"]): void => {
    if (path) writeCheckpoint(path, { model, settings, unfinished, chains: progress });
  };
  const request = sweeps < Infinity ? { sweeps, goals } : null;

  const fractions = progress.map(() => 0);
  await runPool(SAMPLE_TASK, {
    job: {
      system: pack(system),
      settings,
      goals,
      time,
      // A checkpoint records the burn-in, so there it is never cut short.
      burnInTime: burnIn === undefined && !path ? time / 4 : Infinity,
      initial,
      saves: path !== undefined,
      resumed: progress.slice(),
      observables,
      onSample,
    },
    count: settings.chains,
    jobs: isPortable(system) && !observables && !onSample ? parsed.jobs : 1,
    signal,
    onReport(report, chain): void {
      fractions[chain] = report.fraction;
      parsed.onProgress?.(fractions.reduce((a, b) => a + b) / fractions.length);
      if (!report.progress) return;
      progress[chain] = report.progress;
      save(request);
    },
  });
  if (!signal?.aborted) save(null);
  const isShort = (chain: ChainProgress | null, index: number): boolean =>
    (chain?.measurements.series.count ?? 0) < goals[index];
  const stopped = !!signal?.aborted || sweeps < Infinity && progress.some(isShort);
  const measured = progress.filter((chain): chain is ChainProgress =>
    !!chain?.measurements.series.count
  );
  if (measured.length === 0) signal?.throwIfAborted();
  return resultOf(system, { settings, progress: measured, stopped });
}
