import { Random, streamKey } from "../base/random.ts";
import { KernelEngine } from "../kernels/kernel_engine.ts";
import { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import { randomState } from "../models/state.ts";
import { baseOf, isEnsemble, isPotts, type System } from "../models/system.ts";
import { type Engine, type SamplerName, tuningOf } from "../samplers/engine.ts";
import { PlainEngine } from "../samplers/plain_engine.ts";

/** The kernel where there is one, unless `plain` asks for the readable sampler. */
export function createEngine(system: System, sampler: SamplerName, plain: boolean): Engine {
  const model = baseOf(system);
  if (plain || !(model instanceof TermModel)) return new PlainEngine(system, sampler);
  return new KernelEngine(system, { model, sampler });
}

/** The time of a BKL move, in Metropolis attempts, per spin that the move touches. */
const BKL_COST = 6;
const PILOT_SWEEPS = 48;

/**
 * The sampler that mixes soonest. Ensembles get the heat-bath. Otherwise BKL and Metropolis are the
 * same chain, so a short pilot run finds whether Metropolis rejects enough to be the slower one. It
 * counts moves and not time, so the choice is the same on every machine.
 */
export function chooseSampler(system: System, beta: number): SamplerName {
  if (isEnsemble(system)) return "heat-bath";
  const { size } = system;
  if (size === 0) return "metropolis";
  if (!isPotts(system) && !system.neighbors) return system.split ? "rrr" : "metropolis";
  const touched = isPotts(system)
    ? (system.states - 1) * (1 + 2 * system.couplings.length / size)
    : 1 +
      (system instanceof TermModel ? structureOf(system).degree : [...system.neighbors!(0)].length);

  const pilot = createEngine(system, "metropolis", false);
  const key = streamKey("pilot");
  pilot.spins.set(randomState(system, new Random(key)));
  pilot.restart(key, tuningOf(system, beta));
  const attempts = Math.min(Math.max(PILOT_SWEEPS * size, 4096), 2 ** 26);
  pilot.advance(attempts, attempts);
  const settled = pilot.moves;
  pilot.advance(attempts / 4, attempts);
  const acceptance = (pilot.moves - settled) / (attempts / 4);
  return acceptance * BKL_COST * touched < 1 ? "bkl" : "metropolis";
}
