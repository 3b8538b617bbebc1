// On a polynomial, the kernel in kernels/assembly/samplers/metropolis.ts runs in its place.
import { type Landscape, wholeOf } from "./landscape.ts";
import { rateOf } from "./rates.ts";
import { type Advance, type Context, everyAttempt } from "./sampler.ts";

/**
 * Metropolis (section 1 of the paper): propose a move uniformly, and accept it with probability
 * p = min(1, exp(−β ΔE)) (eq. 6).
 */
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
