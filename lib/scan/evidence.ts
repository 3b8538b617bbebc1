import { errorOfMean, mean } from "../stats/autocorrelation.ts";
import type { Estimate } from "../stats/estimate.ts";
import { columnMeans, type Formula, influences, jackknife } from "../stats/jackknife.ts";
import type { Digest, TemperatureDigest } from "./digest.ts";

/** All that a scan knows of one temperature. */
export class Evidence {
  /** For each instance, as means over its pairs of chains. */
  readonly moments: number[][];
  readonly drifts: number[][];
  readonly arrivals: number[];
  readonly means: number[];
  readonly histogram: number[];
  /** The states behind the means. */
  readonly samples: number;
  readonly #batches: { pairs: TemperatureDigest[]; isShared: boolean; share: number }[];

  /** `batches` has the pairs of each, and `place` is the temperature's. */
  constructor(batches: Digest[][], place: number) {
    const pairsOf = batches.map((pairs) => pairs.map(({ temperatures }) => temperatures[place]));
    const overPairs = (rows: (pair: TemperatureDigest) => number[][]): number[][] =>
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

  /** The variance of a batch's mean, by a jackknife over blocks of time that allows for their correlation. */
  static #varianceInTime(series: number[][][], formula: Formula): number {
    if (series.some((blocks) => blocks.length < 4)) return NaN;
    const all = influences(series.flat(), formula);
    return errorOfMean(series.map(({ length }) => all.splice(0, length))) ** 2;
  }

  /** The error that comes of the run's finite length. NaN where no blocks were kept. */
  errorInTime(formula: Formula): number {
    const variances = this.#batches.map(({ pairs, share }) =>
      share ** 2 * Evidence.#varianceInTime(pairs.map(({ blocks }) => blocks), formula)
    );
    return Math.sqrt(mean(variances) * variances.length);
  }

  /** The error from the noise that instances share, which their scatter does not show. */
  sharedError(formula: Formula): number {
    let variance = 0;
    for (const { pairs, share } of this.#batches.filter(({ isShared }) => isShared)) {
      const [whole, apart] = (["blocks", "contrasts"] as const).map((key) =>
        Evidence.#varianceInTime(pairs.map((pair) => pair[key]), formula)
      );
      variance += share ** 2 * (whole - apart) || 0;
    }
    return Math.sqrt(Math.max(0, variance));
  }

  /** With its error over instances, or over time if the scan is of one model. */
  estimate(formula: Formula, isOfOne: boolean): Estimate {
    if (isOfOne) return { mean: formula(this.means), error: this.errorInTime(formula) };
    const { mean, error } = jackknife(this.moments, formula);
    return { mean, error: Math.hypot(error, this.sharedError(formula)) };
  }
}
