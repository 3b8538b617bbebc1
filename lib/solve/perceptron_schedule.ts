// The default schedules of the two ensembles on a perceptron. Its local fields say little about
// where it freezes: they grow with N and scatter from state to state, while the best temperature
// stays near the cost of one error. The constants were tuned at 201 to 4001 weights.
import type { Perceptron } from "../models/perceptron.ts";
import type { Method, Schedule } from "./types.ts";

/** Beyond this many patterns per weight, errors remain, and the energy scale grows as its root. */
const LEARNABLE_LOAD = 0.6;

/** The parameters that replace the usual defaults. */
export function perceptronSchedule(
  { patterns }: Perceptron,
  method: Method,
  replicas?: number,
): Schedule {
  const scale = Math.sqrt(Math.max(1, patterns.count / patterns.size / LEARNABLE_LOAD));
  if (method === "sqa") {
    const beta = 11 / scale, fieldRange = [1.5 * scale, 0.01 * scale] as const;
    return { betaRange: [beta, beta], fieldRange, replicas: replicas ?? 32 };
  }
  if (method !== "robust") return {};
  // Once the M replicas agree, they behave as one system at M β.
  const copies = replicas ?? 5, betaRange = [5.75 / copies / scale, 10 / copies / scale] as const;
  return { betaRange, gammaRange: [0.6, 4], replicas: copies, sampler: "rrr" };
}
