import { displayAs, round } from "../base/display.ts";
import * as is from "../base/options.ts";
import { type ExactResult, SHOWN_DIGITS } from "../exact/types.ts";
import { conditionsText } from "../models/conditions.ts";
import { conditionsOf } from "./kind.ts";
import { requireSystem, type System } from "./system.ts";
import { betaOf, TEMPERATURE_RULES, type TemperatureOptions } from "./temperature.ts";

/**
 * Exact thermal values of a small system, by summing over all its states: up to 30 spins, 22 sites
 * in a robust ensemble, or about 12 in a quantum model. A quantum model in continuous time is
 * diagonalised.
 *
 * @example
 * ```ts
 * import { exact, regularGraph } from "@rrr/monte-carlo";
 *
 * const { energy, groundEnergy } = exact(regularGraph({ size: 12, degree: 3 }), { beta: 1 });
 * ```
 */
export function exact(system: System, options: TemperatureOptions): ExactResult {
  const action = "compute exact values";
  const beta = betaOf(action, is.parseOptions(action, options, TEMPERATURE_RULES));
  const kind = requireSystem(action, system, beta), conditions = conditionsOf(kind, beta);
  const { warnings, ...values } = kind.exact(beta);
  const overflowed = Object.entries(values).filter(([, value]) => !Number.isFinite(value));
  if (overflowed.length > 0) {
    warnings.push(`β is too large to compute ${overflowed.map(([name]) => name).join(", ")}.`);
  }
  const nameOf = (key: string): string =>
    key === "groundEnergy" && "quantumGroundEnergy" in values
      ? "lowest classical energy (groundEnergy)"
      : key;
  return displayAs({ conditions, ...values, warnings }, () => ({
    caption: `Exact values at ${conditionsText(conditions)}`,
    rows: Object.entries(values).map((
      [name, value],
    ) => [nameOf(name), String(round(value, SHOWN_DIGITS))]),
    notes: warnings,
  }));
}
