// What one chain of `sample` measures.
import { uniformAt } from "../../base/random.ts";
import type { MarkovChain } from "../../chains/markov_chain.ts";
import { observe } from "../../chains/observables.ts";
import { mean } from "../../stats/autocorrelation.ts";
import { addSample, type Binned, emptyBinned } from "../../stats/binned.ts";
import { addCorrelations } from "./correlations.ts";
import { type DelayLine, feedDelayLines } from "./lagged_overlap.ts";
import type { Settings } from "./settings.ts";

/**
 * The columns of a sample: the energy, m, and the transverse magnetization x. The caller's
 * observables follow, each with its square.
 */
export const COLUMN = { e: 0, e2: 1, m: 2, m2: 3, m4: 4, absM: 5, x: 6, x2: 7, own: 8 } as const;

const MOST_SNAPSHOTS = 128;
export const ENOUGH_STATE_CHANGES = 20;

/** What one chain has measured, as JSON. */
export interface Measurements {
  /** The first energy. It is subtracted from all, so that their variance keeps its digits. */
  reference: number;
  /** The same for each observable. */
  origins: number[];
  series: Binned;
  /** Every `stride`th sample leaves a snapshot: its first replica, and its `mirrorAcceptance`. */
  stride: number;
  snapshots: { state: string; mirror: number }[];
  /** For the overlap of the chain with its own past. */
  delayLines: DelayLine[];
  /**
   * Counts the samples in which a coupled spin changed, up to ENOUGH_STATE_CHANGES, in a model that
   * also has free spins. Those flip all the time, and prove nothing.
   */
  stateChanges?: { count: number; state: string };
  correlations?: Binned;
}

export function noMeasurements(): Measurements {
  return {
    reference: 0,
    origins: [],
    series: emptyBinned(),
    stride: 1,
    snapshots: [],
    delayLines: [],
  };
}

function countStateChanges({ kind, spins }: MarkovChain, into: Measurements): void {
  const { freeSites, base: { size }, values } = kind;
  if (freeSites.length === 0 || freeSites.length === size) return;
  if (into.stateChanges && into.stateChanges.count >= ENOUGH_STATE_CHANGES) return;
  const coupled = spins.slice(0, size);
  for (const site of freeSites) coupled[site] = 1;
  const state = values.encode(coupled),
    { count, state: last } = into.stateChanges ?? { count: 0, state };
  into.stateChanges = { count: count + Number(state !== last), state };
}

export function measure(
  chain: MarkovChain,
  { into, observables, imageKey, settings: { mirrored, correlations } }: {
    into: Measurements;
    settings: Settings;
    observables: [string, (spins: Int8Array) => number][];
    /** The key of the chain's random images under the symmetry. */
    imageKey: Uint32Array;
  },
): void {
  const { kind, spins, energy, magnetization: m, transverseMagnetization: x } = chain;
  const { count } = into.series;
  if (count === 0) into.reference = energy;
  const e = energy - into.reference;
  const row = [e, e * e, m, m * m, m * m * m * m, Math.abs(m), x, x * x];
  for (const [k, named] of observables.entries()) {
    const { values } = kind;
    const images = mirrored
      ? values.images(spins, (k) => uniformAt(imageKey, count * values.count + k))
      : [spins.slice()];
    const value = mean(images.map((image) => observe("sample", named, image)));
    if (count === 0) into.origins[k] = value;
    const shifted = value - into.origins[k];
    row.push(shifted, shifted * shifted);
  }
  addSample(into.series, row);
  feedDelayLines(into.delayLines, { space: kind, spins, count: count + 1, mirrored });
  // The first call sets `stateChanges` only in a model that has both free and coupled spins.
  if (count === 0 || into.stateChanges) countStateChanges(chain, into);
  if (correlations) addCorrelations(into.correlations ??= emptyBinned(), { kind, spins, mirrored });

  if (count % into.stride !== 0) return;
  if (into.snapshots.length === MOST_SNAPSHOTS) {
    into.snapshots = into.snapshots.filter((_, index) => index % 2 === 0);
    into.stride *= 2;
  }
  const state = kind.values.encode(spins.subarray(0, kind.base.size));
  into.snapshots.push({ state, mirror: chain.mirrorAcceptance });
}
