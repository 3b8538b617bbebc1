import type { Tuning } from "./engine.ts";
import { type Sweep, SweepEngine } from "./sweep_engine.ts";

/** Spins or Potts variables under Wolff's move and the heat-bath, readable or as a kernel. */
export interface Clusters {
  /** The live state. After writing to it, call `restart`. */
  readonly spins: Int8Array;
  restart(key: Uint32Array): void;
  tune(beta: number): void;
  /** Tries to flip one cluster. Returns its size, negated if the fields make it a rejected move. */
  flipCluster(): number;
  /** Runs the heat-bath on the sites from `from` up to `to`. Returns how many spins flipped. */
  redraw(from: number, to: number): number;
  energy(): number;
  spinSum(): number;
}

interface SweepPlan {
  sweeps: readonly Sweep[];
  degree: number;
  /**
   * How many clusters make up a sweep. This must not depend on the state: ending a sweep once N
   * spins have flipped would bias the measurements towards ordered states.
   */
  clustersPerSweep(beta: number): number;
}

/**
 * Runs Wolff's move. If a sweep has n clusters, each counts as N / n attempts, and as that many
 * moves if it is flipped.
 */
export class ClusterEngine extends SweepEngine {
  readonly spins: Int8Array;
  readonly stepsPerSlice: number;
  readonly #clusters: Clusters;
  readonly #plan: SweepPlan;
  #count = 1;

  constructor(clusters: Clusters, plan: SweepPlan) {
    super(clusters.spins.length, { sweeps: plan.sweeps, epoch: 2 ** 21 });
    this.spins = clusters.spins;
    this.stepsPerSlice = Math.ceil(2 ** 20 / (4 + plan.degree));
    this.#clusters = clusters;
    this.#plan = plan;
  }

  restart(key: Uint32Array, tuning: Tuning): void {
    this.#clusters.restart(key);
    this.moves = this.steps = 0;
    this.tune(tuning);
  }

  tune({ beta }: Tuning): void {
    this.#clusters.tune(beta);
    this.#count = this.#plan.clustersPerSweep(beta);
  }

  protected run(sweep: Sweep, from: number, to: number): number {
    if (sweep === "sites") return this.#clusters.redraw(from, to);
    const { size } = this, count = this.#count;
    let moves = 0;
    for (let cluster = Math.ceil(from * count / size); cluster * size < to * count; cluster++) {
      if (this.#clusters.flipCluster() < 0) continue;
      moves += Math.floor((cluster + 1) * size / count) - Math.floor(cluster * size / count);
    }
    return moves;
  }

  energy(): number {
    return this.#clusters.energy();
  }

  spinSum(): number {
    return this.#clusters.spinSum();
  }
}
