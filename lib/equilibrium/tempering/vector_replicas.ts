// Replicas that a WebAssembly kernel sweeps many at a time, with one SIMD vector for each site.
import { fromBase64, toBase64 } from "../../base/bytes.ts";
import type { Random } from "../../base/random.ts";
import { instantiate, type KernelExports } from "../../kernels/instance.ts";
import type { Arrays } from "../../kernels/layout.ts";
import { realPairs } from "../../models/pair_lists.ts";
import type { TermModel } from "../../models/polynomial.ts";
import { structureOf } from "../../models/structure.ts";
import { SPINS } from "../../models/values.ts";
import { layersOf } from "./layers.ts";
import {
  fillWithRandomBits,
  type Readings,
  type Replicas,
  type ReplicaSetup,
  SWEEPS_PER_ROUND,
} from "./replicas.ts";

export const BITS_PER_VECTOR = 128;
const FLOATS_PER_VECTOR = 4;
/** The memory that the spins and couplings of one set of replicas may take. */
export const MOST_BYTES: number = 2 ** 31;
/** Up to this β × field, single precision gets βΔE right to about 10⁻⁴. */
const LARGEST_ACTION = 1000;

/** Up to 128 instances that have couplings of ±`unit` on the same graph. */
export interface SharedGraph {
  unit: number;
  /** The neighbours of site i are the `entries` from `first[i]` up to `first[i + 1]`. */
  first: Int32Array;
  entries: Int32Array;
  /** Four words per entry. Bit b of word w is set where instance 4b + w has a positive weight. */
  signs: Uint32Array;
}

abstract class VectorReplicas implements Replicas {
  abstract start(random: Random): void;
  abstract save(): string;
  abstract load(text: string): void;
  abstract stateOf(t: number, copy: number, instance: number): Int8Array;

  readonly temperaturesPerVector: number;
  readonly readings: Readings;
  protected readonly size: number;
  protected readonly states: Int8Array;
  readonly #kernel: KernelExports;
  readonly #seed: Uint32Array;
  readonly #isWaveOfOverlap: boolean;
  /** For each instance, whether it takes part in a swap. */
  readonly #accepted: Int32Array;

  /** With a number of `instances`, the lanes are those. Otherwise they are temperatures. */
  constructor(arrays: Arrays, setup: ReplicaSetup, instances?: number) {
    const { size, ladder } = setup, layers = layersOf(setup), isMultiSpin = instances !== undefined;
    this.temperaturesPerVector = isMultiSpin ? 1 : FLOATS_PER_VECTOR;
    const vectors = Math.ceil(ladder.length / this.temperaturesPerVector);
    const lanes = instances ?? FLOATS_PER_VECTOR, places = vectors * lanes;
    // A vector has 16 bytes. Multi-spin coding needs one for each copy, and otherwise one holds
    // both.
    const stateBytes = 16 * size * vectors * (isMultiSpin ? 2 : 1);
    // The kernel's arrays for terms are free here, so they carry the groups of sites.
    const groups = { termStart: layers.start, termSites: layers.sites };
    // This will hold the addresses of the kernel's arrays.
    const at = { scales: 0, phases: 0, accepted: 0, readings: [0] };
    const model = { size, replicas: 0, arrays: { ...arrays, ...groups } };
    const { exports, seed, spins } = instantiate(model, {
      spins: stateBytes,
      create(kernel): number {
        const allocate = (bytes: number): number => kernel.allocate(bytes) >>> 0;
        const states = allocate(stateBytes);
        at.scales = allocate(8 * (ladder.length + FLOATS_PER_VECTOR));
        at.phases = allocate(layers.phases.byteLength);
        at.readings = [16, 16, 8, 8].map((bytes) => allocate(bytes * places));
        at.accepted = kernel.setReplicaArrays(states, at.scales, arrays.unit);
        kernel.setReadings(lanes, ...at.readings);
        kernel.setWave(at.phases, layers.layersPerAxis, layers.axes);
        kernel.createReplicas(isMultiSpin, SWEEPS_PER_ROUND);
        return states;
      },
    });
    const { buffer } = exports.memory, used = ladder.length * (instances ?? 1);
    // A scale turns a spin times its local field, in multiples of `unit`, into βΔE for its flip.
    new Float64Array(buffer, at.scales).set(ladder.map((beta) => 2 * beta * arrays.unit));
    new Float64Array(buffer, at.phases).set(layers.phases);
    const [energies, magnetizations, structureFactors, overlaps] = at.readings;
    this.readings = {
      energies: new Float64Array(buffer, energies, 2 * used),
      magnetizations: new Float64Array(buffer, magnetizations, 2 * used),
      structureFactors: new Float64Array(buffer, structureFactors, used),
      overlaps: new Float64Array(buffer, overlaps, used),
    };
    this.size = size;
    this.states = spins;
    this.#kernel = exports;
    this.#seed = seed;
    this.#isWaveOfOverlap = layers.isOfOverlap;
    this.#accepted = new Int32Array(buffer, at.accepted, BITS_PER_VECTOR);
  }

