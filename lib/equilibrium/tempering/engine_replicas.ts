import type { Random } from "../../base/random.ts";
import { randomState } from "../../models/state.ts";
import type { Engine, SamplerName } from "../../samplers/engine.ts";
import { overlap, symmetricOverlap } from "../../stats/overlap.ts";
import type { Kind } from "../../systems/kind.ts";
import { type Layers, layersOf, structureFactorOf } from "./layers.ts";
import {
  fillWithRandomBits,
  type Readings,
  type Replicas,
  type ReplicaSetup,
  SWEEPS_PER_ROUND,
} from "./replicas.ts";

/** As the `copy` of `#countDown`: the product of the two copies' spins. */
const PRODUCT = 2;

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
  readonly temperaturesPerVector = 1;
  readonly readings: Readings;
  readonly #kind: Kind;
  readonly #engine: Engine;
  readonly #setup: EngineSetup;
  readonly #layers: Layers;
  readonly #states: Int8Array;
  readonly #key = new Uint32Array(8);
  #random!: Random;

  constructor(kind: Kind, setup: EngineSetup) {
    // The sampler was chosen on the first instances, and a later one may not allow it.
    const sampler = kind.samplers.includes(setup.sampler) ? setup.sampler : "metropolis";
    this.#kind = kind;
    this.#engine = kind.createEngine(sampler, false);
    this.#setup = { ...setup, sampler };
    this.#layers = layersOf(setup);
    const { length } = setup.ladder;
    this.readings = {
      energies: new Float64Array(2 * length),
      magnetizations: new Float64Array(2 * length),
      structureFactors: new Float64Array(length),
      overlaps: new Float64Array(length),
    };
    this.#states = new Int8Array(2 * setup.ladder.length * setup.size);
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

  sweep(t: number): void {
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
      this.readings.energies[2 * t + copy] = engine.energy(0) - offset;
      // Only the kind knows the order of variables that are not spins, and it needs the engine.
      if (this.#kind.values.isSigned) continue;
      this.readings.magnetizations[2 * t + copy] = this.#kind.magnetization(engine);
    }
  }

  measure(t: number): void {
    const { magnetizations, structureFactors, overlaps } = this.readings, layers = this.#layers;
    const kind = this.#kind, { isSigned, count } = kind.values, { size } = this.#setup;
    if (!isSigned) {
      const [a, b] = [0, 1].map((copy) => this.#state(t, copy));
      overlaps[t] = (kind.isSymmetric ? symmetricOverlap : overlap)(a, b, count);
      return;
    }
    const meanOf = (copy: number): number => 1 - 2 * this.#countDown(t, copy, 0) / size;
    const powerOf = (copy: number): number =>
      structureFactorOf(layers, (group) => this.#countDown(t, copy, group));
    for (let copy = 0; copy < 2; copy++) magnetizations[2 * t + copy] = meanOf(copy);
    overlaps[t] = meanOf(PRODUCT);
    structureFactors[t] = layers.isOfOverlap ? powerOf(PRODUCT) : (powerOf(0) + powerOf(1)) / 2;
  }

  stateOf(t: number, copy: number): Int8Array {
    return this.#state(t, copy).slice();
  }

  /** How many spins of a group of sites are −1. */
  #countDown(t: number, copy: number, group: number): number {
    const { start, sites } = this.#layers, { size } = this.#setup, states = this.#states;
    const from = (2 * t + copy % 2) * size, end = start[group + 1];
    let count = 0;
    for (let k = start[group]; k < end; k++) {
      const at = from + sites[k];
      // The sign bit is 1 for a spin of −1, and the XOR of two has it where they differ.
      count += (copy === PRODUCT ? states[at] ^ states[at + size] : states[at]) >>> 31;
    }
    return count;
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
