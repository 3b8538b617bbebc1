import { displayAs, round } from "../../base/display.ts";
import { splitOf } from "../../chains/choice.ts";
import { conditionsOf, type Kind } from "../../systems/kind.ts";
import { adviceOn } from "./advice.ts";
import { correlationsOf } from "./correlations.ts";
import { laggedOverlap } from "./lagged_overlap.ts";
import type { Measurements } from "./measurements.ts";
import { overlapsOf } from "./overlaps.ts";
import type { ChainProgress } from "./run_chain.ts";
import type { Settings } from "./settings.ts";
import { averagesOf, traceOf } from "./averages.ts";
import { sampleTable } from "./table.ts";
import type { SampleResult } from "./types.ts";

function symmetryKeptWarning({ values: { isSigned, symmetry } }: Kind): string {
  return `The run began in a given state and keeps its ${isSigned ? "sign" : "labels"}: ` +
    `its values are not averaged over ${symmetry}.`;
}

function cutLadderWarning(ladder: number[]): string {
  return `A ladder from β = 0 would need more than ${ladder.length} temperatures, so it starts at ` +
    `β = ${round(ladder[0], 3)}, where the chains may be stuck too. Try scan, which can have more.`;
}

/** Snapshots from the ends of the chains: several of a small model, one each of a large one. */
function someStates({ base: { size }, values }: Kind, chains: Measurements[]): Int8Array[] {
  const count = Math.ceil(2048 / (size + 1) / chains.length);
  return chains.flatMap(({ snapshots }) => snapshots.slice(-count))
    .map(({ state }) => values.decode(state, size));
}

/** What a counter has gained since the burn-in, summed over chains. */
function gained(
  progress: ChainProgress[],
  counter: (counters: ChainProgress["now"]) => number | undefined,
): number {
  return progress.reduce(
    (sum, { now, start }) => sum + (counter(now) ?? 0) - (counter(start!) ?? 0),
    0,
  );
}

function temperingOf(
  ladder: number[],
  progress: ChainProgress[],
): Pick<SampleResult, "ladder" | "swapRates" | "roundTrips"> {
  return {
    ladder,
    swapRates: ladder.slice(1).map((_, t) =>
      gained(progress, ({ traffic }) => traffic?.swaps[t]) /
      gained(progress, ({ traffic }) => traffic?.tries[t])
    ),
    roundTrips: gained(progress, ({ traffic }) => traffic?.roundTrips),
  };
}

export function resultOf(
  kind: Kind,
  run: { settings: Settings; progress: ChainProgress[]; stopped: boolean; warnings: string[] },
): SampleResult {
  const { settings, progress, stopped } = run, { beta, sampler, seed, mirrored, ladder } = settings;
  const chains = progress.map(({ measurements }) => measurements);
  const [attempts, moves, seconds] = (["attempts", "moves", "seconds"] as const)
    .map((key) => gained(progress, (counters) => counters[key]));
  const samples = chains.reduce((sum, { series }) => sum + series.count, 0);
  const overlaps = overlapsOf(kind, { chains, mirrored });
  const measured = {
    conditions: conditionsOf(kind, beta),
    ...averagesOf(kind, { settings, chains, overlap: overlaps.cross }),
    ...settings.correlations &&
      correlationsOf(kind, { chains: chains.map(({ correlations }) => correlations!), mirrored }),
    ...ladder && temperingOf(ladder, progress),
    acceptance: moves / attempts || 0,
    attempts,
    moves,
    seconds,
    sweeps: attempts === 0 && kind.spinCount > 0 ? 0 : Math.round(samples / chains.length),
    burnIn: Math.floor(
      Math.min(...progress.map(({ start }) => start!.attempts)) / (kind.spinCount || 1),
    ),
    chains: chains.length,
    sampler,
    ...splitOf(kind, settings.split),
    seed,
  };
  const { energy, absoluteMagnetization } = measured;
  const advice = adviceOn(measured, { kind, settings, chains, overlaps });
  const converged = advice.length === 0;
  // A chain's own past gives a more precise overlap, but only once the chain forgets it.
  const overlap = !converged ? overlaps.cross : laggedOverlap(chains.map((c) => c.delayLines), {
    space: kind,
    tau: Math.max(energy.tau, absoluteMagnetization.tau),
    between: overlaps.cross,
  });
  const warnings = [
    ...kind.warnings({ beta, states: someStates(kind, chains), precision: energy.error }),
    ...settings.keepsSign ? [symmetryKeptWarning(kind)] : [],
    ...ladder?.[0] ? [cutLadderWarning(ladder)] : [],
    ...run.warnings,
  ];
  const trace = chains.flatMap(traceOf);
  return displayAs(
    { ...measured, overlap, converged, advice, warnings, stopped, trace },
    sampleTable,
  );
}
