import { Random, streamKey } from "../base/random.ts";
import { randomState, type StateSpace } from "../models/state.ts";
import type { Engine, SamplerName, Tuning } from "../samplers/engine.ts";
import type { Kind } from "./kind.ts";

/** The time that a BKL move takes for each rate that it updates, in Metropolis attempts. */
export const BKL_COST = 6;
const PILOT_SWEEPS = 48;

/** The random state from which a pilot run starts. It is the same for every chain and machine. */
export function pilotState(space: StateSpace): Int8Array {
  return randomState(space, new Random(streamKey("pilot")));
}

/** An engine's moves per attempt, after it has run for some sweeps from its present state. */
export function pilotAcceptance(
  engine: Engine,
  tuning: Tuning,
  { sweeps = PILOT_SWEEPS, fewestAttempts = 4096 }: { sweeps?: number; fewestAttempts?: number } =
    {},
): number {
  engine.restart(streamKey("pilot"), tuning);
  const attempts = Math.min(Math.max(sweeps * engine.spins.length, fewestAttempts), 2 ** 26);
  engine.advance(attempts, attempts);
  const settled = engine.moves;
  engine.advance(attempts / 4, attempts);
  return (engine.moves - settled) / (attempts / 4);
}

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
  pilot.spins.set(pilotState(kind));
  const acceptance = pilotAcceptance(pilot, kind.tuning(beta));
  return acceptance * BKL_COST * touched < 1 ? "bkl" : "metropolis";
}
