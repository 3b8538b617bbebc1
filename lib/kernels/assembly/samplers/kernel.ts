import { countSteps } from "../state";

/** One sampler on one layout. The compiler makes a specialised copy of each pairing. */
export abstract class Kernel {
  /** Derives everything that depends on the spins alone. */
  abstract rebuild(): void;
  /** Derives everything that depends on the temperature. It is called after every `rebuild`. */
  abstract tune(): void;
  /** Simulates `attempts`, or fewer if `work` steps run out. Returns how many it simulated. */
  abstract advance(attempts: f64, work: i32): f64;
}

/** A kernel in which every attempt is one step of work. */
export abstract class AttemptKernel extends Kernel {
  abstract attempt(count: i32): void;

  advance(attempts: f64, work: i32): f64 {
    const count = <i32> min<f64>(attempts, work);
    this.attempt(count);
    countSteps(count);
    return count;
  }
}

/** Below this, a total rate has underflowed: nothing will move in any time that can be counted. */
export const FROZEN: f64 = 1e-290;
