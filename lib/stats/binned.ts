/** A long series of samples, each a row of numbers, as sums over bins. It is plain JSON. */
export interface Binned {
  /** Samples per bin: a power of two. */
  width: number;
  count: number;
  /** The last bin may be partly filled. */
  bins: number[][];
}

/** At this many bins, adjacent ones are merged, so memory does not grow with the run. */
const MOST_BINS = 2048;

export function emptyBinned(): Binned {
  return { width: 1, count: 0, bins: [] };
}

/** The same series in bins twice as wide. `inPlace` reuses its bins, which can be large. */
export function coarsened({ width, count, bins }: Binned, inPlace: boolean = false): Binned {
  const merged = Array.from({ length: Math.ceil(bins.length / 2) }, (_, bin) => {
    const sums = inPlace ? bins[2 * bin] : bins[2 * bin].slice();
    if (2 * bin + 1 < bins.length) addRow(sums, bins[2 * bin + 1]);
    return sums;
  });
  return { width: 2 * width, count, bins: merged };
}

export function addRow(sums: number[], row: readonly number[]): void {
  for (let column = 0; column < row.length; column++) sums[column] += row[column];
}

/** Counts one more sample, and returns the bin to which the caller must add its columns. */
export function binOfNextSample(series: Binned, columns: number, mostBins: number): number[] {
  if (series.count === mostBins * series.width) Object.assign(series, coarsened(series, true));
  // Adding to −0 changes no value. It also makes V8 hold the array as doubles from the start.
  if (series.count++ % series.width === 0) series.bins.push(new Array(columns).fill(-0));
  return series.bins[series.bins.length - 1];
}

export function addSample(
  series: Binned,
  row: readonly number[],
  mostBins: number = MOST_BINS,
): void {
  addRow(binOfNextSample(series, row.length, mostBins), row);
}

/** The mean row of each bin, the partly filled one included. */
export function binMeans({ width, count, bins }: Binned): number[][] {
  return bins.map((bin, index) => bin.map((sum) => sum / Math.min(width, count - index * width)));
}
