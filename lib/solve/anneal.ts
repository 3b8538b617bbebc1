import { type Conditions, MarkovChain } from "../chains/markov_chain.ts";
import { quantum, robust } from "../models/ensembles.ts";
import type { Model } from "../models/model.ts";
import { toState } from "../models/state.ts";
import { kindOf, requireSystem, type System } from "../systems/system.ts";
import { geometric, linear, progressOf } from "./schedule.ts";
import { finish, type Found, type Search } from "./search.ts";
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

/** The model, or the ensemble that the schedule is about, at some point of it. */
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

/** Annealing of any kind over any chain: lowers the temperature or Γ, or raises γ, sweep by sweep. */
export function* anneal(
  { model, schedule, sweeps, name, initial, enough, lowest, isOver, timeUsed }: Search,
): Generator<number, Found> {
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
  let sweep = 0, made = 0;
  do {
    chain.tune(conditionsAt(schedule, progressOf(sweep, sweeps)));
    let left = size * replicas;
    while ((left -= chain.advanceSlice(left)) > 0 && !isOver()) yield made;
    for (let replica = 0; replica < replicas; replica++) {
      lowest.offer(
        chain.replicaEnergy(replica),
        chain.spins.subarray(replica * size, (replica + 1) * size),
      );
    }
    if (left === 0) made++;
    sweep = Math.max(sweep + 1, Math.floor(timeUsed() * sweeps));
    yield made;
  } while (sweep < sweeps && lowest.energy > enough && !isOver());
  return finish(model, { spins: lowest.spins, sweeps: made });
}
