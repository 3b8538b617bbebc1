import { stream } from "../base/random.ts";
import { ladderBetween, TemperedChain } from "../equilibrium/tempering/tempered_chain.ts";
import { randomSpins } from "../models/state.ts";
import { kindOf } from "../systems/system.ts";
import { finish, type Found, type Search } from "./search.ts";

/** Parallel tempering. A sweep is one at every temperature. */
export function* temper(
  { model, schedule, sweeps, name, initial, enough, lowest, isOver }: Search,
): Generator<number, Found> {
  const [hot, cold] = schedule.betaRange!, kind = kindOf(model);
  const search = ladderBetween(kind, { hot, cold, name });
  let step = search.next();
  for (; !step.done && !isOver(); step = search.next()) yield 0;
  if (!step.done) {
    return finish(model, {
      spins: initial?.slice() ?? randomSpins(model, stream(name)),
      sweeps: 0,
    });
  }

  const tempered = new TemperedChain(kind, {
    ladder: step.value,
    sampler: schedule.sampler!,
    name,
    initial,
  });
  const made = (): number => Math.floor(tempered.attempts / model.size);
  do {
    tempered.advanceSlice(sweeps * model.size - tempered.attempts);
    for (const chain of tempered.chains) lowest.offer(chain.energy, chain.spins);
    yield made();
  } while (made() < sweeps && lowest.energy > enough && !isOver());
  return finish(model, { spins: lowest.spins, sweeps: made() });
}
