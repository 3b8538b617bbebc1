// The default schedule of each method, and interpolation along a schedule.
import type { Model } from "../models/model.ts";
import { Perceptron } from "../models/perceptron.ts";
import { type EnergyScale, energyScaleOf } from "./energy_scale.ts";
import { perceptronSchedule } from "./perceptron_schedule.ts";
import type { Method, Schedule } from "./types.ts";

/** Spin glasses freeze at a temperature of 0.6 to 1 times their typical field. */
const HOT_TEMPERATURE = 0.85;
/** At this share of the weak field, even a weakly held spin flips only once in 10⁴ attempts. */
const COLD_TEMPERATURE = 0.2;

/** The default of every parameter that a method has. Some depend on the number of replicas. */
function defaultsOf(
  method: Method,
  { typicalField, weakField }: EnergyScale,
  replicas?: number,
): Schedule {
  const hot = 1 / (HOT_TEMPERATURE * typicalField);
  const cold = 1 / (COLD_TEMPERATURE * weakField);
  switch (method) {
    case "sa":
      return { betaRange: [hot, cold], sampler: undefined };
    case "tempering":
      return { betaRange: [hot, cold], sampler: "metropolis" };
    case "extremal":
      return { tau: 1.3 };
    case "exact":
    case "tabu":
    case "k-opt":
    case "walk":
      return {};
    case "sqa": {
      // Each of the M Trotter slices is at β / M, which should be near the freezing point.
      const slices = replicas ?? 16, beta = slices / typicalField;
      return {
        betaRange: [beta, beta],
        fieldRange: [1.2 * typicalField, 0.02 * typicalField],
        replicas: slices,
        sampler: "heat-bath",
      };
    }
    case "robust": {
      // Once the M replicas agree, they behave as one system at M β.
      const copies = replicas ?? 7, start = hot / 2;
      const end = Math.max(start, Math.min(cold, 8 * hot) / Math.sqrt(copies));
      return {
        betaRange: [start, end],
        gammaRange: [0.1, 3],
        replicas: copies,
        sampler: "heat-bath",
      };
    }
  }
}

function withoutUndefined(schedule: Schedule): Schedule {
  return Object.fromEntries(Object.entries(schedule).filter(([, value]) => value !== undefined));
}

/** The name of a given parameter that the method does not have, if there is one. */
export function inapplicableOption(method: Method, given: Schedule): string | undefined {
  const known = defaultsOf(method, { typicalField: 1, weakField: 1 });
  return Object.keys(withoutUndefined(given)).find((name) => !(name in known));
}

/** The method's default schedule, overridden by the parameters that the caller gave. */
export function scheduleOf(method: Method, model: Model, given: Schedule): Schedule {
  // Finding the energy scale takes a descent, so it is skipped when no default needs it.
  const isComplete = ["exact", "walk", "k-opt"].includes(method) ||
    method === "sa" && given.betaRange;
  const defaults = isComplete ? {} : defaultsOf(method, energyScaleOf(model), given.replicas);
  const tuned = model instanceof Perceptron && perceptronSchedule(model, method, given.replicas);
  return withoutUndefined({ ...defaults, ...tuned, ...withoutUndefined(given) });
}

/**
 * A sweep's position in the schedule, from 0 to 1. A read of one sweep makes it at the cold end.
 */
export function progressOf(sweep: number, sweeps: number): number {
  return sweeps > 1 ? sweep / (sweeps - 1) : 1;
}

export function geometric([from, to]: readonly [number, number], progress: number): number {
  return Math.exp(Math.log(from) + progress * (Math.log(to) - Math.log(from)));
}

export function linear([from, to]: readonly [number, number], progress: number): number {
  return from * (1 - progress) + to * progress;
}
