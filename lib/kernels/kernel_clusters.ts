import type { SpinPolynomial } from "../models/incidence.ts";
import type { Clusters } from "../samplers/cluster_engine.ts";
import { LayoutId } from "./assembly/choices.ts";
import { type Instance, instantiate, type KernelExports } from "./instance.ts";
import { LAYOUTS } from "./layout.ts";

/** Runs the kernel of Wolff's move, assembly/samplers/wolff.ts. */
export class KernelClusters implements Clusters {
  readonly spins: Int8Array;
  readonly #kernel: KernelExports;
  readonly #seed: Instance["seed"];
  readonly #offset: number;

  constructor(model: SpinPolynomial) {
    const { size } = model, arrays = LAYOUTS[LayoutId.RealPairs](model);
    const { spins, exports, seed } = instantiate({ size, replicas: 1, arrays }, {
      spins: size,
      create: (kernel) => kernel.createWolff(),
    });
    this.spins = spins;
    this.#kernel = exports;
    this.#seed = seed;
    this.#offset = model.spinTerms.offset;
  }

  restart(key: Uint32Array): void {
    this.#seed.set(key);
    this.#kernel.rebuildWolff();
  }

  tune(beta: number): void {
    // β is capped so that it stays finite in products: 0 × ∞ would be NaN.
    this.#kernel.tuneWolff(Math.min(beta, 1e190));
  }

  flipCluster(): number {
    return this.#kernel.flipWolff();
  }

  redraw(from: number, to: number): number {
    return this.#kernel.redrawSpins(from, to);
  }

  energy(): number {
    return this.#offset + this.#kernel.wolffEnergy();
  }

  spinSum(): number {
    return this.#kernel.spinSum();
  }
}
