import type { Random } from "../base/random.ts";

export interface Counters {
  /** Accepted moves. */
  moves: number;
  /** Iterations of the sampler's loop. */
  steps: number;
}

/** What a readable sampler is given besides its landscape. */
export interface Context {
  readonly random: Random;
  readonly counters: Counters;
}

/** Simulates `attempts`, or fewer if `work` steps run out. Returns how many it simulated. */
export type Advance = (attempts: number, work: number) => number;

/** The loop of a sampler in which each attempt is one step. `attempt` returns its moves. */
export function everyAttempt(counters: Counters, attempt: () => number): Advance {
  return (attempts, work) => {
    const count = Math.min(attempts, work);
    for (let step = 0; step < count; step++) counters.moves += attempt();
    counters.steps += count;
    return count;
  };
}

/** The next move of a sampler with a simulated clock, which counts Metropolis attempts. */
export interface Events {
  nextTime(): number;
  /** Makes the move that is due, and schedules what follows. */
  occur(): void;
}

/**
 * The loop of a rejection-free sampler, in which each move is one step. It always stops at a whole
 * time on the simulated clock. Stopping right after a move would bias the states that are measured.
 */
export function onTheClock(counters: Counters, events: Events): Advance {
  let now = 0;
  return (attempts, work) => {
    const start = now;
    let end = start + attempts;
    for (let time = events.nextTime(); time <= end; time = events.nextTime()) {
      events.occur();
      counters.moves++;
      counters.steps++;
      if (--work === 0) end = Math.ceil(time);
    }
    now = end;
    return work > 0 ? attempts : end - start;
  };
}
