import { Random } from "../base/random.ts";
import { pottsEnergy } from "../models/potts.ts";
import { baseOf, isEnsemble, isPotts, spinCount, type System } from "../models/system.ts";
import { bkl } from "./bkl.ts";
import type { Engine, SamplerName, Tuning } from "./engine.ts";
import { heatBath } from "./heat_bath.ts";
import { type Landscape, spinLandscape } from "./landscape.ts";
import { metropolis } from "./metropolis.ts";
import { pottsLandscape } from "./potts_landscape.ts";
import { rrr } from "./rrr.ts";
import type { Advance } from "./sampler.ts";
import { wtm } from "./wtm.ts";

const PLAIN_SAMPLERS = { metropolis, bkl, wtm, rrr, "heat-bath": heatBath };

/** Runs a readable sampler, on any system. */
export class PlainEngine implements Engine {
  readonly spins: Int8Array;
  readonly stepsPerSlice = 256;
  readonly stepsPerEpoch: number;
  moves = 0;
  steps = 0;
  advance: Advance = () => 0;
  readonly #system: System;
  readonly #sampler: SamplerName;
  /** The landscape reads this object, so a new temperature leaves its cached sums alone. */
  readonly #tuning = { scale: 0, strength: 0 };
  #start: () => Advance = () => this.advance;

  constructor(system: System, sampler: SamplerName) {
    this.#system = system;
    this.#sampler = sampler;
    this.spins = new Int8Array(spinCount(system));
    this.stepsPerEpoch = Math.max(2 ** 16, 64 * this.spins.length);
  }

  restart(key: Uint32Array, tuning: Tuning): void {
    const base = baseOf(this.#system);
    const context = {
      random: new Random(key),
      counters: this,
      spins: this.spins,
      size: base.size,
      tuning: this.#tuning,
      coupling: isEnsemble(this.#system) ? this.#system.kind : undefined,
    };
    const landscape: Landscape = isPotts(base)
      ? pottsLandscape(base, this.spins, this.#tuning)
      : spinLandscape(base, context);
    this.#start = () => PLAIN_SAMPLERS[this.#sampler](landscape, context);
    this.moves = this.steps = 0;
    this.tune(tuning);
  }

  tune(tuning: Tuning): void {
    Object.assign(this.#tuning, tuning);
    this.advance = this.#start();
  }

  energy(replica: number): number {
    const base = baseOf(this.#system);
    const state = this.spins.subarray(replica * base.size, (replica + 1) * base.size);
    return isPotts(base) ? pottsEnergy(base, state) : base.energy(state);
  }

  spinSum(): number {
    let sum = 0;
    for (const spin of this.spins) sum += spin;
    return sum;
  }
}
