// Simulated annealing, simulated quantum annealing and the robust ensemble, on any sampler's chain.
import { type Conditions, MarkovChain } from "../chains/markov_chain.ts";
import { quantum, robust } from "../models/ensembles.ts";
import type { Model } from "../models/model.ts";
import { toState } from "../models/state.ts";
import { kindOf, requireSystem, type System } from "../systems/system.ts";
import { finishByDescent } from "./descent.ts";
import { geometric, linear, progressOf } from "./schedule.ts";
import type { Search, SearchResult } from "./search.ts";
import type { Schedule } from "./types.ts";

function conditionsAt(
  { betaRange, fieldRange, gammaRange }: Schedule,
  progress: number,
): Conditions {
  return {
    beta: geometric(betaRange!, progress),
    ...fieldRange && { transverseField: linear(fieldRange, progress) },
    ...gammaRange && { gamma: linear(gammaRange, progress) },
  };
}

/** The system at a point of the schedule: the model, or its quantum or robust ensemble. */
export function systemAt(model: Model, schedule: Schedule, progress: number): System {
  const { beta, transverseField, gamma } = conditionsAt(schedule, progress);
  const replicas = schedule.replicas!;
  const system = transverseField !== undefined
    ? quantum(model, { transverseField, replicas })
    : gamma !== undefined
    ? robust(model, { gamma, replicas })
    : model;
  requireSystem("solve", system, beta);
  return system;
}

/** Anneals one chain. Each sweep lowers the temperature or Γ, or raises γ. */
export function* anneal(
  { model, schedule, sweeps, name, initial, targetEnergy, incumbent, isOver, timeUsed }: Search,
): Generator<number, SearchResult> {
  const system = systemAt(model, schedule, 0);
  const { size } = model;
  const kind = kindOf(system), { replicas } = kind;
  const { sampler = "metropolis", betaRange } = schedule;
  const chain = new MarkovChain(kind, {
    sampler,
    beta: betaRange![0],
    name,
    initial: initial && toState(kind, initial),
  });
  let sweep = 0, sweepsDone = 0;
  do {
    chain.tune(conditionsAt(schedule, progressOf(sweep, sweeps)));
    let attemptsLeft = size * replicas;
    while ((attemptsLeft -= chain.advanceSlice(attemptsLeft)) > 0 && !isOver()) yield sweepsDone;
    for (let replica = 0; replica < replicas; replica++) {
      incumbent.offer(
        chain.replicaEnergy(replica),
        chain.spins.subarray(replica * size, (replica + 1) * size),
      );
    }
    if (attemptsLeft === 0) sweepsDone++;
    // A read that is running out of time skips ahead in the schedule, so that it still ends cold.
    sweep = Math.max(sweep + 1, Math.floor(timeUsed() * sweeps));
    yield sweepsDone;
  } while (sweep < sweeps && incumbent.energy > targetEnergy && !isOver());
  return finishByDescent(model, { spins: incumbent.spins, sweeps: sweepsDone });
}
