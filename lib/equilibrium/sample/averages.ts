// The averages of a run of `sample`, with errors that allow for autocorrelation.
import { binMeans } from "../../stats/binned.ts";
import { type Average, type Estimate, Pooled } from "../../stats/estimate.ts";
import type { Kind } from "../../systems/kind.ts";
import { type Averaged, estimateOf, type ObservableName, OBSERVABLES } from "../observables.ts";
import { COLUMN, type Measurements } from "./measurements.ts";
import { isRounding, shiftsOf } from "./origins.ts";
import type { Settings } from "./settings.ts";
import type { SampleResult, TracePoint } from "./types.ts";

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

/** A state that tempering brings down stays for some rounds, each of several sweeps. */
const DWELL_UNDER_TEMPERING = 8;

/**
 * All chains' series, with each chain's values moved from its own origins to those of the first.
 */
function pooledSeries(chains: Measurements[], offset: number): Pooled {
  const shifted = [
    { column: COLUMN.e, origin: (chain: Measurements) => chain.reference, offset },
    ...chains[0].origins.map((_, k) => ({
      column: COLUMN.own + 2 * k,
      origin: (chain: Measurements) => chain.origins[k],
    })),
  ].map((value) => ({ column: value.column, shifts: shiftsOf(chains, value) }));
  return new Pooled(chains.map(({ series }) => series), (row, chain) => {
    const moved = row.slice();
    for (const { column, shifts: { [chain]: shift } } of shifted) {
      moved[column] = row[column] + shift;
      moved[column + 1] = row[column + 1] + 2 * shift * row[column] + shift ** 2;
    }
    return moved;
  });
}

/** The moments of the energy and of m, in the order of MOMENT in ../observables.ts. */
function momentsOf(means: readonly number[], mirrored: boolean): number[] {
  const { e, e2, m, m2, m4, absM } = COLUMN;
  return [
    means[e],
    means[e2] - means[e] ** 2,
    means[absM],
    means[m2] - (mirrored ? 0 : means[m] ** 2),
    means[m2] - means[absM] ** 2,
    means[m2],
    means[m4],
  ];
}

export function averagesOf(
  kind: Kind,
  { settings, chains, overlap }: { settings: Settings; chains: Measurements[]; overlap: Estimate },
): Averages {
  const { beta, sampler } = settings, { e, e2, m, m2, absM, x, x2, own } = COLUMN;
  // Symmetry makes ⟨m⟩ vanish only where m has a sign.
  const mirrored = settings.mirrored && kind.values.isSigned;
  const [{ reference, origins }] = chains, pooled = pooledSeries(chains, kind.offset);
  const run: Averaged = {
    kind,
    beta,
    origin: reference,
    moments: momentsOf(pooled.means, mirrored),
    samples: chains.reduce((sum, { series }) => sum + series.count, 0),
    dwell: sampler === "tempering" ? DWELL_UNDER_TEMPERING : 1,
  };
  const derived = (name: ObservableName): Estimate =>
    estimateOf(
      name,
      run,
      (formula) => pooled.derived((means) => formula(momentsOf(means, mirrored))),
    );
  // What is measured in every sample also has an autocorrelation time, and an R-hat.
  const floorOf = (name: ObservableName): number => run.dwell * OBSERVABLES[name].errorFloor(run);
  const energy = pooled.average(e, e2, floorOf("energy"));
  const magnetization = pooled.average(m, m2, floorOf("absoluteMagnetization"));
  const ownAverage = (k: number): Average => {
    const column = own + 2 * k, average = pooled.average(column, column + 1);
    const isConstant = isRounding(pooled.means[column + 1], origins[k]) && average.error > 0;
    return {
      ...average,
      mean: average.mean + origins[k],
      ...isConstant && { error: 0, tau: 0.5, rHat: 1 },
    };
  };
  return {
    energy: { ...energy, mean: energy.mean + reference },
    magnetization: mirrored ? { ...magnetization, mean: 0, error: 0, rHat: 1 } : magnetization,
    absoluteMagnetization: pooled.average(absM, m2, floorOf("absoluteMagnetization")),
    ...kind.responses.hasSpecificHeat && { specificHeat: derived("specificHeat") },
    susceptibility: derived("susceptibility"),
    absoluteSusceptibility: derived("absoluteSusceptibility"),
    binder: derived("binder"),
    overlap,
    ...kind.transverseMagnetization && {
      transverseMagnetization: pooled.average(
        x,
        x2,
        kind.errorFloors(beta).transverseMagnetization,
      ),
    },
    observables: Object.fromEntries(settings.observables.map((name, k) => [name, ownAverage(k)])),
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
