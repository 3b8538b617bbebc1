// @ts-types="@types/d3-array"
import { group } from "d3-array";
import { mean } from "../../stats/autocorrelation.ts";
import { columnMeans } from "../../stats/jackknife.ts";
import type { Kind } from "../../systems/kind.ts";
import { FEWEST_SWEEPS } from "../convergence.ts";
import { type Averaged, estimateOf, OBSERVABLE_NAMES } from "../observables.ts";
import { SWEEPS_PER_ROUND } from "../tempering/replicas.ts";
import { adviceOn, problemsAt } from "./advice.ts";
import type { BlockMoments } from "./block_moments.ts";
import { OverlapBins } from "./histogram.ts";
import { askedTemperatures, roundsOf, type Settings } from "./settings.ts";
import { TemperatureStatistics } from "./statistics.ts";
import type { ScanPoint, ScanResult } from "./types.ts";

/** A rare state that comes down the ladder stays for about this many rounds. */
const DWELL = 4;

interface Run {
  settings: Settings;
  /** That of the first instance. */
  kind: Kind;
  /** The constant energy that the moments leave out. */
  origin: number;
  /** Whether the instances were all the same. */
  isOneModel: boolean;
  /** If the caller gave these, and not β. */
  temperatures?: readonly number[];
  /** The sweeps that were asked for, in all. */
  goal: number;
  isInterrupted: boolean;
}

/**
 * The pairs of chains of each batch, in order. Pairs that were stopped in their burn-in or soon
 * after are left out, unless all were. So is one under half as long as the longest of its batch.
 */
function usableBatches(all: BlockMoments[], isInterrupted: boolean): BlockMoments[][] {
  const preferring = (pairs: BlockMoments[], isGood: (pair: BlockMoments) => boolean) =>
    pairs.some(isGood) ? pairs.filter(isGood) : pairs;
  const burntIn = preferring(all, ({ isBurntIn }) => isBurntIn);
  const sorted = preferring(
    burntIn,
    ({ rounds }) => !isInterrupted || rounds >= roundsOf(FEWEST_SWEEPS),
  )
    .toSorted((a, b) => a.from - b.from || a.pair - b.pair);
  return [...group(sorted, ({ from }) => from).values()].map((pairs) => {
    const longest = Math.max(...pairs.map(({ rounds }) => rounds));
    return pairs.filter(({ rounds }) => rounds >= longest / 2);
  });
}

function sameModelWarning(instances: number): string {
  return `All ${instances} instances are one model, so this is no average over disorder, ` +
    "and its errors are only thermal. " +
    "Either the model has no disorder, or its generator does not use the seed that it is given.";
}

export function resultOf(
  all: BlockMoments[],
  { settings, kind, origin, isOneModel, temperatures, goal, isInterrupted }: Run,
): Omit<ScanResult, "seconds" | "stopped"> {
  const { betas, ladder, mixesUpTo, seed, sampler, size, lattice, freeEnergy } = settings;
  const batches = usableBatches(all, isInterrupted), pairs = batches.flat();
  const names = OBSERVABLE_NAMES.filter((name) =>
    (name !== "correlationLength" || lattice) && (name !== "logZ" || freeEnergy)
  );
  const whole = {
    isBurntIn: pairs[0].isBurntIn,
    rounds: mean(pairs.map((pair) => pair.rounds)),
    binRounds: columnMeans(pairs.map((pair) => pair.binRounds)),
    isOneInstance: settings.instances === 1,
    seedOfOneModel: settings.instances === 1 || isOneModel ? seed : undefined,
  };
  const problems: string[][] = [], bins = new OverlapBins(size);
  let instances = 0, roundTrips: number | undefined;

  const points = askedTemperatures(settings).map((t, place): ScanPoint => {
    const beta = betas[place], statistics = new TemperatureStatistics(batches, place);
    const { means: moments, samples } = statistics, reliesOnSwaps = t > mixesUpTo;
    const run: Averaged = { kind, beta, lattice, origin, moments, samples, dwell: DWELL };
    const estimates = names.map((name) => [
      name,
      estimateOf(name, run, (formula) => statistics.estimate(formula, whole.isOneInstance)),
    ]);
    const point = {
      beta,
      temperature: temperatures?.[place] ?? 1 / beta,
      converged: false,
      ...Object.fromEntries(estimates),
      overlapHistogram: bins.densities(statistics.histogram),
    } as ScanPoint;
    problems.push(problemsAt({ ...whole, point, run, statistics, reliesOnSwaps }));
    instances = statistics.moments.length;
    if (reliesOnSwaps && t === ladder.length - 1) {
      roundTrips = mean(statistics.arrivals) * pairs.length / batches.length;
    }
    return { ...point, converged: problems[place].length === 0 };
  });

  const sweeps = Math.min(goal, Math.round(SWEEPS_PER_ROUND * whole.rounds));
  const shortestBurnIn = pairs.reduce((least, { burnIn }) => Math.min(least, burnIn), Infinity);
  const burnIn = Math.min(settings.burnIn ?? Infinity, SWEEPS_PER_ROUND * shortestBurnIn);
  const advice = adviceOn(problems, {
    values: temperatures ?? betas,
    symbol: temperatures ? "T" : "β",
    sweepsMade: burnIn + sweeps,
  });
  return {
    points,
    instances,
    chains: 2 * batches.reduce((most, { length }) => Math.max(most, length), 0),
    ...{ sweeps, burnIn, seed, sampler, ladder },
    swapRates: columnMeans(pairs.map(({ swapRates }) => swapRates)),
    ...roundTrips !== undefined && { roundTrips },
    converged: advice.length === 0,
    advice,
    warnings: [
      ...kind.warnings({ beta: betas[0], states: [], precision: 0 }),
      ...isOneModel && instances > 1 ? [sameModelWarning(instances)] : [],
    ],
  };
}
