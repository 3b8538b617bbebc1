import type { Estimate } from "../stats/estimate.ts";
import { overlapGrain, spinGrain } from "../stats/error_floor.ts";
import type { Formula } from "../stats/jackknife.ts";
import { binderRatio, specificHeat, susceptibility } from "../stats/responses.ts";
import { MOMENT } from "./scan/block_moments.ts";
import type { Settings } from "./scan/settings.ts";
import type { ScanPoint } from "./scan/types.ts";

export type QuantityName = Exclude<
  keyof ScanPoint,
  "beta" | "temperature" | "converged" | "overlapHistogram"
>;

export interface Quantity {
  /** Of the moments, once they are averaged over instances. */
  formula: Formula;
  /** By how much a state that is too rare to be seen would move it. See stats/grain.ts. */
  grain: number;
  /** The moment that it is divided by. Where that was hardly seen, it has no error bar. */
  divisor?: number;
  /** What is reported, where that is not the formula itself. */
  finish?(estimate: Estimate): Estimate;
}

/** Of each quantity: its heading in a table, and its name in a figure. */
export const LABELS: Record<QuantityName, [short: string, long: string]> = {
  energy: ["energy", "Energy"],
  specificHeat: ["C", "Specific heat"],
  absoluteMagnetization: ["|m|", "⟨|m|⟩"],
  susceptibility: ["χ", "Susceptibility"],
  absoluteSusceptibility: ["χ of |m|", "Susceptibility of |m|"],
  binder: ["Binder", "Binder ratio of m"],
  overlap: ["q²", "Overlap ⟨q²⟩"],
  overlapBinder: ["Binder of q", "Binder ratio of q"],
  correlationLength: ["ξ", "Correlation length"],
  logZ: ["log Z", "log Z"],
};

/** The names of the quantities that a point has. */
export function namesIn(point: ScanPoint): QuantityName[] {
  return (Object.keys(LABELS) as QuantityName[]).filter((name) => point[name]);
}

/** Below this, a wave is rounding: the lattice is frozen, and its correlation length infinite. */
const FAINTEST_WAVE = 1e-24;

/** From the power of the constant and of the longest wave. */
function squaredLength(constant: number, wave: number, length: number): number {
  if (wave < FAINTEST_WAVE) return Infinity;
  return (constant / wave - 1) / (2 * Math.sin(Math.PI / length)) ** 2;
}

/** Noise can make a square negative, and a root is not smooth at 0, so the error bar's ends are mapped. */
function rootOf({ mean, error }: Estimate): Estimate {
  const square = Math.max(0, mean);
  const width = Math.sqrt(square + error) - Math.sqrt(Math.max(0, square - error));
  return { mean: Math.sqrt(square), error: width / 2 };
}

function raisedBy(constant: number): Quantity["finish"] {
  return ({ mean, error }) => ({ mean: mean + constant, error });
}

export function quantitiesAt(
  { size, lattice, freeEnergy }: Settings,
  { beta, means, origin, energyGrain }: {
    beta: number;
    means: number[];
    origin: number;
    energyGrain: number;
  },
): Partial<Record<QuantityName, Quantity>> {
  const { energy, energyVariance, absM, mVariance, absMVariance, m2, m4, q2, q4, wave } = MOMENT;
  const scale = { beta, spins: size }, spin = spinGrain(size);
  return {
    energy: { formula: (x) => x[energy], grain: energyGrain, finish: raisedBy(origin) },
    specificHeat: {
      formula: (x) => specificHeat(x[energyVariance], scale),
      grain: specificHeat(energyGrain ** 2, scale),
    },
    absoluteMagnetization: { formula: (x) => x[absM], grain: spin },
    susceptibility: {
      formula: (x) => susceptibility(x[mVariance], scale),
      grain: susceptibility(spin ** 2, scale),
    },
    absoluteSusceptibility: {
      formula: (x) => susceptibility(x[absMVariance], scale),
      grain: susceptibility(spin ** 2, scale),
    },
    binder: { formula: (x) => binderRatio(x[m2], x[m4]), grain: spin, divisor: m2 },
    overlap: { formula: (x) => x[q2], grain: overlapGrain(means[q2], size) },
    overlapBinder: { formula: (x) => 1.5 * binderRatio(x[q2], x[q4]), grain: spin },
    ...lattice && {
      correlationLength: {
        formula: (x) => squaredLength(x[lattice.isFerromagnet ? m2 : q2], x[wave], lattice.length),
        grain: 0,
        divisor: wave,
        finish: rootOf,
      },
    },
    ...freeEnergy &&
      {
        logZ: {
          formula: (x) => x[MOMENT.logZ],
          grain: Math.sign(beta),
          finish: raisedBy(-beta * origin),
        },
      },
  };
}
