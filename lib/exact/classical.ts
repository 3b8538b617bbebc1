import { binderRatio, specificHeat, susceptibility } from "../stats/responses.ts";
import type { Visitor } from "./enumerate.ts";
import type { ExactValues } from "./types.ts";

/** A weighted mean and variance by West's update, which loses no digits to a large mean. */
class Moments {
  mean = 0;
  variance = 0;

  /**
   * `share` is this value's fraction of the total weight so far, and `rest` is 1 − `share`,
   * computed by the caller without cancellation.
   */
  add(value: number, share: number, rest: number): void {
    const deviation = value - this.mean;
    this.mean = share < rest ? this.mean + share * deviation : value - rest * deviation;
    this.variance = rest * (this.variance + share * deviation * deviation);
  }
}

/** Thermal sums over the states that `eachState` visits. */
export function exactClassical(
  eachState: (visit: Visitor) => void,
  conditions: { beta: number; spins: number },
): ExactValues {
  const { beta } = conditions;
  // Weights are kept relative to the lowest energy so far.
  let ground = Infinity, total = 0, m2 = 0, m4 = 0;
  const energy = new Moments(), signed = new Moments(), absolute = new Moments();
  const visit: Visitor = (value, m) => {
    if (value < ground) {
      const factor = total && Math.exp(-beta * (ground - value));
      [total, m2, m4] = [total, m2, m4].map((sum) => sum * factor);
      ground = value;
    }
    const weight = Math.exp(-beta * (value - ground));
    const share = weight / (total + weight), rest = total / (total + weight);
    total += weight;
    energy.add(value, share, rest);
    signed.add(m, share, rest);
    absolute.add(Math.abs(m), share, rest);
    m2 += weight * m * m;
    m4 += weight * m * m * m * m;
  };
  eachState(visit);
  return {
    energy: energy.mean,
    magnetization: signed.mean,
    logZ: Math.log(total) - beta * ground,
    groundEnergy: ground,
    specificHeat: specificHeat(energy.variance, conditions),
    susceptibility: susceptibility(signed.variance, conditions),
    binder: binderRatio(m2 / total, m4 / total),
    absoluteMagnetization: absolute.mean,
    absoluteSusceptibility: susceptibility(absolute.variance, conditions),
  };
}
