import { Random } from "../base/random.ts";
import type { Ensemble } from "../models/ensembles.ts";
import { bkl } from "./bkl.ts";
import { type Engine, type LocalSampler, type Tuning, tuningAt } from "./engine.ts";
import { heatBath } from "./heat_bath.ts";
import type { Landscape } from "./landscape.ts";
import { metropolis } from "./metropolis.ts";
import { rrr } from "./rrr.ts";
import type { Advance } from "./sampler.ts";
import { wtm } from "./wtm.ts";

const READABLE_SAMPLERS = { metropolis, bkl, wtm, rrr, "heat-bath": heatBath };

/** What a readable sampler needs to know of a system. */
interface SampledSystem {
  size: number;
  replicas: number;
  coupling?: Ensemble["kind"];
  landscape(spins: Int8Array, tuning: Tuning): Landscape;
  /** The energy of one replica. */
  energy(spins: Int8Array): number;
}

/** Runs a readable sampler, on any system. On a polynomial, `KernelEngine` runs in its place. */
export class ReadableEngine implements Engine {
  readonly spins: Int8Array;
  readonly stepsPerSlice = 256;
  readonly stepsPerEpoch: number;
  moves = 0;
  steps = 0;
  advance: Advance = () => 0;
  readonly #system: SampledSystem;
  readonly #sampler: LocalSampler;
  /** The landscape reads this object, so a new temperature leaves its cached sums alone. */
  readonly #tuning = tuningAt(0);
  #start: () => Advance = () => this.advance;

  constructor(sampler: LocalSampler, system: SampledSystem) {
    this.#system = system;
    this.#sampler = sampler;
    this.spins = new Int8Array(system.size * system.replicas);
    this.stepsPerEpoch = Math.max(2 ** 16, 64 * this.spins.length);
  }

  restart(key: Uint32Array, tuning: Tuning): void {
    const { spins } = this, { size, coupling } = this.#system;
    const random = new Random(key);
    const context = { random, counters: this, spins, size, tuning: this.#tuning, coupling };
    const landscape = this.#system.landscape(spins, this.#tuning);
    this.#start = () => READABLE_SAMPLERS[this.#sampler](landscape, context);
    this.moves = this.steps = 0;
    this.tune(tuning);
  }

  tune(tuning: Tuning): void {
    Object.assign(this.#tuning, tuning);
    this.advance = this.#start();
  }

  energy(replica: number): number {
    const { size, energy } = this.#system;
    return energy(this.spins.subarray(replica * size, (replica + 1) * size));
  }

  spinSum(): number {
    let sum = 0;
    for (const spin of this.spins) sum += spin;
    return sum;
  }
}
