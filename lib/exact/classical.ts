import { binderRatio, specificHeat, susceptibility } from "../stats/responses.ts";
import type { Visitor } from "./enumerate.ts";
import type { ExactValues } from "./types.ts";

/** Thermal sums over the states that `eachState` visits. */
export function exactClassical(
  eachState: (visit: Visitor) => void,
  scale: { beta: number; spins: number },
): ExactValues {
  const { beta } = scale;
  // Weights are kept relative to the lowest energy so far, and the variance by Welford's update.
  let ground = Infinity, total = 0, energy = 0, spread = 0, m1 = 0, abs = 0, m2 = 0, m4 = 0;
  const visit: Visitor = (value, m) => {
    if (value < ground) {
      const factor = total && Math.exp(-beta * (ground - value));
      [total, spread, m1, abs, m2, m4] = [total, spread, m1, abs, m2, m4].map((sum) =>
        sum * factor
      );
      ground = value;
    }
    const weight = Math.exp(-beta * (value - ground));
    const deviation = value - energy;
    total += weight;
    energy += deviation * weight / total;
    spread += weight * deviation * (value - energy);
    m1 += weight * m;
    abs += weight * Math.abs(m);
    m2 += weight * m * m;
    m4 += weight * m * m * m * m;
  };
  eachState(visit);
  return {
    energy,
    magnetization: m1 / total,
    logZ: Math.log(total) - beta * ground,
    groundEnergy: ground,
    specificHeat: specificHeat(spread / total, scale),
    susceptibility: susceptibility(m2 / total - (m1 / total) ** 2, scale),
    binder: binderRatio(m2 / total, m4 / total),
    absoluteMagnetization: abs / total,
    absoluteSusceptibility: susceptibility(m2 / total - (abs / total) ** 2, scale),
  };
}
