import { round } from "../base/display.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { Overlaps } from "./overlaps.ts";
import type { SampleResult } from "./types.ts";

const LARGEST_R_HAT = 1.05;
/** The error of τ itself is too large in a chain that holds fewer independent samples than this. */
const FEWEST_INDEPENDENT_SAMPLES = 50;
const FEWEST_MOVES = 50;

/** A state too rare to have been seen also gives a mean above its error, but a tiny one. */
function isNotable({ mean, error }: Estimate): boolean {
  return mean > Math.max(5 * error, 0.1);
}

type Evidence = Pick<
  SampleResult,
  | "energy"
  | "magnetization"
  | "observables"
  | "sweeps"
  | "chains"
  | "moves"
  | "sampler"
>;

/** Why a result should not be trusted, and what to do. Empty if the chains look converged. */
export function adviceOn(
  result: Evidence,
  context: { overlaps: Overlaps; better: string },
): string[] {
  const { energy, magnetization, observables, sweeps, chains, moves, sampler } = result;
  const { overlaps, better } = context;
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
  const { self, cross, mirror } = overlaps;
  if (isNotable({ mean: self.mean - cross.mean, error: Math.hypot(self.error, cross.error) })) {
    advice.push(
      `The chains are stuck in different valleys: each overlaps more with itself than with another. ${remedy}.`,
    );
  }
  if (isNotable(mirror)) {
    advice.push(
      "The chains never turn all spins over, though the mirror image is likely too. " +
        `${remedy}. In a model without fields, this affects only the magnetization and the susceptibility.`,
    );
  }
  return advice;
}