  reseed(random: Random): void {
    fillWithRandomBits(this.#seed, random);
  }

  sweep(vector: number): void {
    this.#kernel.sweepVector(vector, SWEEPS_PER_ROUND);
  }

  measure(vector: number): void {
    this.#kernel.measureVector(vector, this.#isWaveOfOverlap);
  }

  exchange(t: number, copy: number, accepted: Int32Array): void {
    // SIMD replicas have one instance, and are only called when it swaps.
    if (this.temperaturesPerVector === 1) this.#accepted.fill(0, accepted.length).set(accepted);
    this.#kernel.exchangeReplicas(t, copy);
  }
}

/** Multi-spin coding: each of the 128 bits of a vector is a spin of another instance. */
export class MultiSpinReplicas extends VectorReplicas {
  constructor({ signs, ...graph }: SharedGraph, setup: ReplicaSetup, instances: number) {
    super({ ...graph, weights: new Uint8Array(signs.buffer) }, setup, instances);
  }

  stateOf(t: number, copy: number, instance: number): Int8Array {
    const { size, states } = this, state = new Int8Array(size);
    // Instance 4b + w is bit b of word w.
    const bit = instance >> 2, from = 16 * size * (2 * t + copy) + 4 * (instance % 4) + (bit >> 3);
    for (let site = 0; site < size; site++) {
      state[site] = 1 - 2 * (states[from + 16 * site] >> bit % 8 & 1);
    }
    return state;
  }

  start(random: Random): void {
    const { buffer, byteOffset, length } = this.states;
    fillWithRandomBits(new Uint32Array(buffer, byteOffset, length / 4), random);
  }

  save(): string {
    return toBase64(this.states);
  }

  load(text: string): void {
    this.states.set(fromBase64(text));
  }
}

/**
 * One instance with any fields and couplings, at four temperatures in the four floats of a vector.
 */
export class SimdReplicas extends VectorReplicas {
  /**
   * A float's place holds a spin of each copy, in 16 bits. Only the top bit of each is used, and is
   * set where the spin is down.
   */
  readonly #spins: Int16Array;

  /** Whether single precision is enough for the model, and it fits in the kernel's memory. */
  static suits(model: TermModel, { ladder }: ReplicaSetup): boolean {
    return ladder.at(-1)! * structureOf(model).largestField <= LARGEST_ACTION &&
      4 * (ladder.length + 28) * model.size + 72 * model.spinTerms.weights.length <= MOST_BYTES;
  }

  constructor(model: TermModel, setup: ReplicaSetup) {
    const unit = structureOf(model).largestField || 1;
    super({ unit, ...realPairs(model) }, setup);
    const { buffer, byteOffset, length } = this.states;
    this.#spins = new Int16Array(buffer, byteOffset, length / 2);
  }

  stateOf(t: number, copy: number): Int8Array {
    const { size } = this, state = new Int8Array(size), perSite = 2 * FLOATS_PER_VECTOR;
    const vector = Math.floor(t / FLOATS_PER_VECTOR), lane = t % FLOATS_PER_VECTOR;
    // The first copy has the upper half of a lane.
    const from = perSite * size * vector + 2 * lane + 1 - copy;
    for (let site = 0; site < size; site++) {
      state[site] = this.#spins[from + perSite * site] >> 15 | 1;
    }
    return state;
  }

  start(random: Random): void {
    for (let k = 0; k < this.#spins.length; k++) this.#spins[k] = random.bits() >>> 31 << 15;
  }

  save(): string {
    return SPINS.encode(
      new Int8Array(this.#spins.length).map((_, k) => this.#spins[k] < 0 ? -1 : 1),
    );
  }

  load(text: string): void {
    SPINS.decode(text, this.#spins.length).forEach((spin, k) => this.#spins[k] = spin & 0x8000);
  }
}
