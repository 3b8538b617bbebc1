import { fromBase64 } from "../base/bytes.ts";
import { requireTime } from "../base/deadline.ts";
import { InputError } from "../base/errors.ts";
import type { PairLists } from "../models/pair_lists.ts";
import { KERNELS_BASE64 } from "./compiled.ts";
import type { Arrays } from "./layout.ts";

/** What assembly/index.ts exports. */
export interface KernelExports {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  setSize(sites: number, replicas: number): void;
  setArrays(...addresses: number[]): void;
  setSparsePart(...addresses: number[]): void;
  seedAddress(): number;
  createKernel(sampler: number, coupling: number, layout: number, largestCost: number): number;
  createSplitKernel(layout: number): number;
  rebuild(): void;
  tune(scaledBeta: number, coupling: number): void;
  advance(attempts: number, work: number): number;
  moveCount(): number;
  stepCount(): number;
  spinsAddress(): number;
  spinSum(): number;
  energyOf(replica: number): number;
  createAnnealer(id: number): number;
  seedAnnealer(): void;
  rebuildAnnealer(): void;
  sweepAnnealer(scale: number): number;
  createKOpt(isMatrix: boolean): number;
  rebuildKOpt(rounding: number): void;
  advanceKOpt(steps: number, work: number, acceptance: number): number;
  kOptGain(): number;
  createExtremal(isPairwise: boolean, largestCost: number, tau: number): number;
  rebuildExtremal(): void;
  advanceExtremal(flips: number): number;
  createWolff(): number;
  rebuildWolff(): void;
  tuneWolff(beta: number): void;
  flipWolff(): number;
  redrawSpins(from: number, to: number): number;
  wolffEnergy(): number;
  createPottsKernel(sampler: number, hasClasses: boolean, largestCost: number): number;
  energySum(): number;
  createPottsWolff(): number;
  rebuildPottsWolff(): void;
  tunePottsWolff(beta: number): void;
  flipPottsWolff(): number;
  redrawStates(from: number, to: number): number;
  pottsWolffEnergy(): number;
  setParameters(scaledBeta: number, coupling: number): void;
  createLines(layout: number, hasClusters: boolean): number;
  kinksAddress(count: number): number;
  loadKinks(): void;
  storeKinks(): number;
  redrawLines(from: number, to: number): number;
  flipLineClusters(): number;
  kinkCount(): number;
  lineEnergy(): number;
  setReplicaArrays(states: number, scaledBetas: number, unit: number): number;
  setReadings(lanes: number, ...addresses: number[]): void;
  setWave(phases: number, layersPerAxis: number, axes: number): void;
  createReplicas(isMultiSpin: boolean, sweeps: number): void;
  sweepVector(vector: number, sweeps: number): void;
  measureVector(vector: number, isWaveOfOverlap: boolean): void;
  exchangeReplicas(t: number, copy: number): void;
}

/** Rough set-up times per entry, in a model too large for the caches. */
const SECONDS_PER_TERM = 1e-7, SECONDS_PER_PAIR = 2e-8;

let module: WebAssembly.Module | undefined;

/** A module instance that holds a model. */
export interface Instance {
  readonly exports: KernelExports;
  readonly spins: Int8Array;
  /** Writing a key here starts its random stream. */
  readonly seed: Uint32Array;
}

/**
 * Copies a model into a fresh instance of the module. `content.create` then sets up a kernel and
 * returns the address of its spins, of which there are `content.spins`. The views that are returned
 * stay valid as long as the kernel allocates no more.
 */
export function instantiate(
  model: { size: number; replicas: number; arrays: Arrays; sparse?: PairLists },
  content: { spins: number; create: (exports: KernelExports) => number },
): Instance {
  // A kernel cannot be interrupted while it first sums its fields.
  const perEntry = model.arrays.termStart ? SECONDS_PER_TERM : SECONDS_PER_PAIR;
  requireTime(model.replicas * (model.arrays.entries?.length ?? 0) * perEntry);
  if (model.arrays.restartSeconds) requireTime(model.replicas * model.arrays.restartSeconds);
  module ??= new WebAssembly.Module(fromBase64(KERNELS_BASE64));
  const exports = new WebAssembly.Instance(module).exports as unknown as KernelExports;
  const upload = (array?: ArrayBufferView): number => {
    if (!array) return 0;
    const address = exports.allocate(array.byteLength) >>> 0;
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    new Uint8Array(exports.memory.buffer).set(bytes, address);
    return address;
  };
  return withinMemory(() => {
    const { linear, first, entries, weights, termStart, termSites } = model.arrays;
    exports.setSize(model.size, model.replicas);
    exports.setArrays(...[linear, first, entries, weights, termStart, termSites].map(upload));
    const { sparse } = model;
    if (sparse) {
      const lists = [sparse.linear, sparse.first, sparse.entries, sparse.weights];
      exports.setSparsePart(...lists.map(upload));
    }
    const spinsAddress = content.create(exports) >>> 0;
    return {
      exports,
      spins: new Int8Array(exports.memory.buffer, spinsAddress, content.spins),
      seed: new Uint32Array(exports.memory.buffer, exports.seedAddress(), 8),
    };
  });
}

/** Makes a call that allocates. A kernel traps when it can have no more memory. */
export function withinMemory<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    throw new InputError("Cannot run the sampler as it needs more than 4 GB for this model");
  }
}
