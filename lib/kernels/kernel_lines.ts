import type { SpinPolynomial } from "../models/incidence.ts";
import { structureOf } from "../models/structure.ts";
import type { Tuning } from "../samplers/engine.ts";
import type { Lines } from "../samplers/line_engine.ts";
import { LayoutId } from "./assembly/choices.ts";
import { instantiate, type KernelExports, withinMemory } from "./instance.ts";
import { chooseLayout } from "./kernel_engine.ts";
import { LAYOUTS } from "./layout.ts";

/**
 * Runs the kernels in assembly/world_lines. Their memory grows with the number of kinks, which
 * detaches any typed array over it, so those are made anew when needed.
 */
export class KernelLines implements Lines {
  readonly #kernel: KernelExports;
  readonly #model: SpinPolynomial;
  readonly #unit: number;
  #meansAddress = 0;
  #views?: { spins: Int8Array; means: Float64Array };

  constructor(model: SpinPolynomial, { hasClusters }: { hasClusters: boolean }) {
    const { size } = model;
    const layout = hasClusters
      ? LayoutId.RealPairs
      : chooseLayout(structureOf(model), "metropolis", true);
    const arrays = LAYOUTS[layout](model);
    this.#kernel = instantiate({ size, replicas: 1, arrays }, {
      spins: size,
      create: (kernel) => {
        this.#meansAddress = kernel.createLines(layout, hasClusters) >>> 0;
        return kernel.spinsAddress();
      },
    }).exports;
    this.#model = model;
    this.#unit = arrays.unit;
  }

  #view(): { spins: Int8Array; means: Float64Array } {
    if (this.#views?.spins.length) return this.#views;
    const { memory: { buffer }, spinsAddress } = this.#kernel, { size } = this.#model;
    return this.#views = {
      spins: new Int8Array(buffer, spinsAddress() >>> 0, size),
      means: new Float64Array(buffer, this.#meansAddress, size),
    };
  }

  get spins(): Int8Array {
    return this.#view().spins;
  }

  get means(): Float64Array {
    return this.#view().means;
  }

  get kinkCount(): number {
    return this.#kernel.kinkCount();
  }

  get energy(): number {
    return this.#model.spinTerms.offset + this.#unit * this.#kernel.lineEnergy();
  }

  kinks(): Float64Array {
    const address = withinMemory(this.#kernel.storeKinks) >>> 0;
    const count = this.#model.size + this.kinkCount;
    return new Float64Array(this.#kernel.memory.buffer, address, count).slice();
  }

  restart(key: Uint32Array, kinks: Float64Array): void {
    const kernel = this.#kernel;
    withinMemory(() => {
      const address = kernel.kinksAddress(kinks.length) >>> 0;
      new Float64Array(kernel.memory.buffer, address).set(kinks);
      new Uint32Array(kernel.memory.buffer, kernel.seedAddress()).set(key);
      kernel.loadKinks();
    });
  }

  tune({ beta, kinkRate }: Tuning): void {
    // The cap avoids 0 × ∞.
    this.#kernel.setParameters(Math.min(this.#unit * beta, 1e190), kinkRate);
  }

  redraw(from: number, to: number): number {
    return withinMemory(() => this.#kernel.redrawLines(from, to));
  }

  flipClusters(): number {
    return withinMemory(this.#kernel.flipLineClusters);
  }
}
