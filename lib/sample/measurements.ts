import { InputError, quote } from "../base/errors.ts";
import type { MarkovChain } from "../chains/markov_chain.ts";
import { addSample, type Binned, emptyBinned } from "../stats/binned.ts";

/** The columns of a sample. The caller's observables follow, each with its square. */
export const COLUMN = { e: 0, e2: 1, m: 2, m2: 3, m4: 4, absM: 5, x: 6, x2: 7, own: 8 } as const;

const MOST_SNAPSHOTS = 128;

/** What one chain has measured, as JSON. */
export interface Measurements {
  /** Energies are kept less this, the first one, so that their variance keeps its digits. */
  reference: number;
  series: Binned;
  /** Every `stride`th sample leaves a snapshot: its first replica, and its `mirrorAcceptance`. */
  stride: number;
  snapshots: { state: string; mirror: number }[];
}

export function noMeasurements(): Measurements {
  return { reference: 0, series: emptyBinned(), stride: 1, snapshots: [] };
}

export function measure(
  chain: MarkovChain,
  { into, observables }: {
    into: Measurements;
    observables: [string, (spins: Int8Array) => number][];
  },
): void {
  const { kind, spins, energy, magnetization: m, transverseMagnetization: x } = chain;
  const { count } = into.series;
  if (count === 0) into.reference = energy;
  const e = energy - into.reference;
  const row = [e, e * e, m, m * m, m * m * m * m, Math.abs(m), x, x * x];
  for (const [name, observe] of observables) {
    const value = observe(spins.slice());
    if (!Number.isFinite(value)) {
      throw new InputError(`Cannot sample as observable ${quote(name)} gave ${quote(value)}`);
    }
    row.push(value, value * value);
  }
  addSample(into.series, row);

  if (count % into.stride !== 0) return;
  if (into.snapshots.length === MOST_SNAPSHOTS) {
    into.snapshots = into.snapshots.filter((_, index) => index % 2 === 0);
    into.stride *= 2;
  }
  const state = kind.values.encode(spins.subarray(0, kind.base.size));
  into.snapshots.push({ state, mirror: chain.mirrorAcceptance });
}
