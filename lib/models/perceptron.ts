import { bitCount } from "../base/bytes.ts";
import { displayAs } from "../base/display.ts";
import * as is from "../base/options.ts";
import { stream } from "../base/random.ts";
import type { Tracker } from "./model.ts";
import {
  entryOf,
  LONGEST_SIDE,
  type Patterns,
  PatternsBuilder,
  randomPatterns,
  rowOf,
  wordsOf,
} from "./patterns.ts";
import type { Polynomial, Storable } from "./polynomial.ts";

/** The overlap of the weights with each pattern. */
function overlapsOf({ size, count, bits }: Patterns, spins: Int8Array): Int32Array {
  const state = rowOf(spins), words = wordsOf(size), overlaps = new Int32Array(count);
  for (let mu = 0; mu < count; mu++) {
    let opposed = 0;
    for (let k = 0; k < words; k++) opposed += bitCount(bits[mu * words + k] ^ state[k]);
    overlaps[mu] = size - 2 * opposed;
  }
  return overlaps;
}

/** The readable form of kernels/assembly/fields/margins.ts. */
function trackOverlaps(patterns: Patterns, spins: Int8Array): Tracker {
  const { count } = patterns, overlaps = overlapsOf(patterns, spins);
  // A flip moves an overlap by 2, so only those from −1 to 2 can cross the threshold.
  const marginal = new Int32Array(count);
  let marginals = 0;
  function shift(site: number, step: number): void {
    let found = 0;
    for (let mu = 0; mu < count; mu++) {
      const overlap = overlaps[mu] += step * entryOf(patterns, mu, site);
      // Each is written, and only a marginal one is kept, which avoids an unpredictable branch.
      marginal[found] = mu;
      found += Number(overlap + 1 >>> 0 <= 3);
    }
    marginals = found;
  }
  shift(0, 0);
  return {
    flipCost(site: number): number {
      const step = -2 * spins[site];
      let cost = 0;
      for (let k = 0; k < marginals; k++) {
        const mu = marginal[k], overlap = overlaps[mu];
        cost += Number(overlap + step * entryOf(patterns, mu, site) <= 0) - Number(overlap <= 0);
      }
      return cost;
    },
    flipped: (site: number): void => shift(site, 2 * spins[site]),
  };
}

/** The model that {@linkcode perceptron} builds. Members beyond its interface are internal. */
export class Perceptron implements Storable {
  readonly vartype = "spin";
  readonly objective = "misclassified patterns";
  readonly offset = 0;
  readonly size: number;
  readonly labels: readonly number[];

  constructor(readonly patterns: Patterns, readonly source?: Polynomial["source"]) {
    this.size = patterns.size;
    this.labels = Array.from({ length: this.size }, (_, site) => site);
    displayAs(this, () => ({
      caption: "Binary perceptron",
      rows: [["weights", String(this.size)], ["patterns", String(patterns.count)]],
    }));
  }

  // These are properties, so that a user's `{ ...model, energy }` keeps the others.
  readonly energy = (spins: Int8Array): number =>
    overlapsOf(this.patterns, spins).reduce((wrong, overlap) => wrong + Number(overlap <= 0), 0);
  readonly flipCost = (spins: Int8Array, site: number): number => this.track(spins).flipCost(site);
  readonly track = (spins: Int8Array): Tracker => trackOverlaps(this.patterns, spins);
}

/** Options of {@linkcode perceptron}: random patterns, or rows of ±1 of your own. */
type PerceptronOptions =
  | { size: number; patterns: number; seed?: number }
  | { size?: number; patterns: readonly ArrayLike<number>[] };

/**
 * The binary perceptron: `size` weights of ±1 must give each pattern of ±1 a positive overlap. The
 * energy counts the patterns that fail. `patterns` is the number of random ones, or an array of
 * your own, in which each row is an input times its label. The model runs on the kernels, and
 * `writeModel` writes it to a `.rrr` file.
 *
 * @example
 * ```ts
 * import { perceptron, solve } from "@rrr/monte-carlo";
 *
 * const random = perceptron({ size: 51, patterns: 15, seed: 1 });
 * console.log((await solve(random, { sweeps: 100, reads: 2, seed: 1 })).objective);
 *
 * const own = perceptron({ patterns: [[1, 1, -1], [1, -1, -1], [-1, 1, -1]] });
 * console.log((await solve(own, { time: 1 })).state);
 * ```
 */
export function perceptron(options: PerceptronOptions): Storable {
  const action = "build a perceptron", size = is.integer(1, LONGEST_SIDE);
  if (Array.isArray(options?.patterns)) {
    const own = is.parseOptions(action, options, { size: is.optional(size), patterns: is.list() });
    const builder = new PatternsBuilder();
    for (const pattern of own.patterns) builder.add(pattern);
    return new Perceptron(builder.finish(own.size));
  }
  const parsed = is.parseOptions(action, options, {
    size,
    patterns: is.integer(0, LONGEST_SIDE),
    seed: is.optional(is.integer(0), 0),
  });
  return new Perceptron(randomPatterns(parsed.size, parsed.patterns, stream("perceptron", parsed)));
}
