import { displayAs } from "../base/display.ts";
import * as is from "../base/options.ts";
import { stream } from "../base/random.ts";
import type { Model, Tracker } from "./model.ts";

/**
 * The binary perceptron: `size` weights of ±1 must give each of `patterns` random ±1 patterns a
 * positive overlap. The energy counts the patterns that fail. It is no polynomial of low order, so
 * it is written against the same interface as a model of your own.
 *
 * @example
 * ```ts
 * import { perceptron, solve } from "@rrr/monte-carlo";
 *
 * const model = perceptron({ size: 51, patterns: 15, seed: 1 });
 * console.log((await solve(model, { sweeps: 100, reads: 2, seed: 1 })).objective);
 * ```
 */
export function perceptron(options: { size: number; patterns: number; seed?: number }): Model {
  const parsed = is.parseOptions("build a perceptron", options, {
    size: is.integer(1, 2 ** 15),
    patterns: is.integer(0, 2 ** 15),
    seed: is.optional(is.integer(0), 0),
  });
  const { size, patterns } = parsed;
  const random = stream("perceptron", parsed);
  // One column per weight, since a flip touches that weight's entry in every pattern.
  const columns = Array.from(
    { length: size },
    () => new Int8Array(patterns).map(() => random.sign()),
  );

  function overlapsOf(spins: Int8Array): Int32Array {
    const overlaps = new Int32Array(patterns);
    columns.forEach((column, site) => {
      for (let mu = 0; mu < patterns; mu++) overlaps[mu] += spins[site] * column[mu];
    });
    return overlaps;
  }

  function track(spins: Int8Array): Tracker {
    const overlaps = overlapsOf(spins);
    // A flip moves an overlap by 2, so only patterns that close to the threshold can cross it.
    const marginal = new Int32Array(patterns);
    let marginals = 0;
    const shift = (column: Int8Array, step: number): void => {
      marginals = 0;
      for (let mu = 0; mu < patterns; mu++) {
        const overlap = overlaps[mu] += step * column[mu];
        if (overlap >= -1 && overlap <= 2) marginal[marginals++] = mu;
      }
    };
    shift(columns[0], 0);
    return {
      flipCost(site: number): number {
        const column = columns[site], step = -2 * spins[site];
        let cost = 0;
        for (let k = 0; k < marginals; k++) {
          const overlap = overlaps[marginal[k]];
          cost += Number(overlap + step * column[marginal[k]] <= 0) - Number(overlap <= 0);
        }
        return cost;
      },
      flipped: (site: number): void => shift(columns[site], 2 * spins[site]),
    };
  }

  const model: Model = {
    size,
    energy: (spins) => overlapsOf(spins).filter((overlap) => overlap <= 0).length,
    flipCost: (spins, site) => track(spins).flipCost(site),
    track,
  };
  return displayAs(model, () => ({
    caption: "Binary perceptron",
    rows: [["weights", String(size)], ["patterns", String(patterns)]],
  }));
}
