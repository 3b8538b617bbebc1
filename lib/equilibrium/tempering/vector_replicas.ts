import { fromBase64, toBase64 } from "../../base/bytes.ts";
import type { Random } from "../../base/random.ts";
import { instantiate, type KernelExports } from "../../kernels/instance.ts";
import type { Arrays } from "../../kernels/layout.ts";
import { realPairs } from "../../models/pair_lists.ts";
import type { TermModel } from "../../models/polynomial.ts";
import { structureOf } from "../../models/structure.ts";
import { SPINS } from "../../models/values.ts";
import { BITS_PER_VECTOR, MOST_BYTES, type SharedGraph } from "../scan/batches.ts";
import { drawKey, groupsOf, type Rungs } from "./replicas.ts";
import { type Settings, SWEEPS_PER_ROUND } from "../scan/settings.ts";

const LANES = 4;
/** Up to this β × field, single precision gets βΔE right to about 10⁻⁴. */
const LARGEST_ACTION = 1000;

/** Rungs in a kernel of assembly/rungs, with a vector for each site of a row. */
abstract class VectorRungs implements Rungs {
  abstract start(random: Random): void;
  abstract save(): string;
  abstract load(text: string): void;

  readonly stride: number;
  readonly slotsPerRow: number;
  protected readonly states: Int8Array;
  readonly #kernel: KernelExports;
  readonly #seed: Uint32Array;
  readonly #energies: Float64Array;
  readonly #counts: Int32Array;

  constructor(arrays: Arrays, { settings, inBits }: { settings: Settings; inBits: boolean }) {
    const { size, ladder } = settings, { start, sites } = groupsOf(settings);
    this.stride = inBits ? BITS_PER_VECTOR : 1;
    const slots = this.slotsPerRow = inBits ? BITS_PER_VECTOR : LANES;
    const bytes = 16 * size * (inBits ? 2 * ladder.length : Math.ceil(ladder.length / LANES));
    let addresses: number[] = [];
    const model = { size, replicas: 0, arrays: { ...arrays, termStart: start, termSites: sites } };
    const { exports, seed, spins } = instantiate(model, {
      spins: bytes,
      create(kernel): number {
        const [states, scales, energies, counts] = addresses = [
          bytes,
          8 * (ladder.length + LANES),
          16 * slots,
          4 * slots,
        ].map((length) => kernel.allocate(length) >>> 0);
        kernel.setRungArrays(states, scales, energies, counts, arrays.unit);
        kernel.createRungs(inBits);
        return states;
      },
    });
    const { buffer } = exports.memory, [, scales, energies, counts] = addresses;
    new Float64Array(buffer, scales, ladder.length).set(
      ladder.map((beta) => 2 * beta * arrays.unit),
    );
    this.states = spins;
    this.#kernel = exports;
    this.#seed = seed;
    this.#energies = new Float64Array(buffer, energies, 2 * slots);
    this.#counts = new Int32Array(buffer, counts, slots);
  }

  reseed(random: Random): void {
    drawKey(random, this.#seed);
  }

  sweep(row: number): Float64Array {
    this.#kernel.sweepRow(row, SWEEPS_PER_ROUND);
    return this.#energies;
  }

  count(row: number, copy: number, group: number): Int32Array {
    this.#kernel.countRow(row, copy, group);
    return this.#counts;
  }

  exchange(rung: number, copy: number, marks: Int32Array): void {
    this.#counts.set(marks);
    this.#kernel.exchangeRungs(rung, copy);
  }
}

/** 128 instances in the bits of a vector. */
export class BitRungs extends VectorRungs {
  constructor({ signs, ...graph }: SharedGraph, settings: Settings) {
    super({ ...graph, weights: new Uint8Array(signs.buffer) }, { settings, inBits: true });
  }

  start(random: Random): void {
    const { buffer, byteOffset, length } = this.states;
    drawKey(random, new Uint32Array(buffer, byteOffset, length / 4));
  }

  save(): string {
    return toBase64(this.states);
  }

  load(text: string): void {
    this.states.set(fromBase64(text));
  }
}

/** One instance, with four rungs in the lanes of a vector. */
export class LaneRungs extends VectorRungs {
  /** Only the top bit of each is used, and is set where the spin is down. */
  readonly #spins: Int16Array;

  static suits(model: TermModel, { ladder }: Settings): boolean {
    return ladder.at(-1)! * structureOf(model).largestField <= LARGEST_ACTION &&
      4 * (ladder.length + 16) * model.size + 40 * model.spinTerms.weights.length <= MOST_BYTES;
  }

  constructor(model: TermModel, settings: Settings) {
    const unit = structureOf(model).largestField || 1;
    super({ unit, ...realPairs(model) }, { settings, inBits: false });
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
