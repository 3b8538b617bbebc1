// Replicas that a WebAssembly kernel sweeps many at a time, with one SIMD vector for each site.
import { fromBase64, toBase64 } from "../../base/bytes.ts";
import type { Random } from "../../base/random.ts";
import { instantiate, type KernelExports } from "../../kernels/instance.ts";
import type { Arrays } from "../../kernels/layout.ts";
import { realPairs } from "../../models/pair_lists.ts";
import type { TermModel } from "../../models/polynomial.ts";
import { structureOf } from "../../models/structure.ts";
import { SPINS } from "../../models/values.ts";
import {
  fillWithRandomBits,
  type Replicas,
  type ReplicaSetup,
  siteGroupsOf,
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

  readonly lanesPerTemperature: number;
  readonly lanesPerVector: number;
  protected readonly states: Int8Array;
  readonly #kernel: KernelExports;
  readonly #seed: Uint32Array;
  readonly #energies: Float64Array;
  /** A number for each lane of a vector, on its way into the kernel or out of it. */
  readonly #counts: Int32Array;

  constructor(arrays: Arrays, setup: ReplicaSetup, isMultiSpin: boolean) {
    const { size, ladder } = setup, { start, sites } = siteGroupsOf(setup);
    this.lanesPerTemperature = isMultiSpin ? BITS_PER_VECTOR : 1;
    const lanes = this.lanesPerVector = isMultiSpin ? BITS_PER_VECTOR : FLOATS_PER_VECTOR;
    // Multi-spin coding needs a vector for each copy, and otherwise one holds both.
    const vectorsPerSite = isMultiSpin ? 2 * ladder.length : Math.ceil(ladder.length / lanes);
    // A vector has 16 bytes. `at` will hold the addresses of the kernel's arrays.
    const stateBytes = 16 * size * vectorsPerSite, at = { scales: 0, energies: 0, counts: 0 };
    // The kernel's arrays for terms are free here, so they carry the groups of sites.
    const model = { size, replicas: 0, arrays: { ...arrays, termStart: start, termSites: sites } };
    const { exports, seed, spins } = instantiate(model, {
      spins: stateBytes,
      create(kernel): number {
        const allocate = (bytes: number): number => kernel.allocate(bytes) >>> 0;
        const states = allocate(stateBytes);
        at.scales = allocate(8 * (ladder.length + FLOATS_PER_VECTOR));
        at.energies = allocate(16 * lanes);
        at.counts = allocate(4 * lanes);
        kernel.setReplicaArrays(states, at.scales, at.energies, at.counts, arrays.unit);
        kernel.createReplicas(isMultiSpin);
        return states;
      },
    });
    const { buffer } = exports.memory;
    // A scale turns a spin times its local field, in multiples of `unit`, into βΔE for its flip.
    new Float64Array(buffer, at.scales).set(ladder.map((beta) => 2 * beta * arrays.unit));
    this.states = spins;
    this.#kernel = exports;
    this.#seed = seed;
    this.#energies = new Float64Array(buffer, at.energies, 2 * lanes);
    this.#counts = new Int32Array(buffer, at.counts, lanes);
  }

  reseed(random: Random): void {
    fillWithRandomBits(this.#seed, random);
  }

  sweep(vector: number): Float64Array {
    this.#kernel.sweepVector(vector, SWEEPS_PER_ROUND);
    return this.#energies;
  }

  countDown(vector: number, copy: number, group: number): Int32Array {
    this.#kernel.countDown(vector, copy, group);
    return this.#counts;
  }

  exchange(t: number, copy: number, accepted: Int32Array): void {
    // A batch may have fewer instances than there are lanes.
    if (accepted.length < this.lanesPerTemperature) this.#counts.fill(0);
    this.#counts.set(accepted);
    this.#kernel.exchangeReplicas(t, copy);
  }
}

/** Multi-spin coding: each of the 128 bits of a vector is a spin of another instance. */
export class MultiSpinReplicas extends VectorReplicas {
  constructor({ signs, ...graph }: SharedGraph, setup: ReplicaSetup) {
    super({ ...graph, weights: new Uint8Array(signs.buffer) }, setup, true);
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
      4 * (ladder.length + 16) * model.size + 40 * model.spinTerms.weights.length <= MOST_BYTES;
  }

  constructor(model: TermModel, setup: ReplicaSetup) {
    const unit = structureOf(model).largestField || 1;
    super({ unit, ...realPairs(model) }, setup, false);
    const { buffer, byteOffset, length } = this.states;
    this.#spins = new Int16Array(buffer, byteOffset, length / 2);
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
