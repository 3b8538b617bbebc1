import { InputError } from "../base/errors.ts";
import type { Model } from "../models/model.ts";
import { scaleOf } from "./scale.ts";
import type { Method, Schedule } from "./types.ts";

/** Spin glasses freeze at a temperature of 0.6 to 1 times their typical field. */
const HOT_TEMPERATURE = 0.85;
/** Even a loosely held spin then flips once in 10⁴ attempts. */
const COLD_TEMPERATURE = 0.2;

/** Every parameter of a method, from the model's scale and, for some, from the replicas. */
function defaultsOf(method: Method, model: Model, replicas?: number): Schedule {
  const { field, fine } = scaleOf(model);
  const hot = 1 / (HOT_TEMPERATURE * field);
  const cold = 1 / (COLD_TEMPERATURE * fine);
  switch (method) {
    case "sa":
      return { betaRange: [hot, cold], sampler: undefined };
    case "tempering":
      return { betaRange: [hot, cold], sampler: "metropolis" };
    case "extremal":
      return { tau: 1.3 };
    case "tabu":
      return {};
    case "sqa": {
      // Each slice feels β / M, which should be near the freezing point.
      const slices = replicas ?? 16, beta = slices / field;
      return {
        betaRange: [beta, beta],
        fieldRange: [1.2 * field, 0.02 * field],
        replicas: slices,
        sampler: "heat-bath",
      };
    }
    case "robust": {
      // Replicas that have merged feel M β.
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

/** The caller's schedule over the method's defaults. A parameter of another method is an error. */
export function scheduleOf(method: Method, model: Model, given: Schedule): Schedule {
  // Finding the scale takes a descent, which annealing on a given range can do without.
  const defaults = method === "sa" && given.betaRange
    ? { betaRange: given.betaRange, sampler: undefined }
    : defaultsOf(method, model, given.replicas);
  const chosen = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name] of chosen) {
    if (!(name in defaults)) {
      throw new InputError(`Cannot solve as ${name} does not apply to the method ${method}`);
    }
  }
  const all = Object.entries({ ...defaults, ...Object.fromEntries(chosen) });
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}

/** How far along a read its sweep is, from 0 to 1. A single sweep is made at the end. */
export function progressOf(sweep: number, sweeps: number): number {
  return sweeps > 1 ? sweep / (sweeps - 1) : 1;
}

export function geometric([from, to]: readonly [number, number], progress: number): number {
  return Math.exp(Math.log(from) + progress * (Math.log(to) - Math.log(from)));
}

export function linear([from, to]: readonly [number, number], progress: number): number {
  return from * (1 - progress) + to * progress;
}
