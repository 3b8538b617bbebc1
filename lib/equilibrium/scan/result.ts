// @ts-types="@types/d3-array"
import { group } from "d3-array";
import { mean } from "../../stats/autocorrelation.ts";
import type { Estimate } from "../../stats/estimate.ts";
import { isTooRare } from "../../stats/error_floor.ts";
import { columnMeans } from "../../stats/jackknife.ts";
import type { Kind } from "../../systems/kind.ts";
import type { Digest } from "./block_moments.ts";
import { Evidence } from "./statistics.ts";
import { OverlapBins } from "./histogram.ts";
import { quantitiesAt, type QuantityName } from "../observables.ts";
import { rungsAsked, type Settings, SWEEPS_PER_ROUND } from "./settings.ts";
import type { ScanPoint, ScanResult } from "./types.ts";
import { adviceOn, FEWEST_ROUNDS, findingsAt } from "../../scan/verdict.ts";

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

/** The pairs of each batch, in order. One that was stopped early is left out where others were not. */
function usable(digests: Digest[], isInterrupted: boolean): Digest[][] {
  const preferring = (pairs: Digest[], isGood: (pair: Digest) => boolean): Digest[] =>
    pairs.some(isGood) ? pairs.filter(isGood) : pairs;
  const settled = preferring(digests, ({ isSettled }) => isSettled);
  const sorted = preferring(settled, ({ rounds }) => !isInterrupted || rounds >= FEWEST_ROUNDS)
    .toSorted((a, b) => a.from - b.from || a.pair - b.pair);
  return [...group(sorted, ({ from }) => from).values()].map((pairs) => {
    const longest = Math.max(...pairs.map(({ rounds }) => rounds));
    return pairs.filter(({ rounds }) => rounds >= longest / 2);
  });
}

function sameModelWarning(instances: number): string {
  return `All ${instances} instances are one model, so this is no average over disorder, and its errors are only thermal. ` +
    "Either the model has no disorder, or its generator does not use the seed that it is given.";
}

export function resultOf(
  digests: Digest[],
  { settings, kind, origin, isOneModel, temperatures, goal, isInterrupted }: Run,
): Omit<ScanResult, "seconds" | "stopped"> {
  const { betas, ladder, source, seed, sampler, size } = settings,
    isOfOne = settings.instances === 1;
  const batches = usable(digests, isInterrupted),
    pairs = batches.flat(),
    bins = new OverlapBins(size);
  const rounds = mean(pairs.map((pair) => pair.rounds));
  const binRounds = columnMeans(pairs.map((pair) => pair.binRounds));
  const findings: string[][] = [];
  let instances = 0, roundTrips: number | undefined;

  const points = rungsAsked(settings).map((rung, place): ScanPoint => {
    const beta = betas[place], evidence = new Evidence(batches, place), { means } = evidence;
    const quantities = quantitiesAt(settings, {
      beta,
      means,
      origin,
      energyGrain: kind.grain(beta).energy,
    });
    const floorOf = (name: QuantityName): number =>
      DWELL * quantities[name]!.grain / evidence.samples;
    const estimates = Object.entries(quantities).map(([name, quantity]): [string, Estimate] => {
      const { formula, divisor, finish } = quantity,
        { mean, error } = evidence.estimate(formula, isOfOne);
      const isBlind = divisor !== undefined &&
        isTooRare(means[divisor], { size, samples: evidence.samples });
      const floored = {
        mean,
        error: isBlind ? NaN : Math.hypot(error, floorOf(name as QuantityName)),
      };
      return [name, finish?.(floored) ?? floored];
    });
    const point = {
      beta,
      temperature: temperatures?.[place] ?? 1 / beta,
      converged: false,
      ...Object.fromEntries(estimates),
      overlapHistogram: bins.densities(evidence.histogram),
    } as ScanPoint;
    const reliesOnSwaps = rung > source;
    findings.push(
      pairs[0].isSettled
        ? findingsAt({ point, evidence, rounds, binRounds, isOfOne, reliesOnSwaps, floorOf })
        : ["the scan was stopped in its burn-in"],
    );
    instances = evidence.moments.length;
    if (reliesOnSwaps && rung === ladder.length - 1) {
      roundTrips = mean(evidence.arrivals) * pairs.length / batches.length;
    }
    return { ...point, converged: findings[place].length === 0 };
  });

  const sweeps = Math.min(goal, Math.round(SWEEPS_PER_ROUND * rounds));
  const fewest = pairs.reduce((least, { burnIn }) => Math.min(least, burnIn), Infinity);
  const burnIn = Math.min(settings.burnIn ?? Infinity, SWEEPS_PER_ROUND * fewest);
  const scale = temperatures
    ? { names: [...temperatures], symbol: "T" }
    : { names: betas, symbol: "β" };
  const advice = adviceOn(findings, { ...scale, burnIn, sweeps });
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
