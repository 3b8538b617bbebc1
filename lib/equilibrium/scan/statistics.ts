// @ts-types="@types/d3-array"
import { sum } from "d3-array";
import { errorOfMean, variance } from "../../stats/autocorrelation.ts";
import type { Estimate } from "../../stats/estimate.ts";
import { columnMeans, type Formula, influences, jackknife } from "../../stats/jackknife.ts";
import type { BlockMoments, MomentsAtTemperature } from "./block_moments.ts";

/**
 * A state takes some time from one temperature to the next, so blocks are compared in stretches.
 */
const BLOCKS_PER_STRETCH = 4;

/** For each pair of chains, the influence of each of its blocks of time on a formula. */
function influencesInTime(series: number[][][], formula: Formula): number[][] {
  if (series.some((blocks) => blocks.length < 4)) return [[]];
  const all = influences(series.flat(), formula);
  return series.map(({ length }) => all.splice(0, length));
}

function summedInStretches(blocks: number[]): number[] {
  return Array.from(
    { length: Math.ceil(blocks.length / BLOCKS_PER_STRETCH) },
    (_, k) => sum(blocks.slice(BLOCKS_PER_STRETCH * k, BLOCKS_PER_STRETCH * (k + 1))),
  );
}

function dot(a: number[], b: number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** A vector with this length, or with 0 if either is unknown. */
function scaledTo(length: number, vector: number[]): number[] {
  const factor = length / Math.sqrt(dot(vector, vector));
  return vector.map((value) => Number.isFinite(factor) && factor ? factor * value : 0);
}

function varianceOfMean(series: number[][]): number {
  const all = series.flat();
  return all.length > 0 ? variance(all) / all.length : NaN;
}

/**
 * The moments of all instances and chains at one temperature, and the errors that follow from them.
 */
export class TemperatureStatistics {
  /** For each instance, as means over its pairs of chains. */
  readonly moments: number[][];
  readonly drifts: number[][];
  readonly arrivals: number[];
  readonly means: number[];
  readonly histogram: number[];
  /** The states behind the means. */
  readonly samples: number;
  readonly #batches: { pairs: MomentsAtTemperature[]; isShared: boolean; share: number }[];

  /**
   * `batches` has each batch's pairs of chains, and `place` counts the temperatures that were asked
   * for.
   */
  constructor(batches: BlockMoments[][], place: number) {
    const pairsOf = batches.map((pairs) => pairs.map(({ temperatures }) => temperatures[place]));
    const overPairs = (rows: (pair: MomentsAtTemperature) => number[][]): number[][] =>
      pairsOf.flatMap((pairs) => {
        const all = pairs.map(rows);
        return all[0].map((row, k) =>
          all.length > 1 ? columnMeans(all.map((each) => each[k])) : row
        );
      });
    this.moments = overPairs(({ moments }) => moments);
    this.drifts = overPairs(({ drifts }) => drifts);
    this.arrivals = overPairs(({ arrivals }) => [arrivals]).flat();
    this.histogram = columnMeans(overPairs(({ histogram }) => [histogram]));
    this.means = columnMeans(this.moments);
    this.samples = batches.flat().reduce(
      (sum, { rounds, temperatures }) => sum + 2 * rounds * temperatures[place].moments.length,
      0,
    );
    this.#batches = pairsOf.map((pairs, batch) => ({
      pairs,
      isShared: batches[batch][0].isShared,
      share: pairs[0].moments.length / this.moments.length,
    }));
  }

  /** The error that comes of the run's finite length. NaN where no blocks were kept. */
  errorInTime(formula: Formula): number {
    let total = 0;
    for (const { pairs, share } of this.#batches) {
      const series = influencesInTime(pairs.map(({ blocks }) => blocks), formula);
      // Correlated blocks raise the error. With so few blocks an anticorrelation would be luck, so
      // the error is never taken below that of independent ones.
      total += share ** 2 * Math.max(errorOfMean(series) ** 2, varianceOfMean(series));
    }
    return Math.sqrt(total);
  }

  /**
   * The error from the noise that instances share, which their scatter does not show. Multi-spin
   * coding gives them the same random numbers.
   */
  sharedError(formula: Formula): number {
    let total = 0;
    for (const { pairs, share } of this.#batches.filter(({ isShared }) => isShared)) {
      const [whole, apart] = (["blocks", "contrasts"] as const).map((key) =>
        varianceOfMean(influencesInTime(pairs.map((pair) => pair[key]), formula))
      );
      total += share ** 2 * (whole - apart) || 0;
    }
    return Math.sqrt(Math.max(0, total));
  }

  /**
   * Splits a formula's error into parts whose squares add up to its own. They are independent of
   * each other, and the same at every temperature: the instances, and stretches of time.
   */
  errorParts(formula: Formula, isOneInstance: boolean): number[] {
    const inTime = this.#batches.filter(({ isShared }) => isOneInstance || isShared)
      .flatMap(({ pairs }) => influencesInTime(pairs.map(({ blocks }) => blocks), formula))
      .flatMap(summedInStretches);
    if (isOneInstance) return scaledTo(this.errorInTime(formula), inTime);
    return [
      ...scaledTo(jackknife(this.moments, formula).error, influences(this.moments, formula)),
      ...scaledTo(this.sharedError(formula), inTime),
    ];
  }

  /** With its error over instances, or over time if the scan is of one model. */
  estimate(formula: Formula, isOneInstance: boolean): Estimate {
    if (isOneInstance) return { mean: formula(this.means), error: this.errorInTime(formula) };
    const { mean, error } = jackknife(this.moments, formula);
    return { mean, error: Math.hypot(error, this.sharedError(formula)) };
  }
}

/**
 * The correlation between the errors at each two temperatures, from the `errorParts` at each. It is
 * taken as 0 where an error is 0 or unknown.
 */
export function errorCorrelationsOf(byTemperature: number[][]): number[][] {
  const directions = byTemperature.map((parts) => scaledTo(1, parts));
  return directions.map((a, i) => directions.map((b, j) => i === j ? 1 : dot(a, b)));
}
