import { type Landscape, wholeOf } from "./landscape.ts";
import { rateOf } from "./rates.ts";
import { type Advance, type Context, everyAttempt } from "./sampler.ts";

/** Metropolis: propose a move uniformly, and accept it with probability p. */
export function metropolis(landscape: Landscape, { random, counters }: Context): Advance {
  const energy = wholeOf(landscape);
  return everyAttempt(counters, () => {
    const move = random.below(landscape.moveCount);
    if (random.uniform() >= rateOf(energy.action(move))) return 0;
    landscape.apply(move);
    energy.moved(move);
    return 1;
  });
}
