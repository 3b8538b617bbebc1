import { stream } from "../base/random.ts";
import { ladderBetween, TemperedChain } from "../equilibrium/tempering/tempered_chain.ts";
import { randomSpins } from "../models/state.ts";
import { kindOf } from "../systems/system.ts";
import { finishByDescent } from "./descent.ts";
import type { Search, SearchResult } from "./search.ts";

/** Parallel tempering. One sweep of the method is a sweep at every temperature. */
export function* tempering(
  { model, schedule, sweeps, name, initial, targetEnergy, incumbent, isOver }: Search,
): Generator<number, SearchResult> {
  const [hot, cold] = schedule.betaRange!, kind = kindOf(model);
  const ladderSearch = ladderBetween(kind, { hot, cold, name });
  let step = ladderSearch.next();
  for (; !step.done && !isOver(); step = ladderSearch.next()) yield 0;
  if (!step.done) {
    return finishByDescent(model, {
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
  const sweepsDone = (): number => Math.floor(tempered.attempts / model.size);
  do {
    tempered.advanceSlice(sweeps * model.size - tempered.attempts);
    for (const chain of tempered.chains) incumbent.offer(chain.energy, chain.spins);
    yield sweepsDone();
  } while (sweepsDone() < sweeps && incumbent.energy > targetEnergy && !isOver());
  return finishByDescent(model, { spins: incumbent.spins, sweeps: sweepsDone() });
}
