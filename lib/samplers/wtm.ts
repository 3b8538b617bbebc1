// On a polynomial, the kernel in kernels/assembly/samplers/wtm.ts runs in its place.
import { IndexedHeap } from "./heap.ts";
import { type Landscape, wholeOf } from "./landscape.ts";
import { rateOf } from "./rates.ts";
import { type Advance, type Context, onTheClock } from "./sampler.ts";

/**
 * Dall and Sibani's waiting-time method, the paper's second rival (sections 1 and 4): every move
 * waits an exponential time of rate p per sweep (eq. 13). Make the earliest, which a heap finds,
 * then draw new times for the moves that it affects.
 */
export function wtm(landscape: Landscape, { random, counters }: Context): Advance {
  const energy = wholeOf(landscape), { moveCount } = landscape;
  const heap = new IndexedHeap(moveCount);
  let now = 0;
  const schedule = (move: number): void => {
    const rate = rateOf(energy.action(move));
    heap.set(move, rate > 0 ? now + moveCount * random.exponential() / rate : Infinity);
  };
  for (let move = 0; move < moveCount; move++) schedule(move);
  return onTheClock(counters, {
    nextTime: () => heap.smallestKey,
    occur(): void {
      const move = heap.itemAt(0);
      now = heap.smallestKey;
      landscape.apply(move);
      energy.moved(move);
      schedule(move);
      energy.forAffected(move, schedule);
    },
  });
}
