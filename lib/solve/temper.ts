import { stream } from "../base/random.ts";
import { findLadder, Tempering } from "../equilibrium/tempering/tempered_chain.ts";
import { randomSpins } from "../models/state.ts";
import { finish, type Found, type Search } from "./search.ts";

/** Parallel tempering. A sweep is one of every rung. */
export function* temper(
  { model, schedule, sweeps, name, initial, enough, lowest, isOver }: Search,
): Generator<number, Found> {
  const [hot, cold] = schedule.betaRange!;
  const search = findLadder(model, { hot, cold, name });
  let step = search.next();
  for (; !step.done && !isOver(); step = search.next()) yield 0;
  if (!step.done) {
    return finish(model, {
      spins: initial?.slice() ?? randomSpins(model, stream(name)),
      sweeps: 0,
    });
  }

  const ladder = new Tempering(model, {
    betas: step.value,
    sampler: schedule.sampler!,
    name,
    initial,
  });
  const made = (): number => Math.floor(ladder.attempts / model.size);
  do {
    ladder.advanceSlice(sweeps * model.size - ladder.attempts);
    for (const chain of ladder.chains) lowest.offer(chain.energy, chain.spins);
    yield made();
  } while (made() < sweeps && lowest.energy > enough && !isOver());
  return finish(model, { spins: lowest.spins, sweeps: made() });
}
