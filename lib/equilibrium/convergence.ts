// The checks behind `converged`. Each takes the few facts that it needs, and says what it finds
// wrong. `sample` and `scan` each list those that they apply. docs/convergence.md explains them.
import { round } from "../base/display.ts";
import type { Estimate } from "../stats/estimate.ts";

export interface Finding {
  /** Words that can follow "At β = 2". */
  problem: string;
  /** A sentence, where the check knows what would help. */
  remedy?: string;
}

export type Check<Facts> = (facts: Facts) => Finding[];

/**
 * The findings of the first stage of checks that has any. Once a stage has failed, the later ones
 * would be meaningless or a waste of time.
 */
export function diagnose<Facts>(facts: Facts, stages: Check<Facts>[][]): Finding[] {
  for (const checks of stages) {
    const findings = checks.flatMap((check) => check(facts));
    if (findings.length > 0) return findings;
  }
  return [];
}

const found = (isWrong: boolean, problem: string, remedy?: string): Finding[] =>
  isWrong ? [{ problem, remedy }] : [];

export const FEWEST_SWEEPS = 64;

export const enoughSweeps: Check<{ sweeps: number }> = ({ sweeps }) =>
  found(sweeps < FEWEST_SWEEPS, "the sweeps are too few for an error bar", "Run more sweeps.");

export const burnInEnded: Check<{ isBurntIn: boolean }> = ({ isBurntIn }) =>
  found(!isBurntIn, "the scan was stopped in its burn-in");

const FEWEST_ROUND_TRIPS = 10;
/** The share of the instances that may have fewer round trips than that. */
const SPARED_INSTANCES = 0.05;

/** `roundTrips` are per chain, for each instance. A run that does not rely on swaps has none. */
export const enoughRoundTrips: Check<{ roundTrips: number[] }> = ({ roundTrips }) => {
  const short = roundTrips.filter((count) => count < FEWEST_ROUND_TRIPS);
  const where = roundTrips.length > 1 ? ", in some instances" : "";
  return found(
    short.length > SPARED_INSTANCES * roundTrips.length,
    `too few round trips bring fresh states${where}`,
  );
};

/** How well the chains have explored one quantity. */
export interface Mixing {
  name: string;
  /** The independent samples of it, as a share of those that are needed. */
  adequacy: number;
  /** Without it, chains that disagree show only as fewer independent samples. */
  rHat?: number;
}

const LARGEST_R_HAT = 1.05;

export const chainsMix: Check<{ mixing: Mixing[]; sweeps: number }> = ({ mixing, sweeps }) =>
  mixing.flatMap(({ name, adequacy, rHat }) => {
    const isShort = !(adequacy >= 1);
    if (rHat === undefined) {
      return found(isShort, `the chains disagree on the ${name}, or are too short for it`);
    }
    if (rHat > LARGEST_R_HAT) {
      const problem = `the chains, or their halves, disagree on the ${name}`;
      return [{ problem: `${problem} (R-hat ${round(rHat, 3)})` }];
    }
    // A short run underestimates its autocorrelation time, so twice the estimate is advised.
    const advised = round(Math.ceil(2 * sweeps / adequacy), 2);
    return found(
      isShort,
      `the chains are too short for the ${name}`,
      `Run at least ${advised} sweeps.`,
    );
  });

/** How a quantity in an earlier part of the run differs from that in the last half. */
export interface Drift {
  name: string;
  differences: Estimate[];
  /** The error bar that is reported for the quantity. */
  reportedError: number;
}

/**
 * A scan makes dozens of comparisons, so a difference counts only beyond this many of its errors.
 */
const DRIFT_SIGMAS = 4;

/**
 * A difference must also exceed the reported error bar. Differences are taken within each instance,
 * and so can resolve a drift that is too small to matter.
 */
export const noDrift: Check<{ drifts: Drift[] }> = ({ drifts }) =>
  drifts.flatMap(({ name, differences, reportedError }) =>
    found(
      differences.some(({ mean, error }) =>
        Math.abs(mean) > Math.max(DRIFT_SIGMAS * error, reportedError || 0)
      ),
      `the last logarithmic bins in time disagree on the ${name}`,
    )
  );

const FEWEST_MOVES = 50;

interface Movement {
  roundTrips: number[];
  chains: number;
  moves: number;
  /** Whether, in some chain, hardly any spins have moved but those that feel no energy. */
  onlyFreeSpinsMove: boolean;
}

/** Under tempering, the coldest chain may rest while swaps bring it fresh states. */
export const chainsMove: Check<Movement> = ({ roundTrips, chains, moves, onlyFreeSpinsMove }) => {
  if (roundTrips.length > 0) return [];
  const isStill = moves < FEWEST_MOVES * chains;
  const symptom = isStill
    ? `they made ${moves} moves in all`
    : "hardly any spins move but those that feel no energy";
  return found(isStill || onlyFreeSpinsMove, `the chains are stuck or frozen: ${symptom}`);
};

/**
 * Whether a mean is both significant and large. Significance alone would not do: a state that is
 * too rare to have been seen also leaves a mean above its error, but only a tiny one.
 */
function isClearlyPositive({ mean, error }: Estimate): boolean {
  return mean > Math.max(5 * error, 0.1);
}

/** In equilibrium, ⟨q²⟩ is the same within a chain and between two. */
export const sameValley: Check<
  { overlaps: { self: Estimate; cross: Estimate; largest?: number } }
> = (
  { overlaps: { self, cross, largest = 1 } },
) =>
  found(
    isClearlyPositive({
      mean: (self.mean - cross.mean) / largest,
      error: Math.hypot(self.error, cross.error) / largest,
    }),
    "the chains are stuck in different valleys: each overlaps more with itself than with another",
  );

/** `mirror` is 0 for a chain that visits a state's mirror image as often as it should. */
export const bothSigns: Check<
  { overlaps: { mirror: Estimate }; signMatters: boolean; isSigned?: boolean }
> = (
  { overlaps: { mirror }, signMatters, isSigned = true },
) =>
  found(
    signMatters && isClearlyPositive(mirror),
    isSigned
      ? "the chains never turn all spins over, though the mirror image is likely too"
      : "the chains never exchange the states, though every relabelling is as likely",
  );

/** Chains that all fell into one valley agree, and pass every other check. */
export const noOtherValley: Check<{ findsAnotherValley(): boolean }> = ({ findsAnotherValley }) =>
  found(
    findsAnotherValley(),
    "the chains are stuck in one valley: a fresh start found another that is about as low",
  );

/** At a first-order transition, chains that all stay in one phase agree too. */
export const noOtherPhase: Check<{ otherPhase(): string | undefined }> = ({ otherPhase }) => {
  const phase = otherPhase();
  return found(
    !!phase,
    `the chains may be trapped in one phase: a run from the ${phase} one ` +
      "does not reach their energy",
  );
};
