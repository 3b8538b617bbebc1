import { Vector, vector } from "../vector";

/**
 * Metropolis sweeps of a pairwise model, for simulated annealing. Each subclass documents how it
 * lays out its spins.
 */
export abstract class Annealer {
  /** JavaScript reads and writes the spins between calls. */
  spins: Vector<i8>;

  constructor(bytes: i32) {
    this.spins = vector<i8>(bytes);
  }

  /** Draws random spins and refills the pool of exponential variates. */
  abstract seed(): void;
  /** Recomputes all that depends on the spins, such as the local fields. */
  abstract rebuild(): void;
  /**
   * Makes one Metropolis sweep over the sites in order, and returns whether any spin flipped.
   *
   * In these kernels the cost of a flip is ΔE / (2 × unit), where `unit` is the energy of a stored
   * weight of 1. `scaledBeta` is 2 × unit × β, so their product is β ΔE. When it is infinite, only
   * flips that lower the energy are accepted.
   */
  abstract sweep(scaledBeta: f64): bool;
}
