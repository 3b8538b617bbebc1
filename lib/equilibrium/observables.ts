// The quantities that `sample` and `scan` report. Each is a formula of a few thermal moments.
import { cellOf, type LatticeShape, lengthOf, orderParametersOf } from "../models/geometry.ts";
import { isTooRare, overlapFloor, spinFloor } from "../stats/error_floor.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { Formula } from "../stats/jackknife.ts";
import { binderRatio, specificHeat, susceptibility } from "../stats/responses.ts";
import type { Kind } from "../systems/kind.ts";

/**
 * The place of each moment in an array of them. `sample` measures those of the energy and of m, and
 * `scan` all. The structure factor is that of m or q at a lattice's smallest wave vector, on the
 * scale on which it is m² or q² at the wave vector 0.
 */
export const MOMENT = {
  energy: 0,
  energyVariance: 1,
  absM: 2,
  mVariance: 3,
  absMVariance: 4,
  m2: 5,
  m4: 6,
  q2: 7,
  q4: 8,
  structureFactor: 9,
  logZ: 10,
};

/** What a run has averaged over. */
export interface Averaged {
  kind: Kind;
  beta: number;
  lattice?: LatticeShape;
  /** The constant that the moments leave out of the energy, since it would swallow their digits. */
  origin: number;
  /** The mean of each moment, and the number of states behind them. */
  moments: readonly number[];
  samples: number;
  /** For how many samples a rare state stays, once it has come. */
  dwell: number;
}

export interface Observable {
  /** Its heading in a table, and its name in a figure. */
  labels: [short: string, long: string];
  formula(moments: readonly number[], run: Averaged): number;
  /** See stats/error_floor.ts. */
  errorFloor(run: Averaged): number;
  /** The moment that it is divided by. Where that was hardly ever above 0, it has no error bar. */
  divisor?: number;
  /** What is reported, where that is not the formula itself. */
  finish?(estimate: Estimate, run: Averaged): Estimate;
}

const scaleOf = ({ beta, kind }: Averaged): { beta: number; spins: number } => ({
  beta,
  spins: kind.responses.spins,
});
const floorOfEnergy = ({ kind, beta }: Averaged): number => kind.errorFloors(beta).energy;
const floorPerSpin = ({ kind }: Averaged): number => spinFloor(kind.base.size);
const floorOfSusceptibility = (run: Averaged): number =>
  susceptibility(floorPerSpin(run) ** 2, scaleOf(run));

/** A smaller structure factor is only rounding: the lattice is frozen, and ξ is infinite. */
const SMALLEST_STRUCTURE_FACTOR = 1e-24;

/** The order parameter from which ξ is measured. Undefined where there is no ξ. */
export function correlatedQuantityOf(lattice?: Partial<LatticeShape>): "m" | "q" | undefined {
  return lattice && lattice.boundary !== "open" && !lattice.states
    ? orderParametersOf(lattice)[0]
    : undefined;
}

/** ξ², by the second-moment estimator. */
function squaredCorrelationLength(x: readonly number[], { lattice }: Averaged): number {
  const atZero = x[correlatedQuantityOf(lattice) === "m" ? MOMENT.m2 : MOMENT.q2];
  if (x[MOMENT.structureFactor] < SMALLEST_STRUCTURE_FACTOR) return Infinity;
  const waveNumber = 2 * Math.sin(Math.PI / lengthOf(lattice!)) / cellOf(lattice!).layerSpacing;
  return (atZero / x[MOMENT.structureFactor] - 1) / waveNumber ** 2;
}

/**
 * Noise can make a square negative, and the root is not smooth at 0, so the ends of the error bar
 * are mapped.
 */
function rootOf({ mean, error }: Estimate): Estimate {
  const square = Math.max(0, mean);
  const width = Math.sqrt(square + error) - Math.sqrt(Math.max(0, square - error));
  return { mean: Math.sqrt(square), error: width / 2 };
}

