// The convergence checks that `sample` applies, and what it then advises.
import type { Average } from "../../stats/estimate.ts";
import { energySpread } from "../../stats/responses.ts";
import type { Kind } from "../../systems/kind.ts";
import * as checks from "../convergence.ts";
import { otherPhaseOf } from "../other_phase.ts";
import type { Averages } from "./averages.ts";
import { ENOUGH_STATE_CHANGES, type Measurements } from "./measurements.ts";
import type { Overlaps } from "./overlaps.ts";
import { findsAnotherValley } from "./random_restarts.ts";
import type { Settings } from "./settings.ts";
import type { SampleResult } from "./types.ts";

/** In each chain. With fewer, the estimate of τ is itself too uncertain. */
const FEWEST_INDEPENDENT_SAMPLES = 50;

interface Run {
  kind: Kind;
  settings: Settings;
  chains: Measurements[];
  overlaps: Overlaps;
}

/** Why a result should not be trusted, and what to do. Empty if the chains look converged. */
export function adviceOn(
  result: Averages & Pick<SampleResult, "sweeps" | "moves" | "swapRates" | "roundTrips">,
  { kind, settings, chains, overlaps }: Run,
): string[] {
  if (kind.spinCount === 0) return [];
  const { energy, magnetization, absoluteMagnetization, observables } = result;
  const { sampler, split, beta, seed, mirrored } = settings;
  const sweeps = Math.min(result.sweeps, ...chains.map(({ series }) => series.count));
  const averages: Record<string, Average>[] = [
    { energy, ...!mirrored && { magnetization }, absoluteMagnetization },
    observables,
  ];
  const facts = {
    sweeps,
    chains: chains.length,
    moves: result.moves,
    roundTrips: result.swapRates?.length ? [result.roundTrips! / chains.length] : [],
    onlyFreeSpinsMove: chains.some(({ stateChanges }) =>
      stateChanges && stateChanges.count < ENOUGH_STATE_CHANGES
    ),
    mixing: averages.flatMap(Object.entries).map(([name, { tau, rHat }]) => ({
      name,
      rHat,
      adequacy: sweeps / (2 * tau * FEWEST_INDEPENDENT_SAMPLES),
    })),
    overlaps,
    // To keep one sign is harmless where it is averaged over. But in a glass it shows barriers, and
    // a single chain has no other to show what lies behind them.
    signMatters: !mirrored || chains.length === 1 && !kind.isMagnet,
    isSigned: kind.values.isSigned,
    otherPhase: () =>
      otherPhaseOf(kind, {
        ...{ beta, seed, sweeps, isTempered: sampler === "tempering", energy: energy.mean },
        spread: energySpread(result.specificHeat?.mean ?? 0, { beta, spins: kind.responses.spins }),
      }),
    findsAnotherValley: () =>
      sampler !== "tempering" && findsAnotherValley(kind, {
        ...{ sampler, split, beta, seed, mirrored, sweeps, energy: energy.mean },
        snapshots: chains.flatMap(({ snapshots }) => snapshots.map(({ state }) => state)),
      }),
  };
  const usualRemedy = sampler === kind.remedy
    ? "Run more sweeps."
    : `Run more sweeps, or use the ${kind.remedy} sampler.`;
  return checks.diagnose<typeof facts>(facts, [
    [checks.enoughSweeps],
    [
      checks.enoughRoundTrips,
      checks.chainsMove,
      checks.chainsMix,
      checks.sameValley,
      checks.bothSigns,
    ],
    [checks.noOtherPhase],
    [checks.noOtherValley],
  ]).map(({ problem, remedy = usualRemedy }) =>
    `${problem[0].toUpperCase()}${problem.slice(1)}. ${remedy}`
  );
}
