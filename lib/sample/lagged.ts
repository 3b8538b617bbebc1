// The overlap of a chain with its own past. Chains run on threads of their own, so they can be
// compared only in a few snapshots; but a state that is long forgotten is as good as another chain's.
import type { StateSpace } from "../models/state.ts";
import { addSample, type Binned, emptyBinned } from "../stats/binned.ts";
import { type Estimate, Pooled } from "../stats/estimate.ts";
import { overlap } from "../stats/overlap.ts";

/** Each line holds this many states, so its lag is this many strides. */
const LINE_LENGTH = 64;
/** From one line's stride to the next one's. */
const STRIDE_RATIO = 4;
const FEWEST_SAMPLES = 16;
/** A lag must be this many autocorrelation times. */
const FORGETTING = 20;

/** A delay line: recent states, oldest first, and q² and q⁴ of each new state with the oldest. */
export interface DelayLine {
  states: string[];
  series: Binned;
}

/** A large model is looked at less often, where that would slow its sweeps. */
function strideOf({ base }: StateSpace, line: number): number {
  return (base.size > 256 ? 16 : 4) * STRIDE_RATIO ** line;
}

/** Takes in a chain's `count`th sample. Lines are added as it grows, so memory is logarithmic. */
export function feedLines(
  lines: DelayLine[],
  { space, spins, count }: { space: StateSpace; spins: Int8Array; count: number },
): void {
  const { values, base: { size } } = space;
  let state: string | undefined;
  for (let line = 0; count % strideOf(space, line) === 0; line++) {
    const { states, series } = lines[line] ??= { states: [], series: emptyBinned() };
    if (states.push(state ??= values.encode(spins.subarray(0, size))) <= LINE_LENGTH) continue;
    const square = overlap(values.decode(states.shift()!, size), spins, values.count) ** 2;
    addSample(series, [square, square ** 2]);
  }
}

/**
 * ⟨q²⟩ at the shortest lag that has forgotten: it is far beyond τ, and no longer lag, nor another
 * chain, gives less. If there is none, the overlap `between` chains.
 */
export function laggedOverlap(
  chains: DelayLine[][],
  { space, tau, between }: { space: StateSpace; tau: number; between: Estimate },
): Estimate {
  const lags: (Estimate & { isLong: boolean })[] = [];
  for (let line = 0; chains.every((lines) => lines[line]?.series.count >= FEWEST_SAMPLES); line++) {
    const pooled = new Pooled(chains.map((lines) => lines[line].series), (row) => row);
    const { mean, error, tau: strides } = pooled.average(0, 1, 1);
    const slowest = Math.max(strides, tau / strideOf(space, line));
    lags.push({ mean, error, isLong: LINE_LENGTH >= FORGETTING * slowest });
  }
  const { mean, error } = lags.find(({ mean, isLong }, line) =>
    isLong &&
    [...lags.slice(line + 1), between].every((later) => mean - later.mean <= 4 * later.error)
  ) ?? between;
  return { mean, error };
}
