import { binMeans } from "../../stats/binned.ts";
import { type Average, Pooled } from "../../stats/estimate.ts";
import { isTooRare, spinGrain } from "../../stats/error_floor.ts";
import { binderRatio, specificHeat, susceptibility } from "../../stats/responses.ts";
import type { Kind } from "../../systems/kind.ts";
import { COLUMN, type Measurements } from "./measurements.ts";
import { isRounding, shiftsOf } from "./origins.ts";
import type { Overlaps } from "./overlaps.ts";
import type { Settings } from "./settings.ts";
import type { SampleResult, TracePoint } from "./types.ts";

/** The measured part of a result. */
export type Averages = Pick<
  SampleResult,
  | "energy"
  | "magnetization"
  | "absoluteMagnetization"
  | "specificHeat"
  | "susceptibility"
  | "absoluteSusceptibility"
  | "binder"
  | "overlap"
  | "transverseMagnetization"
  | "observables"
>;

export function averagesOf(
  kind: Kind,
  run: { settings: Settings; chains: Measurements[]; overlaps: Overlaps },
): Averages {
  const { settings, chains, overlaps } = run, { e, e2, m, m2, m4, absM, x, x2, own } = COLUMN;
  const { reference, origins } = chains[0], { offset, responses } = kind;
  const shifts = [
    { column: e, byChain: shiftsOf(chains, { column: e, origin: (c) => c.reference, offset }) },
    ...origins.map((_, k) => {
      const column = own + 2 * k;
      return { column, byChain: shiftsOf(chains, { column, origin: (c) => c.origins[k] }) };
    }),
  ];
  const pooled = new Pooled(chains.map(({ series }) => series), (row, chain) => {
    const shifted = row.slice();
    for (const { column, byChain: { [chain]: shift } } of shifts) {
      shifted[column] = row[column] + shift;
      shifted[column + 1] = row[column + 1] + 2 * shift * row[column] + shift ** 2;
    }
    return shifted;
  });
  const observable = (k: number): Average => {
    const column = own + 2 * k, average = pooled.average(column, column + 1);
    const isConstant = isRounding(pooled.means[column + 1], origins[k]) && average.error > 0;
    return {
      ...average,
      mean: average.mean + origins[k],
      ...isConstant && { error: 0, tau: 0.5, rHat: 1 },
    };
  };
  const { beta, mirrored, sampler } = settings, grain = kind.grain(beta);
  // A state that tempering brings down stays for some rounds, each of several sweeps.
  const dwell = sampler === "tempering" ? 8 : 1, spins = dwell * spinGrain(kind.base.size);
  const energy = pooled.average(e, e2, dwell * grain.energy);
  const magnetization = pooled.average(m, m2, spins);
  const scale = { beta, spins: responses.spins };
  const binder = pooled.derived((c) => binderRatio(c[m2], c[m4]));
  const samples = chains.reduce((sum, { series }) => sum + series.count, 0);
  return {
    energy: { ...energy, mean: energy.mean + reference },
    magnetization: mirrored ? { ...magnetization, mean: 0, error: 0, rHat: 1 } : magnetization,
    absoluteMagnetization: pooled.average(absM, m2, spins),
    ...responses.hasSpecificHeat &&
      { specificHeat: pooled.derived((c) => specificHeat(c[e2] - c[e] ** 2, scale)) },
    susceptibility: pooled.derived((c) =>
      susceptibility(c[m2] - (mirrored ? 0 : c[m] ** 2), scale)
    ),
    absoluteSusceptibility: pooled.derived((c) => susceptibility(c[m2] - c[absM] ** 2, scale)),
    binder: isTooRare(pooled.means[m2], { size: kind.spinCount, samples })
      ? { ...binder, error: NaN }
      : binder,
    overlap: overlaps.cross,
    ...kind.transverseMagnetization &&
      { transverseMagnetization: pooled.average(x, x2, grain.transverseMagnetization) },
    observables: Object.fromEntries(
      settings.observables.map((name, k) => [name, observable(k)]),
    ),
  };
}

export function traceOf({ series, reference }: Measurements, chain: number): TracePoint[] {
  return binMeans(series).map((row, bin) => ({
    chain,
    sweep: Math.min(series.count, (bin + 1) * series.width),
    energy: row[COLUMN.e] + reference,
    magnetization: row[COLUMN.m],
  }));
}
