import { InputError, quote } from "../base/errors.ts";
import { memoize } from "../base/memoize.ts";
import type { MarkovChain } from "../chains/markov_chain.ts";
import { transverseMagnetization } from "../chains/observables.ts";
import { encodeState } from "../chains/state_text.ts";
import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { baseOf, isEnsemble, isPotts } from "../models/system.ts";
import { sitesOf, TermsBuilder } from "../models/terms.ts";
import { tuningOf } from "../samplers/engine.ts";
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

/** The part of a model that changes sign when all spins do. */
const oddPartOf = memoize((model: Model): (spins: Int8Array) => number => {
  if (!(model instanceof TermModel)) {
    return (spins) => (model.energy(spins) - model.energy(spins.map((spin) => -spin))) / 2;
  }
  const { spinTerms, size } = model;
  const builder = new TermsBuilder("spin");
  spinTerms.weights.forEach((weight, term) => {
    const length = spinTerms.start[term + 1] - spinTerms.start[term];
    if (length % 2 === 1) builder.add(sitesOf(spinTerms, term), weight);
  });
  const odd = new TermModel({ size, vartype: "spin", written: builder.finish() });
  return (spins) => odd.energy(spins);
});

/** The chance that Metropolis would accept turning every spin over at once. */
function mirrorAcceptance({ system, spins, beta }: MarkovChain): number {
  const base = baseOf(system);
  if (isPotts(base)) return 0;
  let odd = 0;
  for (let from = 0; from < spins.length; from += base.size) {
    odd += oddPartOf(base)(spins.subarray(from, from + base.size));
  }
  return Math.min(1, Math.exp(2 * tuningOf(system, beta).scale * odd));
}

export function measure(
  chain: MarkovChain,
  { into, observables }: {
    into: Measurements;
    observables: [string, (spins: Int8Array) => number][];
  },
): void {
  const { system, spins, energy, magnetization: m } = chain, { count } = into.series;
  if (count === 0) into.reference = energy;
  const e = energy - into.reference;
  const x = isEnsemble(system) && system.kind === "quantum"
    ? transverseMagnetization(system, chain)
    : 0;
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
  const state = encodeState(spins.subarray(0, baseOf(system).size), !isPotts(system));
  into.snapshots.push({ state, mirror: mirrorAcceptance(chain) });
}
