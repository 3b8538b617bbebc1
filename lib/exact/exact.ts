import { displayAs, round } from "../base/display.ts";
import * as is from "../base/options.ts";
import type { Model } from "../models/model.ts";
import type { PottsModel } from "../models/potts.ts";
import { TermModel } from "../models/polynomial.ts";
import {
  baseOf,
  isEnsemble,
  isPotts,
  requireSystem,
  type System,
  warningsOn,
} from "../models/system.ts";
import { binderRatio, specificHeat, susceptibility } from "../stats/responses.ts";
import { eachPottsState, eachSpinState, type Visitor } from "./enumerate.ts";
import { exactQuantum, exactRobust } from "./replicated.ts";
import type { ExactResult, ExactValues } from "./types.ts";

function exactClassical(model: Model | PottsModel, beta: number): ExactValues {
  // Weights are kept relative to the lowest energy so far, and the variance by Welford's update.
  let ground = Infinity, total = 0, energy = 0, spread = 0, m1 = 0, m2 = 0, m4 = 0;
  const visit: Visitor = (value, m) => {
    if (value < ground) {
      const factor = total && Math.exp(-beta * (ground - value));
      [total, spread, m1, m2, m4] = [total, spread, m1, m2, m4].map((sum) => sum * factor);
      ground = value;
    }
    const weight = Math.exp(-beta * (value - ground));
    const deviation = value - energy;
    total += weight;
    energy += deviation * weight / total;
    spread += weight * deviation * (value - energy);
    m1 += weight * m;
    m2 += weight * m * m;
    m4 += weight * m * m * m * m;
  };
  if (isPotts(model)) eachPottsState(model, visit);
  else eachSpinState(model, visit);
  const scale = { beta, spins: model.size };
  return {
    energy,
    magnetization: m1 / total,
    logZ: Math.log(total) - beta * ground,
    groundEnergy: ground,
    specificHeat: specificHeat(spread / total, scale),
    susceptibility: susceptibility(m2 / total - (m1 / total) ** 2, scale),
    binder: binderRatio(m2 / total, m4 / total),
  };
}

function exactValues(system: System, beta: number): ExactValues {
  const base = baseOf(system);
  if (base instanceof TermModel && base.offset !== 0) {
    // A large offset would swallow the digits of every energy, so it is added at the end.
    const { offset, data } = base;
    const bare = new TermModel({ ...data, written: { ...data.written, offset: 0 } });
    const result = exactValues(isEnsemble(system) ? { ...system, base: bare } : bare, beta);
    const copies = isEnsemble(system) && system.kind === "robust" ? system.replicas : 1;
    const { energy, groundEnergy, logZ } = result;
    return {
      ...result,
      energy: energy + offset,
      groundEnergy: groundEnergy + offset,
      logZ: logZ - beta * copies * offset,
    };
  }
  if (!isEnsemble(system)) return exactClassical(system, beta);
  return system.kind === "quantum" ? exactQuantum(system, beta) : exactRobust(system, beta);
}

/**
 * Exact thermal values of a small system, by summing over all its states: up to 30 spins, 22 sites
 * in a robust ensemble, or about 12 in a quantum model.
 *
 * @example
 * ```ts
 * import { exact, regularGraph } from "@rrr/monte-carlo";
 *
 * const { energy, groundEnergy } = exact(regularGraph({ size: 12, degree: 3 }), { beta: 1 });
 * ```
 */
export function exact(system: System, options: { beta: number }): ExactResult {
  const action = "compute exact values";
  const { beta } = is.parseOptions(action, options, { beta: is.nonNegative });
  requireSystem(action, system, beta);
  const values = exactValues(system, beta), warnings = warningsOn(system);
  return displayAs({ ...values, warnings }, () => ({
    caption: `Exact values at β = ${beta}`,
    rows: Object.entries(values).map(([name, value]) => [name, String(round(value, 10))]),
    notes: warnings,
  }));
}
