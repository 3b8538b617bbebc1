import type { Landscape } from "./landscape.ts";
import { FROZEN, ratesOf } from "./rates.ts";
import { type Advance, type Context, everyAttempt } from "./sampler.ts";

/**
 * Baldassi's reduced-rejection-rate method: propose a move with probability p / z, taken from E_s
 * alone, and accept it with probability min(1, (z / z′) exp(−β ΔE_d)).
 */
export function rrr(landscape: Landscape, { random, counters }: Context): Advance {
  const { sparse, dense } = landscape;
  const rates = ratesOf(landscape, sparse);
  return everyAttempt(counters, () => {
    const z = rates.total();
    if (z < FROZEN) return 0;
    const move = rates.pick(random);
    const residual = dense ? Math.exp(-dense.action(move)) : 1;
    const reverse = rates.apply(move);
    if (random.uniform() * rates.total() >= z * residual) {
      rates.apply(reverse);
      return 0;
    }
    dense?.moved(move);
    return 1;
  });
}
