import { Random, streamKey } from "../base/random.ts";
import { randomState } from "../models/state.ts";
import type { SamplerName } from "../samplers/engine.ts";
import type { Kind } from "./kind.ts";

/** The time of a BKL move, in Metropolis attempts, per spin that the move touches. */
const BKL_COST = 6;
const PILOT_SWEEPS = 48;

/**
 * BKL and Metropolis are the same chain, so a short pilot run finds whether Metropolis rejects
 * enough to be the slower one. A move changes the rates of `touched` moves.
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
