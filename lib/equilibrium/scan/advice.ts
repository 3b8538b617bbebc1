// The convergence checks that `scan` applies at each temperature, and what it then advises.
import { round } from "../../base/display.ts";
import { estimate } from "../../stats/estimate.ts";
import type { Formula } from "../../stats/jackknife.ts";
import * as checks from "../convergence.ts";
import { type Averaged, leastError, MOMENT } from "../observables.ts";
import { otherPhaseOf } from "../other_phase.ts";
import { SWEEPS_PER_ROUND } from "../tempering/replicas.ts";
import { MONITORED, type Monitored } from "./block_moments.ts";
import type { TemperatureStatistics } from "./statistics.ts";
import type { ScanPoint } from "./types.ts";

/**
 * In all chains together. It is required only of a scan of one instance. With several, the errors
 * come from the scatter between instances, which includes the thermal noise.
 */
const FEWEST_INDEPENDENT_SAMPLES = 100;
const NAMES = Object.keys(MONITORED) as Monitored[];

interface AtTemperature {
  point: Omit<ScanPoint, "converged">;
  run: Averaged;
  statistics: TemperatureStatistics;
  isBurntIn: boolean;
  /**
   * The rounds measured, and those in each logarithmic bin of time, as means over the pairs of
   * chains.
   */
  rounds: number;
  binRounds: number[];
  isOneInstance: boolean;
  /** The scan's seed, unless its instances differ, so that the first cannot stand for all. */
  seedOfOneModel?: number;
  reliesOnSwaps: boolean;
}

const momentOf = (name: Monitored): Formula => (moments) => moments[MOMENT[MONITORED[name]]];

function driftOf(name: Monitored, at: AtTemperature): checks.Drift {
  const { statistics, rounds, binRounds: [last, ...earlier] } = at, formula = momentOf(name);
  const inTime = Math.hypot(statistics.errorInTime(formula) || 0, leastError(name, at.run));
  const shared = statistics.sharedError(formula);
  const differences = earlier.map((length, bin) => {
    const column = bin * NAMES.length + NAMES.indexOf(name);
    const { mean, error } = estimate(statistics.drifts.map((row) => row[column]));
    // The difference of two parts of a run is noisier than the mean of the whole by this factor.
    const factor = Math.sqrt(rounds / length + rounds / last);
    return { mean, error: Math.max(inTime * factor, Math.hypot(error || 0, shared * factor)) };
  });
  return { name, differences, reportedError: at.point[name].error };
}

function mixingOf(name: Monitored, { statistics }: AtTemperature): checks.Mixing {
  const { means } = statistics, formula = momentOf(name), error = statistics.errorInTime(formula);
  const variance = {
    energy: means[MOMENT.energyVariance],
    overlap: means[MOMENT.q4] - means[MOMENT.q2] ** 2,
    absoluteMagnetization: means[MOMENT.absMVariance],
  }[name];
  // An error that is only rounding says nothing of the number of samples.
  const isMeasurable = error > 1e-12 * Math.abs(formula(means));
  const independentSamples = isMeasurable ? variance / error ** 2 : Infinity;
  return { name, adequacy: independentSamples / FEWEST_INDEPENDENT_SAMPLES };
}

function otherPhaseAt(at: AtTemperature): string | undefined {
  const { point, run: { kind, beta, moments }, rounds, seedOfOneModel: seed } = at;
  if (seed === undefined) return undefined;
  return otherPhaseOf(kind, {
    ...{ beta, seed, sweeps: SWEEPS_PER_ROUND * rounds, isTempered: true },
    energy: point.energy.mean,
    spread: Math.sqrt(Math.max(0, moments[MOMENT.energyVariance])),
  });
}

/** Why a temperature is not in equilibrium. */
export function problemsAt(at: AtTemperature): string[] {
  const facts = {
    isBurntIn: at.isBurntIn,
    sweeps: SWEEPS_PER_ROUND * at.rounds,
    drifts: NAMES.map((name) => driftOf(name, at)),
    // Arrivals are counted for a pair of chains.
    roundTrips: at.reliesOnSwaps ? at.statistics.arrivals.map((count) => count / 2) : [],
    mixing: at.isOneInstance ? NAMES.map((name) => mixingOf(name, at)) : [],
    otherPhase: () => otherPhaseAt(at),
  };
  return checks.diagnose<typeof facts>(facts, [
    [checks.burnInEnded],
    [checks.enoughSweeps],
    [checks.noDrift, checks.enoughRoundTrips, checks.chainsMix],
    [checks.noOtherPhase],
  ]).map(({ problem }) => problem);
}

/** A sentence for each problem, with the `values` of β or T that have it, and then the remedy. */
export function adviceOn(
  problems: string[][],
  { values, symbol, sweepsMade }: { values: readonly number[]; symbol: string; sweepsMade: number },
): string[] {
  const sentences = [...new Set(problems.flat())].map((problem) => {
    const where = values.filter((_, place) => problems[place].includes(problem));
    const list = where.length === values.length && values.length > 1
      ? `every ${symbol}`
      : `${symbol} = ${where.map((value) => round(value, 4)).join(", ")}`;
    return `At ${list} ${problem}.`;
  });
  if (sentences.length === 0) return [];
  const longer = round(Math.max(1000, 2 * sweepsMade), 2);
  return [
    ...sentences,
    `Run ${longer} sweeps after a burn-in of as many, or leave out the coldest temperatures.`,
  ];
}
