import { round, type Table, withError } from "../../base/display.ts";
import { conditionsText } from "../../models/conditions.ts";
import { labelText } from "../../models/polynomial.ts";
import type { Average, Estimate } from "../../stats/estimate.ts";
import type { SampleResult } from "./types.ts";

/** More sites or pairs than this would bury the rest. */
const MOST_CORRELATIONS = 100;

function correlationRows(
  { sites = {}, pairs = [], distances = [] }: SampleResult,
): [string, Estimate][] {
  const shown = <T>(list: T[]): T[] => list.slice(0, MOST_CORRELATIONS);
  return [
    ...shown(distances.slice(1)).map((
      entry,
    ): [string, Estimate] => [`⟨σ(x) σ(x + ${entry.distance})⟩`, entry]),
    ...shown(Object.entries(sites)).map((
      [label, mean],
    ): [string, Estimate] => [`⟨${label}⟩`, mean]),
    ...shown(pairs).map((
      pair,
    ): [string, Estimate] => [`⟨${pair.labels.map(labelText).join(" × ")}⟩`, pair]),
  ];
}

function remarks(
  { sites = {}, pairs = [], ladder, swapRates, roundTrips, split }: SampleResult,
): string[] {
  const list = (values: number[], digits: number): string =>
    values.map((value) => round(value, digits)).join(", ");
  const isCut = Math.max(Object.keys(sites).length, pairs.length) > MOST_CORRELATIONS;
  return [
    ...isCut
      ? [
        `Only the first ${MOST_CORRELATIONS} correlations of a kind are shown: --json has all.`,
      ]
      : [],
    ...split
      ? [
        `Split at ${split.threshold}: ${split.sparseTerms} terms propose the flips, and ` +
        `${split.denseTerms} enter only the acceptance.`,
      ]
      : [],
    ...ladder && ladder.length > 1
      ? [
        `Ladder: β = ${list(ladder, 3)}.`,
        `Swap rates: ${list(swapRates!, 2)}. Round trips: ${roundTrips}.`,
      ]
      : [],
  ];
}

export function sampleTable(result: SampleResult): Table {
  const { sampler, chains, sweeps, seed, acceptance, seconds, converged, advice } = result;
  const estimates = [
    ...Object.entries(result),
    ...Object.entries(result.observables),
    ...correlationRows(result),
  ]
    .filter((entry): entry is [string, Estimate & Partial<Average>] =>
      typeof entry[1]?.mean === "number"
    );
  const digits = (value: number | undefined, count: number): string =>
    Number.isFinite(value) ? String(round(value!, count)) : "";
  return {
    caption: `${sampler} at ${
      conditionsText(result.conditions)
    }: ${chains} × ${sweeps} sweeps, seed ${seed}${result.stopped ? ", stopped early" : ""}`,
    header: ["quantity", "mean ± error", "τ (sweeps)", "R-hat"],
    rows: estimates.map((
      [name, { mean, error, tau, rHat }],
    ) => [name, withError(mean, error), digits(tau, 2), digits(rHat, 4)]),
    notes: [
      ...remarks(result),
      `Acceptance ${round(acceptance, 3)}, ${round(seconds, 2)} s in the sampler. ` +
      (converged ? "Converged." : "NOT CONVERGED:"),
      ...advice,
      ...result.warnings,
    ],
  };
}
