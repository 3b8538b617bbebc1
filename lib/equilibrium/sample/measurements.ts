import type { MarkovChain } from "../../chains/markov_chain.ts";
import { observe } from "../../chains/observables.ts";
import { addSample, type Binned, emptyBinned } from "../../stats/binned.ts";
import { addCorrelations } from "./correlations.ts";
import { type DelayLine, feedLines } from "./lagged_overlap.ts";
import type { Settings } from "./settings.ts";

/** The columns of a sample. The caller's observables follow, each with its square. */
export const COLUMN = { e: 0, e2: 1, m: 2, m2: 3, m4: 4, absM: 5, x: 6, x2: 7, own: 8 } as const;

const MOST_SNAPSHOTS = 128;
export const ENOUGH_STIRS = 20;

/** What one chain has measured, as JSON. */
export interface Measurements {
  /** Energies are kept less this, the first one, so that their variance keeps its digits. */
  reference: number;
  /** The same for each observable. */
  origins: number[];
  series: Binned;
  /** Every `stride`th sample leaves a snapshot: its first replica, and its `mirrorAcceptance`. */
  stride: number;
  snapshots: { state: string; mirror: number }[];
  lines: DelayLine[];
  /** Beside free spins: in how many samples the others have changed, until enough, and their state. */
  stirs?: { count: number; state: string };
  correlations?: Binned;
}

export function noMeasurements(): Measurements {
  return { reference: 0, origins: [], series: emptyBinned(), stride: 1, snapshots: [], lines: [] };
}

function countStirs({ kind, spins }: MarkovChain, into: Measurements): void {
  const { freeSites, base: { size }, values } = kind;
  if (freeSites.length === 0 || freeSites.length === size) return;
  if (into.stirs && into.stirs.count >= ENOUGH_STIRS) return;
  const bound = spins.slice(0, size);
  for (const site of freeSites) bound[site] = 1;
  const state = values.encode(bound), { count, state: last } = into.stirs ?? { count: 0, state };
  into.stirs = { count: count + Number(state !== last), state };
}

export function measure(
  chain: MarkovChain,
  { into, observables, settings: { mirrored, correlations } }: {
    into: Measurements;
    settings: Settings;
    observables: [string, (spins: Int8Array) => number][];
  },
): void {
  const { kind, spins, energy, magnetization: m, transverseMagnetization: x } = chain;
  const { count } = into.series;
  if (count === 0) into.reference = energy;
  const e = energy - into.reference;
  const row = [e, e * e, m, m * m, m * m * m * m, Math.abs(m), x, x * x];
  for (const [k, named] of observables.entries()) {
    const on = (state: Int8Array): number => observe("sample", named, state);
    const value = mirrored
      ? (on(spins.slice()) + on(spins.map((spin) => -spin))) / 2
      : on(spins.slice());
    if (count === 0) into.origins[k] = value;
    const shifted = value - into.origins[k];
    row.push(shifted, shifted * shifted);
  }
  addSample(into.series, row);
  feedLines(into.lines, { space: kind, spins, count: count + 1 });
  if (count === 0 || into.stirs) countStirs(chain, into);
  if (correlations) addCorrelations(into.correlations ??= emptyBinned(), { kind, spins, mirrored });

  if (count % into.stride !== 0) return;
  if (into.snapshots.length === MOST_SNAPSHOTS) {
    into.snapshots = into.snapshots.filter((_, index) => index % 2 === 0);
    into.stride *= 2;
  }
  const state = kind.values.encode(spins.subarray(0, kind.base.size));
  into.snapshots.push({ state, mirror: chain.mirrorAcceptance });
}
