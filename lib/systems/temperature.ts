import { InputError, option } from "../base/errors.ts";
import * as is from "../base/options.ts";

/** Give either `beta` or `temperature`. */
export interface TemperatureOptions {
  /** The inverse temperature. */
  beta?: number;
  /** T = 1/β, in place of `beta`. */
  temperature?: number;
}

export const TEMPERATURE_RULES = {
  beta: is.optional(is.nonNegative),
  temperature: is.optional(is.positive),
};

/** β, from whichever of the two was given. `action` follows "Cannot". */
export function betaOf(action: string, { beta, temperature }: TemperatureOptions): number {
  const refuse = (cause: string): never => {
    throw new InputError(`Cannot ${action} as ${cause}`);
  };
  const [b, t] = ["beta", "temperature"].map(option);
  if (temperature === undefined) return beta ?? refuse(`${b} is missing: give it or ${t}`);
  if (beta !== undefined) refuse(`it takes either ${b} or ${t}: got both`);
  if (1 / temperature === Infinity) refuse(`${t} is too close to 0: it is ${temperature}`);
  return 1 / temperature;
}