const TABLE = {
  energy: {
    labels: ["energy", "Energy"],
    formula: (x) => x[MOMENT.energy],
    errorFloor: floorOfEnergy,
    finish: ({ mean, error }, { origin }) => ({ mean: mean + origin, error }),
  },
  specificHeat: {
    labels: ["C", "Specific heat"],
    formula: (x, run) => specificHeat(x[MOMENT.energyVariance], scaleOf(run)),
    errorFloor: (run) => specificHeat(floorOfEnergy(run) ** 2, scaleOf(run)),
  },
  absoluteMagnetization: {
    labels: ["|m|", "⟨|m|⟩"],
    formula: (x) => x[MOMENT.absM],
    errorFloor: floorPerSpin,
  },
  susceptibility: {
    labels: ["χ", "Susceptibility"],
    formula: (x, run) => susceptibility(x[MOMENT.mVariance], scaleOf(run)),
    errorFloor: floorOfSusceptibility,
  },
  absoluteSusceptibility: {
    labels: ["χ of |m|", "Susceptibility of |m|"],
    formula: (x, run) => susceptibility(x[MOMENT.absMVariance], scaleOf(run)),
    errorFloor: floorOfSusceptibility,
  },
  binder: {
    labels: ["Binder", "Binder ratio of m"],
    formula: (x) => binderRatio(x[MOMENT.m2], x[MOMENT.m4]),
    errorFloor: floorPerSpin,
    divisor: MOMENT.m2,
  },
  overlap: {
    labels: ["q²", "Overlap ⟨q²⟩"],
    formula: (x) => x[MOMENT.q2],
    errorFloor: ({ moments, kind }) => overlapFloor(moments[MOMENT.q2], kind.base.size),
  },
  overlapBinder: {
    labels: ["Binder of q", "Binder ratio of q"],
    // Spin glasses use ½(3 − ⟨q⁴⟩ / ⟨q²⟩²), which is 3/2 of the ratio that is usual for m.
    formula: (x) => 1.5 * binderRatio(x[MOMENT.q2], x[MOMENT.q4]),
    errorFloor: floorPerSpin,
  },
  correlationLength: {
    labels: ["ξ", "Correlation length"],
    formula: squaredCorrelationLength,
    errorFloor: () => 0,
    divisor: MOMENT.structureFactor,
    finish: rootOf,
  },
  logZ: {
    labels: ["log Z", "log Z"],
    formula: (x) => x[MOMENT.logZ],
    // The floor is 1, except at β = 0, where log Z is exact.
    errorFloor: ({ beta }) => Math.sign(beta),
    finish: ({ mean, error }, { beta, origin }) => ({ mean: mean - beta * origin, error }),
  },
} satisfies Record<string, Observable>;

export type ObservableName = keyof typeof TABLE;
export const OBSERVABLES: Record<ObservableName, Observable> = TABLE;
export const OBSERVABLE_NAMES = Object.keys(TABLE) as ObservableName[];

/** The least error that a run may claim for a quantity. */
export function leastError(name: ObservableName, run: Averaged): number {
  return run.dwell * OBSERVABLES[name].errorFloor(run) / run.samples;
}

/**
 * A quantity as it is reported. `estimator` gives any formula of the moments with its statistical
 * error.
 */
export function estimateOf(
  name: ObservableName,
  run: Averaged,
  estimator: (formula: Formula) => Estimate,
): Estimate {
  const { formula, divisor, finish } = OBSERVABLES[name], { kind, moments, samples } = run;
  const { mean, error } = estimator((x) => formula(x, run));
  const isUnknown = divisor !== undefined &&
    isTooRare(moments[divisor], { size: kind.spinCount, samples });
  const floored = { mean, error: isUnknown ? NaN : Math.hypot(error, leastError(name, run)) };
  return finish?.(floored, run) ?? floored;
}
