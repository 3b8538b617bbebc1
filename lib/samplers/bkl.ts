// On a polynomial, the kernel in kernels/assembly/samplers/bkl.ts runs in its place.
import { type Landscape, wholeOf } from "./landscape.ts";
import { FROZEN, ratesOf } from "./rates.ts";
import { type Advance, type Context, onTheClock } from "./sampler.ts";

/**
 * Bortz, Kalos and Lebowitz (section 2 of the paper): skip the attempts that Metropolis would
 * reject, each with probability 1 − z / N, then make a move with probability p / z (eqs. 13 and
 * 14).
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
