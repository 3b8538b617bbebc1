// The scenes of the live page: a system, the samplers that race on it, and the sliders for its
// parameters. They are plain data, which the page turns into controls.
import { round } from "../base/display.ts";
import type { SamplerName } from "../samplers/engine.ts";

export type ModelName = "sparse" | "sk" | "ferromagnet" | "own";
export type EnsembleName = "classical" | "quantum" | "robust";
export type SliderName = "beta" | "transverseField" | "gamma" | "replicas" | "size";
export type Values = { beta: number } & Partial<Record<SliderName, number>>;

/** The number of replicas that stands for continuous imaginary time. */
export const NO_SLICES = 0;

/** Everything that defines a race, except its seed. */
export interface Setup {
  model: ModelName;
  ensemble: EnsembleName;
  samplers: SamplerName[];
  /** The threshold at which RRR splits the energy. Default: that of `auto` at each β. */
  split?: number;
  values: Values;
}

export interface Scene extends Setup {
  label: string;
  /** The text that tells the viewer what to look for. */
  blurb: string;
  /** The values that each slider can take. */
  stops: Partial<Record<SliderName, number[]>>;
}

const GLASS_SAMPLERS: SamplerName[] = ["metropolis", "bkl", "wtm", "rrr"];
const MAGNET_SAMPLERS: SamplerName[] = ["metropolis", "bkl", "rrr", "cluster"];
const ENSEMBLE_SAMPLERS: SamplerName[] = ["metropolis", "rrr", "heat-bath"];

const SLICES = [4, 8, 16, 32, 64, 128];
const ROBUST_STOPS = {
  gamma: [0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
  replicas: [2, 3, 5, 7, 9, 15],
};
const SK_SIZES = [32, 64, 128, 256, 512, 1024];

export const PRESETS: readonly Scene[] = [{
  label: "Sparse",
  blurb: "A ±1 spin glass on a random graph of degree 3. The colder it is, the more moves " +
    "Metropolis rejects. BKL and the waiting-time method skip those rejections, " +
    "and RRR avoids most.",
  model: "sparse",
  ensemble: "classical",
  samplers: GLASS_SAMPLERS,
  values: { beta: 3, size: 10_000 },
  stops: {
    beta: [0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5],
    size: [16, 100, 300, 1000, 3000, 10_000, 30_000, 100_000],
  },
}, {
  label: "Quantum",
  blurb: "The SK model in a transverse field, in M slices of imaginary time, or uncut at " +
    "M\u00a0=\u00a0∞. More slices tie each spin more tightly to its copies. " +
    "Random spins are full of kinks, so the estimate starts far too low.",
  model: "sk",
  ensemble: "quantum",
  samplers: ENSEMBLE_SAMPLERS,
  values: { beta: 2, transverseField: 0.3, replicas: 32, size: 512 },
  stops: {
    beta: [0.5, 1, 1.5, 2, 3, 4, 6, 8],
    transverseField: [0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2],
    replicas: [...SLICES, NO_SLICES],
    size: [6, 16, ...SK_SIZES],
  },
}, {
  label: "Robust",
  blurb: "M replicas of the SK model that attract one another with strength γ. A spin pays about " +
    "exp(−γ) to leave the majority: Metropolis pays that in rejections, " +
    "and RRR puts it into the proposal.",
  model: "sk",
  ensemble: "robust",
  samplers: ENSEMBLE_SAMPLERS,
  values: { beta: 0.4, gamma: 6, replicas: 5, size: 1024 },
  stops: { beta: [0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1], ...ROBUST_STOPS, size: [12, ...SK_SIZES] },
}, {
  label: "Ferromagnet",
  blurb: "The square lattice, which orders at β\u00a0=\u00a00.4407. Near there, single flips " +
    "must move domain walls a step at a time, however few of them are rejected, " +
    "while clusters turn whole domains.",
  model: "ferromagnet",
  ensemble: "classical",
  samplers: MAGNET_SAMPLERS,
  values: { beta: 0.4407, size: 128 ** 2 },
  stops: {
    beta: [0.2, 0.3, 0.35, 0.4, 0.42, 0.43, 0.4407, 0.45, 0.47, 0.5, 0.6, 0.8, 1],
    size: [4, 8, 16, 32, 64, 128, 256].map((length) => length ** 2),
  },
}];

/** The properties of a user's model that its scenes depend on. */
export interface ModelTraits {
  /** The typical field on a spin, which sets the range of β and Γ. */
  scale: number;
  isPairwise: boolean;
  isMagnet: boolean;
}

const ROUND_NUMBERS = [1, 1.5, 2, 3, 4, 5, 7];

/** Round numbers from `low` to `high`, about evenly spaced on a logarithmic scale. */
function roundStops(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low)), decades = Math.ceil(Math.log10(high)) - first;
  return Array.from({ length: decades + 1 }, (_, decade) => 10 ** (first + decade))
    .flatMap((power) => ROUND_NUMBERS.map((number) => round(number * power, 2)))
    .filter((stop) => stop >= low && stop <= high);
}

const roundAbove = (value: number): number => roundStops(value, 2 * value)[0];

/** The scenes of a user's model: by itself, and in the quantum and robust ensembles. */
export function ownScenes({ scale, isPairwise, isMagnet }: ModelTraits): Scene[] {
  const beta = roundStops(0.05 / scale, 30 / scale), cold = roundAbove(1.8 / scale);
  return [{
    label: "Your model",
    blurb: "The model as it is. Where the curves end apart, some samplers are not in equilibrium.",
    model: "own",
    ensemble: "classical",
    samplers: isMagnet ? MAGNET_SAMPLERS : GLASS_SAMPLERS,
    values: { beta: cold },
    stops: { beta },
  }, {
    label: "Made quantum",
    blurb: `The model in a transverse field Γ, in M slices of imaginary time${
      isPairwise ? ", or uncut at M\u00a0=\u00a0∞" : ""
    }.`,
    model: "own",
    ensemble: "quantum",
    samplers: ENSEMBLE_SAMPLERS,
    values: { beta: cold, transverseField: roundAbove(0.28 * scale), replicas: 16 },
    stops: {
      beta,
      transverseField: roundStops(0.05 * scale, 5 * scale),
      replicas: isPairwise ? [...SLICES, NO_SLICES] : SLICES,
    },
  }, {
    label: "Made robust",
    blurb: "M replicas of the model that attract one another with strength γ.",
    model: "own",
    ensemble: "robust",
    samplers: ENSEMBLE_SAMPLERS,
    values: { beta: roundAbove(0.38 / scale), gamma: 4, replicas: 5 },
    stops: { beta, ...ROBUST_STOPS },
  }];
}

/** The scene with its sliders at these values. A value that a slider lacks is added to it. */
export function sceneAt(scene: Scene, given: Partial<Values>): Scene {
  const values = { ...scene.values }, stops = { ...scene.stops };
  for (const name of Object.keys(stops) as SliderName[]) {
    const value = values[name] = given[name] ?? values[name]!;
    const place = (stop: number): number =>
      name === "replicas" && stop === NO_SLICES ? Infinity : stop;
    stops[name] = [...new Set([...stops[name]!, value])].sort((a, b) => place(a) - place(b));
  }
  return { ...scene, values, stops };
}
