import type { ScanPoint } from "./types.ts";

const MOST_BINS = 65;

/** The size + 1 values of the overlap, in bins that hold equally many and lie evenly about 0. */
export class OverlapBins {
  readonly count: number;
  readonly #size: number;
  readonly #width: number;
  /** By how many values the first bin, and the last, reach beyond q = ±1. */
  readonly #spare: number;

  constructor(size: number) {
    let width = Math.ceil((size + 1) / MOST_BINS);
    // The bins lie evenly about 0 only if their spare room can be split equally between the ends.
    while ((Math.ceil((size + 1) / width) * width - size) % 2 === 0) width++;
    this.count = Math.ceil((size + 1) / width);
    this.#size = size;
    this.#width = width;
    this.#spare = (this.count * width - size - 1) / 2;
  }

  /** The bin of two states that differ at so many sites. */
  of(differing: number): number {
    return Math.floor((this.#size - differing + this.#spare) / this.#width);
  }

  densities(weights: number[]): ScanPoint["overlapHistogram"] {
    const total = weights.reduce((sum, weight) => sum + weight),
      step = 2 * this.#width / this.#size;
    return weights.map((weight, bin) => ({
      overlap: (2 * bin + 1 - this.count) * this.#width / this.#size,
      density: weight / total / step,
    }));
  }
}
