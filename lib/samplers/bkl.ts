import { type Landscape, wholeOf } from "./landscape.ts";
import { FROZEN, ratesOf } from "./rates.ts";
import { type Advance, type Context, onTheClock } from "./sampler.ts";

/**
 * Bortz, Kalos and Lebowitz: skip the attempts that Metropolis would reject, then make a move with
 * probability p / z.
 */
export function bkl(landscape: Landscape, { random, counters }: Context): Advance {
  const rates = ratesOf(landscape, wholeOf(landscape));
  const skip = (): number => {
    const z = rates.total();
    if (z < FROZEN) return Infinity;
    return 1 + Math.floor(random.exponential() / -Math.log1p(-z / landscape.moveCount));
  };
  let next = skip();
  return onTheClock(counters, {
    nextTime: () => next,
    occur(): void {
      rates.apply(rates.pick(random));
      next += skip();
    },
  });
}
