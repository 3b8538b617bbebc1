import { round, type Table, withError } from "../base/display.ts";
import type { Average, Estimate } from "../stats/estimate.ts";
import type { SampleResult } from "./types.ts";

export function sampleTable(result: SampleResult): Table {
  const { sampler, chains, sweeps, seed, acceptance, seconds, converged, advice } = result;
  const estimates = [...Object.entries(result), ...Object.entries(result.observables)]
    .filter((entry): entry is [string, Estimate & Partial<Average>] =>
      typeof entry[1]?.mean === "number"
    );
  const digits = (value: number | undefined, count: number): string =>
    Number.isFinite(value) ? String(round(value!, count)) : "";
  return {
    caption: `${sampler}: ${chains} × ${sweeps} sweeps, seed ${seed}${
      result.stopped ? ", stopped early" : ""
    }`,
    header: ["quantity", "mean ± error", "τ (sweeps)", "R-hat"],
    rows: estimates.map((
      [name, { mean, error, tau, rHat }],
    ) => [name, withError(mean, error), digits(tau, 2), digits(rHat, 4)]),
    notes: [
      `Acceptance ${round(acceptance, 3)}, ${round(seconds, 2)} s in the sampler. ` +
      (converged ? "Converged." : "NOT CONVERGED:"),
      ...advice,
      ...result.warnings,
    ],
  };
}
