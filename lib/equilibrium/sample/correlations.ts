// Each variable's mean, and each coupled pair's mean product.
import { InputError } from "../../base/errors.ts";
import { memoize } from "../../base/memoize.ts";
import type { Model } from "../../models/model.ts";
import { labelText } from "../../models/polynomial.ts";
import { labelsOf } from "../../models/state.ts";
import { BITS } from "../../models/values.ts";
import { addSample, type Binned } from "../../stats/binned.ts";
import { type Estimate, Pooled } from "../../stats/estimate.ts";
import type { Kind } from "../../systems/kind.ts";
import type { SampleResult } from "./types.ts";

/** Each takes some hundred bytes in every chain. */
const MOST_ENTRIES = 2 ** 20;
const MOST_BINS = 32;

/** The two sites of each pair, one after the other. */
const pairsOf = memoize((model: Model): number[] => {
  const everySite = Array.from({ length: model.size }, (_, site) => site), pairs: number[] = [];
  for (const site of everySite) {
    const partners = [...new Set(model.neighbors?.(site) ?? everySite)].sort((a, b) => a - b);
    for (const partner of partners) if (partner > site) pairs.push(site, partner);
    if (model.size + pairs.length / 2 <= MOST_ENTRIES) continue;
    throw new InputError(
      `Cannot measure the correlations of more than ${MOST_ENTRIES} sites and pairs: write the samples instead`,
    );
  }
  return pairs;
});

/** Refuses a system whose correlations cannot be measured. */
export function coupledPairs({ model, name }: Kind): number[] {
  if (model) return pairsOf(model);
  throw new InputError(`Cannot measure the correlations of ${name}, as it is not made of spins`);
}

/** Adds a sample, averaged over the replicas, and over its mirror image if `mirrored`. */
export function addCorrelations(
  series: Binned,
  { kind, spins, mirrored }: { kind: Kind; spins: Int8Array; mirrored: boolean },
): void {
  const pairs = coupledPairs(kind), { size } = kind.base, row: number[] = [];
  // The mean over replicas of the spins at a and b multiplied, or of that at a alone if b is −1.
  const product = (a: number, b: number): number => {
    let sum = 0;
    for (let at = 0; at < spins.length; at += size) {
      sum += spins[at + a] * (b < 0 ? 1 : spins[at + b]);
    }
    return sum / kind.replicas;
  };
  // Binary variables are reported as x = (1 + s) / 2, and their products follow from that.
  const isBinary = kind.values === BITS;
  for (let site = 0; site < size; site++) {
    const spin = mirrored ? 0 : product(site, -1);
    row.push(isBinary ? (1 + spin) / 2 : spin);
  }
  for (let end = 0; end < pairs.length; end += 2) {
    const a = pairs[end], b = pairs[end + 1], both = product(a, b);
    row.push(isBinary ? (both - 1) / 4 + (row[a] + row[b]) / 2 : both);
  }
  addSample(series, row, MOST_BINS);
}

export function correlationsOf(
  kind: Kind,
  { chains, mirrored }: { chains: Binned[]; mirrored: boolean },
): Required<Pick<SampleResult, "sites" | "pairs">> {
  const pooled = new Pooled(chains, (row) => row), labels = labelsOf(kind.base);
  const pairs = coupledPairs(kind);
  // The error floor is 1, except for a site's mean that symmetry makes exact.
  const entry = (column: number): Estimate =>
    pooled.columnMean(column, mirrored && column < labels.length ? 0 : 1);
  return {
    sites: Object.fromEntries(labels.map((label, site) => [labelText(label), entry(site)])),
    pairs: Array.from({ length: pairs.length / 2 }, (_, pair) => ({
      labels: [labels[pairs[2 * pair]], labels[pairs[2 * pair + 1]]],
      ...entry(labels.length + pair),
    })),
  };
}
