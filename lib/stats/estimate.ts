import { errorOfMean, halves, mean, variance } from "./autocorrelation.ts";
import { binMeans, type Binned, coarsened } from "./binned.ts";

/** A measured value, with a standard error that allows for autocorrelation. */
export interface Estimate {
  mean: number;
  /** NaN (null in JSON) where it cannot be estimated, as with fewer than four samples. */
  error: number;
}

/** The mean of independent values, such as those of different instances, with its error. */
export function estimate(values: number[]): Estimate {
  return { mean: mean(values), error: Math.sqrt(variance(values) / values.length) };
}

/** The average of a quantity that is measured in each sample. */
export interface Average extends Estimate {
  /** The integrated autocorrelation time in sweeps: ½ for independent samples. */
  tau: number;
  /** Gelman and Rubin's split R-hat: near 1 when the chains, and their halves, agree. */
  rHat: number;
}

/** The binned series of several chains, pooled at a common bin width for error analysis. */
export class Pooled {
  /** The mean of each column over all samples. */
  readonly means: number[];
  /** Per chain, the mean row of each full bin. */
  readonly #chains: number[][][];
  /** The number of samples in the bins from which the errors are computed. */
  readonly #used: number;
  readonly #total: number;

  /**
   * `adjust` maps a chain's row of means onto columns that all chains share. It must be linear, so
   * that it commutes with averaging.
   */
  constructor(series: Binned[], adjust: (row: number[], chain: number) => number[]) {
    const total = this.#total = series.reduce((sum, { count }) => sum + count, 0);
    const overall = series.map(({ bins, count }, chain) =>
      adjust(
        bins[0].map((_, column) => bins.reduce((sum, bin) => sum + bin[column], 0) / count),
        chain,
      )
    );
    this.means = overall[0].map((_, column) =>
      overall.reduce((sum, row, chain) => sum + row[column] * (series[chain].count / total), 0)
    );
    const width = Math.max(...series.map((each) => each.width));
    // All chains are truncated to the shortest, so very short ones are left out of the errors.
    const longest = Math.max(...series.map(({ count }) => count));
    const usable = series.map((each, chain) => ({ each, chain }))
      .filter(({ each }) => each.count >= longest / 8);
    this.#chains = usable.map(({ each, chain }) => {
      while (each.width < width) each = coarsened(each);
      return binMeans(each).slice(0, Math.floor(each.count / width)).map((row) =>
        adjust(row, chain)
      );
    });
    const parts = halves(this.#column(() => 0));
    this.#used = parts.length * parts[0].length * width;
  }

  #column(value: (row: number[]) => number): number[][] {
    return this.#chains.map((rows) => rows.map(value));
  }

  /**
   * A smooth function of the columns' means, with its error by linearisation (the delta method).
   */
  derived(formula: (means: number[]) => number): Estimate {
    const { means } = this, value = formula(means), step = 1e-4;
    const linear = this.#column((row) =>
      (formula(means.map((centre, k) => centre + step * (row[k] - centre))) - value) / step
    );
    return { mean: value, error: errorOfMean(linear) };
  }

  /** The mean of one column. Its error is at least `errorFloor` over the number of samples. */
  columnMean(column: number, errorFloor: number): Estimate {
    const error = errorOfMean(this.#column((row) => row[column]));
    return { mean: this.means[column], error: Math.hypot(error, errorFloor / this.#total) };
  }

  /**
   * As `columnMean`, with τ and R-hat too. `squares` is the column that holds the value's square.
   */
  average(column: number, squares: number, errorFloor: number = 0): Average {
    const average = this.#average(column, squares);
    const floor = errorFloor * Math.max(1, 2 * average.tau) / this.#total;
    return { ...average, error: Math.hypot(average.error, floor) };
  }

  #average(column: number, squares: number): Average {
    const values = this.#column((row) => row[column]);
    const centre = this.means[column];
    const spread = this.means[squares] - centre ** 2;
    if (this.#used < 4 * values.length) return { mean: centre, error: NaN, tau: NaN, rHat: NaN };
    if (spread <= 1e-14 * this.means[squares]) return { mean: centre, error: 0, tau: 0.5, rHat: 1 };
    const error = errorOfMean(values);
    const centres = halves(values).map(mean);
    const within = mean(
      halves(this.#column((row) => row[squares])).map((part, k) => mean(part) - centres[k] ** 2),
    );
    const rHat = Math.sqrt(1 + variance(centres) / Math.max(within, 1e-12 * spread));
    return { mean: centre, error, tau: error ** 2 * this.#used / (2 * spread), rHat };
  }
}
