import { Random, streamKey } from "../base/random.ts";
import { randomState } from "../models/state.ts";
import type { SamplerName } from "../samplers/engine.ts";
import type { Kind } from "./kind.ts";

/** The time that a BKL move takes for each rate that it updates, in Metropolis attempts. */
const BKL_COST = 6;
const PILOT_SWEEPS = 48;

/**
 * BKL and Metropolis simulate the same chain, so the choice is one of speed. A short pilot run
 * measures whether Metropolis rejects enough to be slower. `touched` is the number of rates that
 * one move changes.
 */
export function metropolisOrBkl(
  kind: Kind,
  { beta, touched }: { beta: number; touched: number },
): SamplerName {
  if (kind.spinCount === 0) return "metropolis";
  const pilot = kind.createEngine("metropolis", false);
  const key = streamKey("pilot");
  pilot.spins.set(randomState(kind, new Random(key)));
  pilot.restart(key, kind.tuning(beta));
  const attempts = Math.min(Math.max(PILOT_SWEEPS * kind.spinCount, 4096), 2 ** 26);
  pilot.advance(attempts, attempts);
  const settled = pilot.moves;
  pilot.advance(attempts / 4, attempts);
  const acceptance = (pilot.moves - settled) / (attempts / 4);
  return acceptance * BKL_COST * touched < 1 ? "bkl" : "metropolis";
}
