import { displayAs } from "../base/display.ts";
import type { Kind } from "../systems/kind.ts";
import { adviceOn } from "./advice.ts";
import type { Measurements } from "./measurements.ts";
import { overlapsOf } from "./overlaps.ts";
import type { ChainProgress } from "./run_chain.ts";
import type { Settings } from "./settings.ts";
import { averagesOf, traceOf } from "./summarize.ts";
import { sampleTable } from "./table.ts";
import type { SampleResult } from "./types.ts";

/** Snapshots from the ends of the chains: several of a small model, one each of a large one. */
function someStates({ base: { size }, values }: Kind, chains: Measurements[]): Int8Array[] {
  const count = Math.ceil(2048 / (size + 1) / chains.length);
  return chains.flatMap(({ snapshots }) => snapshots.slice(-count))
    .map(({ state }) => values.decode(state, size));
}

export function resultOf(
  kind: Kind,
  run: { settings: Settings; progress: ChainProgress[]; stopped: boolean },
): SampleResult {
  const { settings, progress, stopped } = run;
  const chains = progress.map(({ measurements }) => measurements);
  const total = (key: "attempts" | "moves" | "seconds"): number =>
    progress.reduce((sum, { now, start }) => sum + now[key] - start![key], 0);
  const samples = chains.reduce((sum, { series }) => sum + series.count, 0);
  const overlaps = overlapsOf(kind, chains);
  const measured = {
    ...averagesOf(kind, { settings, chains, overlaps }),
    acceptance: total("moves") / total("attempts") || 0,
    attempts: total("attempts"),
    moves: total("moves"),
    seconds: total("seconds"),
    sweeps: total("attempts") === 0 && kind.spinCount > 0 ? 0 : Math.round(samples / chains.length),
    burnIn: Math.floor(
      Math.min(...progress.map(({ start }) => start!.attempts)) / (kind.spinCount || 1),
    ),
    chains: chains.length,
    sampler: settings.sampler,
    seed: settings.seed,
  };
  const shortest = Math.min(...chains.map(({ series }) => series.count));
  const context = { overlaps, better: kind.remedy };
  const advice = kind.spinCount === 0
    ? []
    : adviceOn({ ...measured, sweeps: Math.min(measured.sweeps, shortest) }, context);
  const trace = chains.flatMap(traceOf);
  return displayAs(
    {
      ...measured,
      converged: advice.length === 0,
      advice,
      warnings: kind.warnings({
        beta: settings.beta,
        states: someStates(kind, chains),
        precision: measured.energy.error,
      }),
      stopped,
      trace,
    },
    sampleTable,
  );
}
