import type { Random } from "../../base/random.ts";
import type { Model } from "../../models/model.ts";
import { randomState } from "../../models/state.ts";
import { SPINS } from "../../models/values.ts";
import type { Engine } from "../../samplers/engine.ts";
import type { Kind } from "../../systems/kind.ts";
import { kindOf } from "../../systems/system.ts";
import { offsetOf } from "../scan/batches.ts";
import { BOTH, drawKey, type Groups, groupsOf, type Rungs } from "./replicas.ts";
import { type Settings, SWEEPS_PER_ROUND } from "../scan/settings.ts";

/** Any model, on an ordinary sampler. The states take turns in one engine, so the model is held once. */
export class EngineRungs implements Rungs {
  readonly stride = 1;
  readonly slotsPerRow = 1;
  readonly #kind: Kind;
  readonly #engine: Engine;
  readonly #settings: Settings;
  readonly #groups: Groups;
  readonly #offset: number;
  readonly #states: Int8Array;
  readonly #energies = new Float64Array(2);
  readonly #counts = new Int32Array(1);
  readonly #key = new Uint32Array(8);
  #random!: Random;

  constructor(model: Model, settings: Settings) {
    const kind = this.#kind = kindOf(model);
    const sampler = kind.samplers.includes(settings.sampler) ? settings.sampler : "metropolis";
    this.#engine = kind.createEngine(sampler, false);
    this.#settings = { ...settings, sampler };
    this.#groups = groupsOf(settings);
    this.#offset = offsetOf(model);
    this.#states = new Int8Array(2 * settings.ladder.length * model.size);
  }

  #state(rung: number, copy: number): Int8Array {
    const { size } = this.#settings, from = (2 * rung + copy) * size;
    return this.#states.subarray(from, from + size);
  }

  start(random: Random): void {
    const kind = this.#kind, { sampler, size } = this.#settings;
    for (let from = 0; from < this.#states.length; from += size) {
      this.#states.set(kind.start?.(sampler, random) ?? randomState(kind, random), from);
    }
  }

  save(): string {
    return SPINS.encode(this.#states);
  }

  load(text: string): void {
    this.#states.set(SPINS.decode(text, this.#states.length));
  }

  reseed(random: Random): void {
    this.#random = random;
  }

  sweep(rung: number): Float64Array {
    const engine = this.#engine, random = this.#random, { ladder, size } = this.#settings;
    for (let copy = 0; copy < 2; copy++) {
      const state = this.#state(rung, copy);
      engine.spins.set(state);
      engine.restart(drawKey(random, this.#key), this.#kind.tuning(ladder[rung]));
      // A chain that accepts every flip would keep its parity, if all rounds were equally long.
      let attempts = SWEEPS_PER_ROUND * size - (size >> 1) + random.below(size + 1);
      while (attempts > 0) attempts -= engine.advance(attempts, engine.stepsPerSlice);
      state.set(engine.spins);
      this.#energies[copy] = engine.energy(0) - this.#offset;
    }
    return this.#energies;
  }

  count(rung: number, copy: number, group: number): Int32Array {
    const { start, sites } = this.#groups, { size } = this.#settings, states = this.#states;
    const from = (2 * rung + copy % 2) * size, end = start[group + 1];
    let count = 0;
    for (let k = start[group]; k < end; k++) {
      const at = from + sites[k];
      count += (copy === BOTH ? states[at] ^ states[at + size] : states[at]) >>> 31;
    }
    this.#counts[0] = count;
    return this.#counts;
  }

  exchange(rung: number, copy: number): void {
    const hotter = this.#state(rung, copy), colder = this.#state(rung + 1, copy);
    const spare = this.#engine.spins;
    spare.set(hotter);
    hotter.set(colder);
    colder.set(spare);
  }
}
