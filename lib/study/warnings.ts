// The warnings about failed and unconverged runs, which go wherever a study's results are shown.
import type { Manifest } from "./manifest.ts";
import type { PlannedRun } from "./plan.ts";

/** Few are kept, as different runs give much the same advice with different numbers. */
const MOST_ADVICE = 2;
/** Any further failures are listed only in the manifest. */
const MOST_LISTED_FAILURES = 20;

export function notConverged(count: number, runs: number): string {
  return `${count} of ${runs} runs did not converge`;
}

type RunProblems = Pick<Manifest, "unconverged" | "advice" | "failed">;

/** What a manifest says of the runs that failed or did not converge. */
export function runProblemsOf(entries: PlannedRun[]): RunProblems {
  const sampled = entries.filter(({ converged }) => converged !== undefined);
  const unconverged = sampled.filter(({ converged }) => !converged);
  const advice = new Set([...unconverged, ...sampled].flatMap(({ advice = [] }) => advice));
  const failed = entries.flatMap(({ run, failure }) =>
    failure === undefined ? [] : { run: run.id, error: failure }
  );
  return {
    ...sampled.length > 0 && {
      unconverged: unconverged.map(({ run }) => run.id),
      advice: [...advice].slice(0, MOST_ADVICE),
    },
    ...failed.length > 0 && { failed },
  };
}

/** The warnings as sentences. `runs` is the total, including the failed runs. */
export function warningsOn(
  { unconverged = [], advice = [], failed = [] }: RunProblems,
  runs: number,
): string[] {
  const warnings: string[] = [];
  if (unconverged.length > 0) {
    warnings.push(
      `Warning, not converged: ${notConverged(unconverged.length, runs - failed.length)}. ` +
        "Their values may be wrong by far more than their errors. " +
        "The column unconverged of summary.csv says where.",
    );
  }
  warnings.push(...advice.map((sentence) => `A run's sampling says: ${sentence}`));
  if (failed.length > 0) {
    const unlisted = failed.length - MOST_LISTED_FAILURES;
    warnings.push(
      `Warning: ${failed.length} of ${runs} runs failed, and the results are without them.`,
      ...failed.slice(0, MOST_LISTED_FAILURES).map(({ error }) => error),
      ...unlisted > 0 ? [`manifest.json lists the other ${unlisted}.`] : [],
    );
  }
  return warnings;
}

export function warningsOf(manifest: Manifest): string[] {
  const runs = manifest.parameters.reduce((sum, { instances }) => sum + Number(instances), 0);
  return warningsOn(manifest, runs);
}
