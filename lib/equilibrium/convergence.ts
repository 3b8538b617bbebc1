import { round } from "../base/display.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { Kind } from "../systems/kind.ts";
import { ENOUGH_STIRS, type Measurements } from "./sample/measurements.ts";
import type { Overlaps } from "./sample/overlaps.ts";
import type { SampleResult } from "./sample/types.ts";

const LARGEST_R_HAT = 1.05;
/** The error of τ itself is too large in a chain that holds fewer independent samples than this. */
const FEWEST_INDEPENDENT_SAMPLES = 50;
const FEWEST_MOVES = 50;
const FEWEST_ROUND_TRIPS = 10;

/** A state too rare to have been seen also gives a mean above its error, but a tiny one. */
function isNotable({ mean, error }: Estimate): boolean {
  return mean > Math.max(5 * error, 0.1);
}

type Evidence = Pick<
  SampleResult,
  | "energy"
  | "magnetization"
  | "absoluteMagnetization"
  | "observables"
  | "sweeps"
  | "moves"
  | "sampler"
  | "swapRates"
  | "roundTrips"
>;

interface Context {
  kind: Kind;
  chains: Measurements[];
  overlaps: Overlaps;
  mirrored: boolean;
  findsAnotherValley(): boolean;
}

/** Why the chains' moves are no evidence that they mix, if they are not. */
function stillness(result: Evidence, { chains }: Context): string | undefined {
  const { moves, swapRates, roundTrips } = result;
  if (swapRates?.length) {
    if (roundTrips! >= FEWEST_ROUND_TRIPS * chains.length) return;
    return `States made only ${roundTrips} round trips of the ladder.`;
  }
  if (moves < FEWEST_MOVES * chains.length) {
    return `The chains are stuck or frozen: they made ${moves} moves in all.`;
  }
  if (chains.some(({ stirs }) => stirs && stirs.count < ENOUGH_STIRS)) {
    return "The chains are stuck or frozen: hardly any spins move but those that feel no energy.";
  }
}

/** Why a result should not be trusted, and what to do. Empty if the chains look converged. */
export function adviceOn(result: Evidence, context: Context): string[] {
  const { energy, magnetization, absoluteMagnetization, observables, sweeps, sampler } = result;
  const { kind, chains, overlaps: { self, cross, mirror }, mirrored } = context;
  const remedy = sampler === kind.remedy
    ? "Run more sweeps."
    : `Run more sweeps, or use the ${kind.remedy} sampler.`;
  if (sweeps < FEWEST_INDEPENDENT_SAMPLES) {
    return [`${sweeps} sweeps are too few for an error bar. Run more sweeps.`];
  }
  const advice: string[] = [];
  const advise = (finding?: string): unknown => finding && advice.push(`${finding} ${remedy}`);
  advise(stillness(result, context));
  const averages = { energy, ...!mirrored && { magnetization }, absoluteMagnetization };
  for (const [name, { tau, rHat }] of [averages, observables].flatMap(Object.entries)) {
    const needed = 2 * tau * FEWEST_INDEPENDENT_SAMPLES;
    if (rHat > LARGEST_R_HAT) {
      advise(`The chains, or their halves, disagree on the ${name} (R-hat ${round(rHat, 3)}).`);
    } else if (!(sweeps >= needed)) {
      advice.push(
        `The chains are too short for the ${name}, whose τ is ${round(tau, 2)} sweeps or more. ` +
          `Run at least ${round(Math.ceil(2 * needed), 2)} sweeps.`,
      );
    }
  }
  if (isNotable({ mean: self.mean - cross.mean, error: Math.hypot(self.error, cross.error) })) {
    advise(
      "The chains are stuck in different valleys: each overlaps more with itself than with another.",
    );
  }
  // To keep one sign is harmless where it is averaged over. But in a glass it shows barriers, and a
  // single chain has no other to show what lies behind them.
  if (isNotable(mirror) && (!mirrored || chains.length === 1 && !kind.isMagnet)) {
    advise("The chains never turn all spins over, though the mirror image is likely too.");
  }
  if (advice.length === 0 && context.findsAnotherValley()) {
    advise("The chains are stuck in one valley: a fresh start found another that is about as low.");
  }
  return advice;
}
