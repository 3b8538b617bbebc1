import { Vector, vector } from "../vector";

/** Simulated annealing on a model of pairs. kernels/annealer.ts says how each kind holds its spins. */
export abstract class Annealer {
  /** The caller reads and writes them between calls. */
  spins: Vector<i8>;

  constructor(bytes: i32) {
    this.spins = vector<i8>(bytes);
  }

  /** Draws the states and the thresholds. */
  abstract seed(): void;
  /** Derives all else from the spins. */
  abstract rebuild(): void;
  /** One Metropolis sweep, sites in order. At scale ∞, only gains. Returns whether any flipped. */
  abstract sweep(scale: f64): bool;
}
