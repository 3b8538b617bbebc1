import type { Model } from "../models/model.ts";
import { type Scale, scaleOf } from "./scale.ts";
import type { Method, Schedule } from "./types.ts";

/** Spin glasses freeze at a temperature of 0.6 to 1 times their typical field. */
const HOT_TEMPERATURE = 0.85;
/** Even a loosely held spin then flips once in 10⁴ attempts. */
const COLD_TEMPERATURE = 0.2;

/** Every parameter of a method, from the model's scale and, for some, from the replicas. */
function defaultsOf(method: Method, { field, fine }: Scale, replicas?: number): Schedule {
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
    case "walk":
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

function withoutGaps(schedule: Schedule): Schedule {
  return Object.fromEntries(Object.entries(schedule).filter(([, value]) => value !== undefined));
}

/** A given parameter that the method does not have. */
export function strangerTo(method: Method, given: Schedule): string | undefined {
  const known = defaultsOf(method, { field: 1, fine: 1 });
  return Object.keys(withoutGaps(given)).find((name) => !(name in known));
}

/** The caller's schedule over the method's defaults. */
export function scheduleOf(method: Method, model: Model, given: Schedule): Schedule {
  // Finding the scale takes a descent, which some can do without.
  const isWhole = method === "walk" || method === "sa" && given.betaRange;
  const defaults = isWhole ? {} : defaultsOf(method, scaleOf(model), given.replicas);
  return withoutGaps({ ...defaults, ...withoutGaps(given) });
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
