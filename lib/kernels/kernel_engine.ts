import type { Ensemble } from "../models/ensembles.ts";
import type { TermModel } from "../models/polynomial.ts";
import { type Structure, structureOf } from "../models/structure.ts";
import type { Engine, LocalSampler, Tuning } from "../samplers/engine.ts";
import { CouplingId, LayoutId, SamplerId } from "./assembly/choices.ts";
import { type Instance, instantiate, type KernelExports } from "./instance.ts";
import { LAYOUTS, levelUnit } from "./layout.ts";

const SAMPLER_IDS: Record<LocalSampler, SamplerId> = {
  metropolis: SamplerId.Metropolis,
  bkl: SamplerId.Bkl,
  wtm: SamplerId.Wtm,
  rrr: SamplerId.Rrr,
  "heat-bath": SamplerId.HeatBath,
};

const COUPLING_IDS = { quantum: CouplingId.Ring, robust: CouplingId.Star };

const LARGEST_I8 = 127;
const LARGEST_I16 = 32767;
/** With more cost levels than this, summing the classes costs more than an exponential. */
const MOST_LEVELS = 31;

/** The fastest representation that this sampler can use on a model of this structure. */
export function chooseLayout(
  structure: Structure,
  sampler: LocalSampler,
  replicated: boolean,
): LayoutId {
  const { order, dense, unit, largestCoupling, largestField, signsOnly } = structure;
  const fits = (value: number, limit: number): boolean => Math.round(value / unit) <= limit;
  // These samplers must hear of every cost that changes, which only the sparse layouts tell.
  const listens = sampler === "bkl" || sampler === "wtm" || sampler === "rrr" && !replicated;
  if (dense && !listens) {
    if (signsOnly && sampler !== "metropolis") return LayoutId.Signs;
    const whole = fits(largestCoupling, LARGEST_I8) && fits(largestField, LARGEST_I16);
    return whole ? LayoutId.WholeMatrix : LayoutId.RealMatrix;
  }
  const hasClasses = sampler === "bkl" || sampler === "rrr";
  const limit = hasClasses ? 2 * MOST_LEVELS : LARGEST_I8;
  const whole = !replicated && sampler !== "heat-bath" &&
    Math.round(largestField / levelUnit(structure)) <= limit;
  if (order > 2) return whole ? LayoutId.WholeTerms : LayoutId.RealTerms;
  const oneRung = Math.round(largestCoupling / levelUnit(structure)) === 1;
  if (whole && hasClasses && oneRung) return LayoutId.Ladder;
  return whole ? LayoutId.WholePairs : LayoutId.RealPairs;
}

/** Runs a sampler's WebAssembly kernel, on a polynomial or an ensemble of one. */
export class KernelEngine implements Engine {
  readonly spins: Int8Array;
  readonly stepsPerSlice: number;
  readonly stepsPerEpoch: number;
  readonly #kernel: KernelExports;
  readonly #seed: Instance["seed"];
  readonly #unit: number;
  readonly #offset: number;

  constructor(
    model: TermModel,
    options: { sampler: LocalSampler; replicas: number; coupling?: Ensemble["kind"] },
  ) {
    const { sampler, replicas } = options;
    const structure = structureOf(model);
    const coupling = options.coupling ? COUPLING_IDS[options.coupling] : CouplingId.None;
    const layout = chooseLayout(structure, sampler, coupling !== CouplingId.None);
    const arrays = LAYOUTS[layout](model);
    const spins = model.size * replicas;
    const instance = instantiate({ size: model.size, replicas, arrays }, {
      spins,
      create(kernel: KernelExports): number {
        const largestCost = Math.round(structure.largestField / arrays.unit);
        kernel.createKernel(SAMPLER_IDS[sampler], coupling, layout, largestCost);
        return kernel.spinsAddress();
      },
    });
    this.spins = instance.spins;
    this.#kernel = instance.exports;
    this.#seed = instance.seed;
    this.#unit = arrays.unit;
    this.#offset = model.spinTerms.offset;
    this.stepsPerSlice = Math.ceil(2 ** 21 / (16 + structure.degree));
    // A restart visits every term, and Metropolis's steps are by far the cheapest.
    const sweeps = sampler === "metropolis" ? 1024 + 2 * Math.ceil(structure.degree) : 128;
    this.stepsPerEpoch = Math.max(2 ** 20, sweeps * spins);
  }

  get moves(): number {
    return this.#kernel.moveCount();
  }

  get steps(): number {
    return this.#kernel.stepCount();
  }

  restart(key: Uint32Array, tuning: Tuning): void {
    this.#seed.set(key);
    this.#kernel.rebuild();
    this.tune(tuning);
  }

  tune({ scale, strength }: Tuning): void {
    // The kernels' costs are half energies, in units. The cap keeps 0 × scale at 0.
    this.#kernel.tune(Math.min(2 * this.#unit * scale, 1e190), strength);
  }

  advance(attempts: number, work: number): number {
    return this.#kernel.advance(attempts, work);
  }

  energy(replica: number): number {
    return this.#offset + this.#unit * this.#kernel.energyOf(replica);
  }

  spinSum(): number {
    return this.#kernel.spinSum();
  }
}
