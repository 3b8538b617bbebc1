import { errorOfMean, mean } from "../../stats/autocorrelation.ts";
import type { Estimate } from "../../stats/estimate.ts";
import { overlapFloor } from "../../stats/error_floor.ts";
import { overlap, symmetricOverlap } from "../../stats/overlap.ts";
import type { Kind } from "../../systems/kind.ts";
import type { Measurements } from "./measurements.ts";

export interface Overlaps {
  /** ⟨q²⟩ between neighbouring chains. With a single chain, the same as `self`. */
  cross: Estimate;
  /** ⟨q²⟩ within a chain, half a run apart. In equilibrium it equals `cross`. */
  self: Estimate;
  /** The q² of a state with itself: 1, or less where q² is a mean over relabellings. */
  largest: number;
  /**
   * The overlap with a chain's first sample, times the acceptance of the global symmetry. By
   * detailed balance its mean is exactly 0, so it shows a chain stuck on one side, even if all are.
   */
  mirror: Estimate;
}

/** A chain that was stopped with fewer snapshots is left out, unless all were. */
const FEWEST_SNAPSHOTS = 8;

export function overlapsOf(
  { base, values }: Kind,
  { chains, mirrored }: { chains: Measurements[]; mirrored: boolean },
): Overlaps {
  const estimateOf = (series: number[][]): Estimate => {
    const all = series.flat(), centre = mean(all);
    const floor = overlapFloor(centre, base.size) / all.length;
    return { mean: centre, error: Math.hypot(errorOfMean(series), floor) };
  };
  const long = chains.filter(({ snapshots }) => snapshots.length >= FEWEST_SNAPSHOTS);
  const runs = (long.length > 0 ? long : chains.slice(0, 1)).map(({ snapshots }) => snapshots);
  const between = (a: { state: string }, b: { state: string }, measure = overlap): number => {
    const [first, second] = [a, b].map(({ state }) => values.decode(state, base.size));
    return measure(first, second, values.count);
  };
  const squared = (a: typeof runs[0], b: typeof runs[0]): number[] =>
    a.slice(0, b.length).map((snapshot, k) =>
      between(snapshot, b[k], mirrored ? symmetricOverlap : overlap) ** 2
    );
  const self = estimateOf(runs.map((run) => squared(run, run.slice((run.length + 1) >> 1))));
  const pairs = runs.flatMap((run, k) => k % 2 === 1 ? [squared(runs[k - 1], run)] : []);
  return {
    cross: pairs.length > 0 ? estimateOf(pairs) : self,
    self,
    largest: mean(runs.flatMap((run) => squared(run.slice(-1), run.slice(-1)))),
    mirror: estimateOf(
      runs.map((run) =>
        run.slice(1).map((snapshot) => between(run[0], snapshot) * snapshot.mirror)
      ),
    ),
  };
}
