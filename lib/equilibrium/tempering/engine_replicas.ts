import type { Random } from "../../base/random.ts";
import { randomState } from "../../models/state.ts";
import type { Engine, SamplerName } from "../../samplers/engine.ts";
import { overlap, symmetricOverlap } from "../../stats/overlap.ts";
import type { Kind } from "../../systems/kind.ts";
import {
  fillWithRandomBits,
  PRODUCT,
  type Replicas,
  type ReplicaSetup,
  type SiteGroups,
  siteGroupsOf,
  SWEEPS_PER_ROUND,
} from "./replicas.ts";

/** What an engine needs to know, besides the kind of system. */
interface EngineSetup extends ReplicaSetup {
  sampler: SamplerName;
  /** The constant part of the energy. */
  offset: number;
}

/**
 * One instance of any model, on an ordinary sampler. The states take turns in one engine, so the
 * model is held once.
 */
export class EngineReplicas implements Replicas {
  readonly lanesPerTemperature = 1;
  readonly lanesPerVector = 1;
  readonly order: Replicas["order"];
  readonly #kind: Kind;
  readonly #engine: Engine;
  readonly #setup: EngineSetup;
  readonly #groups: SiteGroups;
  readonly #states: Int8Array;
  readonly #energies = new Float64Array(2);
  readonly #counts = new Int32Array(1);
  readonly #key = new Uint32Array(8);
  #random!: Random;

  constructor(kind: Kind, setup: EngineSetup) {
    // The sampler was chosen on the first instances, and a later one may not allow it.
    const sampler = kind.samplers.includes(setup.sampler) ? setup.sampler : "metropolis";
    this.#kind = kind;
    this.#engine = kind.createEngine(sampler, false);
    this.#setup = { ...setup, sampler };
    this.#groups = siteGroupsOf(setup);
    this.#states = new Int8Array(2 * setup.ladder.length * setup.size);
    const { isSigned, count } = kind.values,
      between = kind.isSymmetric ? symmetricOverlap : overlap;
    this.order = isSigned ? undefined : {
      magnetizations: new Float64Array(2),
      overlap: (t) => between(this.#state(t, 0), this.#state(t, 1), count),
    };
  }

  #state(t: number, copy: number): Int8Array {
    const { size } = this.#setup, from = (2 * t + copy) * size;
    return this.#states.subarray(from, from + size);
  }

  start(random: Random): void {
    const kind = this.#kind, { sampler, size } = this.#setup;
    for (let from = 0; from < this.#states.length; from += size) {
      this.#states.set(kind.start?.(sampler, random) ?? randomState(kind, random), from);
    }
  }

  save(): string {
    return this.#kind.values.encode(this.#states);
  }

  load(text: string): void {
    this.#states.set(this.#kind.values.decode(text, this.#states.length));
  }

  reseed(random: Random): void {
    this.#random = random;
  }

  sweep(t: number): Float64Array {
    const engine = this.#engine, random = this.#random, { ladder, size, offset } = this.#setup;
    for (let copy = 0; copy < 2; copy++) {
      const state = this.#state(t, copy);
      engine.spins.set(state);
      engine.restart(fillWithRandomBits(this.#key, random), this.#kind.tuning(ladder[t]));
      // The length of a round varies by half a sweep either way. Otherwise a chain that accepts
      // every flip would keep the parity of its number of down spins, and miss half of the states.
      let attempts = SWEEPS_PER_ROUND * size - (size >> 1) + random.below(size + 1);
      while (attempts > 0) attempts -= engine.advance(attempts, engine.stepsPerSlice);
      state.set(engine.spins);
      this.#energies[copy] = engine.energy(0) - offset;
      if (this.order) this.order.magnetizations[copy] = this.#kind.magnetization(engine);
    }
    return this.#energies;
  }

  countDown(t: number, copy: number, group: number): Int32Array {
    const { start, sites } = this.#groups, { size } = this.#setup, states = this.#states;
    const from = (2 * t + copy % 2) * size, end = start[group + 1];
    let count = 0;
    for (let k = start[group]; k < end; k++) {
      const at = from + sites[k];
      // The sign bit is 1 for a spin of −1, and the XOR of two has it where they differ.
      count += (copy === PRODUCT ? states[at] ^ states[at + size] : states[at]) >>> 31;
    }
    this.#counts[0] = count;
    return this.#counts;
  }

  exchange(t: number, copy: number): void {
    const hotter = this.#state(t, copy), colder = this.#state(t + 1, copy);
    // The engine's spins are overwritten before each sweep, so they can serve as scratch space.
    const spare = this.#engine.spins;
    spare.set(hotter);
    hotter.set(colder);
    colder.set(spare);
  }
}
