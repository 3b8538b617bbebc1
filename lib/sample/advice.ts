import { round } from "../base/display.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { SampleResult } from "./types.ts";

const LARGEST_R_HAT = 1.05;
/** The error of τ itself is too large in a chain that holds fewer independent samples than this. */
const FEWEST_INDEPENDENT_SAMPLES = 50;
const FEWEST_MOVES = 50;

type Evidence = Pick<
  SampleResult,
  | "energy"
  | "magnetization"
  | "absoluteMagnetization"
  | "observables"
  | "sweeps"
  | "chains"
  | "moves"
  | "sampler"
>;

/** Why a result should not be trusted, and what to do. Empty if the chains look converged. */
export function adviceOn(
  result: Evidence,
  context: { mirror: Estimate; replicated: boolean },
): string[] {
  const { energy, magnetization, observables, sweeps, chains, moves, sampler } = result;
  const { mirror, replicated } = context;
  const better = replicated ? "heat-bath" : "tempering";
  const remedy = sampler === better
    ? "Run more sweeps"
    : `Run more sweeps, or use the ${better} sampler`;
  if (sweeps < FEWEST_INDEPENDENT_SAMPLES) {
    return [`${sweeps} sweeps are too few for an error bar. Run more sweeps.`];
  }
  const advice: string[] = [];
  if (moves < FEWEST_MOVES * chains) {
    advice.push(`The chains are stuck or frozen: they made ${moves} moves in all. ${remedy}.`);
  }
  const averages = [...Object.entries({ energy, magnetization }), ...Object.entries(observables)];
  for (const [name, { tau, rHat }] of averages) {
    const needed = 2 * tau * FEWEST_INDEPENDENT_SAMPLES;
    if (rHat > LARGEST_R_HAT) {
      advice.push(
        `The chains, or their halves, disagree on the ${name} (R-hat ${
          round(rHat, 3)
        }). ${remedy}.`,
      );
    } else if (!(sweeps >= needed)) {
      advice.push(
        `The chains are too short for the ${name}, whose τ is ${round(tau, 2)} sweeps or more. ` +
          `Run at least ${round(Math.ceil(2 * needed), 2)} sweeps.`,
      );
    }
  }
  // A mirror image too rare to have been seen also gives a mean above its error, but a tiny one.
  const notable = Math.max(5 * mirror.error, 0.15 * result.absoluteMagnetization.mean);
  if (Math.abs(mirror.mean) > notable) {
    advice.push(
      "The chains are stuck on one sign of the magnetization, though the other is likely too. " +
        `${remedy}; in a model without fields, read absoluteMagnetization instead.`,
    );
  }
  return advice;
}
