// The overlap of a chain with its own past. Chains run on threads of their own, so they can be
// compared only in a few snapshots; but a state that is long forgotten is as good as another
// chain's.
import { bitCount } from "../../base/bytes.ts";
import type { StateSpace } from "../../models/state.ts";
import { addSample, type Binned, emptyBinned } from "../../stats/binned.ts";
import { type Estimate, Pooled } from "../../stats/estimate.ts";
import { overlapFloor } from "../../stats/error_floor.ts";
import { overlapOf, symmetricOverlap } from "../../stats/overlap.ts";

/** Each delay line holds this many states, so its lag is this many strides. */
const LINE_LENGTH = 64;
/** From one line's stride to the next one's. */
const STRIDE_RATIO = 4;
const FEWEST_SAMPLES = 16;
/** A lag must be this many autocorrelation times. */
const FORGETTING = 20;

/**
 * A delay line: a queue of recent states, and a series of q² and q⁴ between a new state and the
 * oldest. It takes in LINE_LENGTH states, and then pairs each with one of the next LINE_LENGTH. So
 * no state is used twice, which would correlate samples too far apart for the error bar to see.
 */
export interface DelayLine {
  /** Packed into words: 30 spins to each, or one value of more than two. */
  states: number[][];
  series: Binned;
}

/**
 * The samples from one state of a line to the next. A large model is recorded less often, so that
 * its sweeps are not slowed.
 */
function strideOf(space: StateSpace, line: number): number {
  return line > 0 ? STRIDE_RATIO * strideOf(space, line - 1) : space.base.size > 256 ? 16 : 4;
}

function packed({ values, base: { size } }: StateSpace, spins: Int8Array): number[] {
  const words: number[] = [];
  if (values.count > 2) {
    for (let site = 0; site < size; site++) words.push(spins[site]);
    return words;
  }
  for (let from = 0; from < size; from += 30) {
    let word = 0;
    for (let site = Math.min(size, from + 30) - 1; site >= from; site--) {
      word = (word << 1) | ((spins[site] + 1) >> 1);
    }
    words.push(word);
  }
  return words;
}

function unpacked({ values, base: { size } }: StateSpace, words: number[]): Int8Array {
  if (values.count > 2) return new Int8Array(words);
  const lowest = values.isSigned ? -1 : 0;
  return new Int8Array(size).map((_, site) => words[site / 30 | 0] >> site % 30 & 1 || lowest);
}

function packedOverlap(space: StateSpace, [a, b]: number[][], mirrored: boolean): number {
  const { values, base: { size } } = space;
  if (mirrored && values.count > 2) {
    return symmetricOverlap(unpacked(space, a), unpacked(space, b), values.count);
  }
  let equal = size;
  for (let k = 0; k < a.length; k++) {
    equal -= values.count > 2 ? Number(a[k] !== b[k]) : bitCount(a[k] ^ b[k]);
  }
  return overlapOf(equal, { size, states: values.count });
}

/** Takes in a chain's `count`th sample. Lines are added as it grows, so memory is logarithmic. */
export function feedDelayLines(
  lines: DelayLine[],
  { space, spins, count, mirrored }: {
    space: StateSpace;
    spins: Int8Array;
    count: number;
    mirrored: boolean;
  },
): void {
  let state: number[] | undefined;
  for (let line = 0, stride = strideOf(space, 0); count % stride === 0; line++) {
    stride *= STRIDE_RATIO;
    const { states, series } = lines[line] ??= { states: [], series: emptyBinned() };
    state ??= packed(space, spins);
    // The sum stays at LINE_LENGTH while the line drains, and drops to 0 once it is empty.
    if (states.length + series.count % LINE_LENGTH < LINE_LENGTH) states.push(state);
    else {
      const q = packedOverlap(space, [states.shift()!, state], mirrored);
      addSample(series, [q * q, q * q * q * q]);
    }
  }
}

/** The states that the lines of a chain hold after `count` samples, each with its sweep. */
export function statesInDelayLines(
  lines: DelayLine[],
  { space, count }: { space: StateSpace; count: number },
): { sweep: number; spins: Int8Array }[] {
  return lines.flatMap(({ states }, line) => {
    const stride = strideOf(space, line), fed = Math.floor(count / stride);
    const newest = fed - Math.max(0, fed % (2 * LINE_LENGTH) - LINE_LENGTH);
    return states.map((words, k) => ({
      sweep: stride * (newest - states.length + 1 + k),
      spins: unpacked(space, words),
    }));
  });
}

/**
 * ⟨q²⟩ at the shortest lag over which the chains forget their state: the lag is far beyond τ, and
 * neither a longer lag nor another chain gives clearly less. If there is no such lag, the overlap
 * `between` chains.
 */
export function laggedOverlap(
  chains: DelayLine[][],
  { space, tau, between }: { space: StateSpace; tau: number; between: Estimate },
): Estimate {
  const lags: (Estimate & { isLong: boolean })[] = [];
  for (let line = 0; chains.every((lines) => lines[line]?.series.count >= FEWEST_SAMPLES); line++) {
    const pooled = new Pooled(chains.map((lines) => lines[line].series), (row) => row);
    const { mean, error, tau: strides } = pooled.average(
      0,
      1,
      overlapFloor(pooled.means[0], space.base.size),
    );
    const slowest = Math.max(strides, tau / strideOf(space, line));
    lags.push({ mean, error, isLong: LINE_LENGTH >= FORGETTING * slowest });
  }
  const { mean, error } = lags.find(({ mean, isLong }, line) =>
    isLong &&
    [...lags.slice(line + 1), between].every((later) => mean - later.mean <= 4 * later.error)
  ) ?? between;
  return { mean, error };
}
