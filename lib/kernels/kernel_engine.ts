import type { Ensemble } from "../models/ensembles.ts";
import { pairLists } from "../models/pair_lists.ts";
import { Perceptron } from "../models/perceptron.ts";
import type { TermModel } from "../models/polynomial.ts";
import { type Structure, structureOf } from "../models/structure.ts";
import type { Engine, LocalSampler, Tuning } from "../samplers/engine.ts";
import { CouplingId, LayoutId, SamplerId } from "./assembly/choices.ts";
import { type Instance, instantiate, type KernelExports } from "./instance.ts";
import { type Arrays, LAYOUTS, sameParityUnit } from "./layout.ts";

interface SamplerKernel {
  id: SamplerId;
  /**
   * Whether `sparseInteger` in assembly/index.ts has a kernel for it. Otherwise a sparse model is
   * always held with real weights.
   */
  hasSparseInteger?: boolean;
}

export const KERNELS: Record<LocalSampler, SamplerKernel> = {
  metropolis: { id: SamplerId.Metropolis, hasSparseInteger: true },
  bkl: { id: SamplerId.Bkl, hasSparseInteger: true },
  wtm: { id: SamplerId.Wtm, hasSparseInteger: true },
  rrr: { id: SamplerId.Rrr, hasSparseInteger: true },
  "heat-bath": { id: SamplerId.HeatBath },
};

const COUPLING_IDS = { quantum: CouplingId.Trotter, robust: CouplingId.Robust };

const LARGEST_I8 = 127;
const LARGEST_I16 = 32767;
/** With more ΔE classes than this, summing over them takes longer than an exponential. */
export const MOST_CLASSES = 31;

type PolynomialLayout = Exclude<LayoutId, LayoutId.Margins>;

/** These samplers need every change of a cost reported to them, which dense layouts cannot do. */
function tracksCosts(sampler: LocalSampler, replicated: boolean): boolean {
  return sampler === "bkl" || sampler === "wtm" || sampler === "rrr" && !replicated;
}

/** The fastest layout that this sampler can use on a model of this structure. */
export function chooseLayout(
  structure: Structure,
  sampler: LocalSampler,
  replicated: boolean,
): PolynomialLayout {
  const { order, dense, unit, largestCoupling, largestField, signsOnly } = structure;
  const fits = (value: number, limit: number): boolean => Math.round(value / unit) <= limit;
  if (dense && !tracksCosts(sampler, replicated)) {
    if (signsOnly && sampler !== "metropolis") return LayoutId.SignMatrix;
    const isInteger = fits(largestCoupling, LARGEST_I8) && fits(largestField, LARGEST_I16);
    return isInteger ? LayoutId.IntegerMatrix : LayoutId.RealMatrix;
  }
  const hasClasses = sampler === "bkl" || sampler === "rrr";
  const limit = hasClasses ? 2 * MOST_CLASSES : LARGEST_I8;
  const isInteger = !replicated && KERNELS[sampler].hasSparseInteger &&
    Math.round(largestField / sameParityUnit(structure)) <= limit;
  if (order > 2) return isInteger ? LayoutId.IntegerTerms : LayoutId.RealTerms;
  const hasUnitCouplings = Math.round(largestCoupling / sameParityUnit(structure)) === 1;
  if (isInteger && hasClasses && hasUnitCouplings) return LayoutId.SortedSites;
  return isInteger ? LayoutId.IntegerPairs : LayoutId.RealPairs;
}

/** The same for RRR with a split. It keeps no rates of the whole model, and needs none reported. */
export function chooseSplitLayout(structure: Structure): PolynomialLayout {
  return structure.dense ? chooseLayout(structure, "metropolis", false) : LayoutId.RealPairs;
}

interface KernelOptions {
  sampler: LocalSampler;
  replicas: number;
  coupling?: Ensemble["kind"];
  /** For RRR without replicas: the part of a pairwise model that proposes. */
  sparse?: TermModel;
}

/** How a kernel holds a model. */
interface Holding {
  layout: LayoutId;
  arrays: Arrays;
  offset: number;
  /** As in `Structure`. The work of a flip is like that of visiting `degree` neighbours. */
  largestField: number;
  degree: number;
}

/** In the time of one neighbour, about so many margins are updated, or patterns counted. */
const MARGINS_PER_NEIGHBOR = 8, PATTERNS_PER_NEIGHBOR = 64;

function holdingOf(
  model: TermModel | Perceptron,
  { sampler, coupling, sparse }: KernelOptions,
): Holding {
  const replicated = coupling !== undefined;
  if (model instanceof Perceptron) {
    const layout = LayoutId.Margins, { size, count } = model.patterns;
    // A flip updates every margin, and for these samplers every cost too.
    const degree = count / MARGINS_PER_NEIGHBOR +
      (tracksCosts(sampler, replicated) ? size * (1 + count / PATTERNS_PER_NEIGHBOR) : 0);
    return { layout, arrays: LAYOUTS[layout](model), offset: 0, largestField: count / 2, degree };
  }
  const structure = structureOf(model);
  const layout = sparse
    ? chooseSplitLayout(structure)
    : chooseLayout(structure, sampler, replicated);
  return { ...structure, layout, arrays: LAYOUTS[layout](model), offset: model.spinTerms.offset };
}

/** Runs a sampler's WebAssembly kernel, on a polynomial, a perceptron or an ensemble of one. */
export class KernelEngine implements Engine {
  readonly spins: Int8Array;
  readonly stepsPerSlice: number;
  readonly stepsPerEpoch: number;
  readonly #kernel: KernelExports;
  readonly #seed: Instance["seed"];
  readonly #coupling: CouplingId;
  readonly #unit: number;
  readonly #offset: number;

  constructor(
    model: TermModel | Perceptron,
    options: KernelOptions,
  ) {
    const { sampler, replicas } = options;
    const coupling = options.coupling ? COUPLING_IDS[options.coupling] : CouplingId.None;
    const { layout, arrays, offset, largestField, degree } = holdingOf(model, options);
    const sparse = options.sparse &&
      pairLists(options.sparse, (weight) => weight / arrays.unit, Float64Array);
    const spins = model.size * replicas;
    const instance = instantiate({ size: model.size, replicas, arrays, sparse }, {
      spins,
      create(kernel: KernelExports): number {
        const largestCost = Math.round(largestField / arrays.unit);
        const exists = sparse
          ? kernel.createSplitKernel(layout)
          : kernel.createKernel(KERNELS[sampler].id, coupling, layout, largestCost);
        if (!exists) {
          throw new Error(`assembly/index.ts has no kernel of ${sampler} on ${LayoutId[layout]}`);
        }
        return kernel.spinsAddress();
      },
    });
    this.spins = instance.spins;
    this.#kernel = instance.exports;
    this.#seed = instance.seed;
    this.#coupling = coupling;
    this.#unit = arrays.unit;
    this.#offset = offset;
    this.stepsPerSlice = Math.ceil(2 ** 21 / (16 + degree));
    // A restart visits every term. Metropolis's steps are by far the cheapest, and those of a split
    // do not grow with the degree, so these need longer epochs to hide that cost.
    const sweeps = sampler === "metropolis"
      ? 1024 + 2 * Math.ceil(degree)
      : 128 + (sparse ? Math.ceil(degree / 8) : 0);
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

  tune({ beta, kinkWeight, gamma }: Tuning): void {
    // The kernels' costs are ΔE / 2, in the layout's unit. The cap avoids 0 × ∞.
    const scaledBeta = Math.min(2 * this.#unit * beta, 1e190);
    this.#kernel.tune(scaledBeta, this.#coupling === CouplingId.Trotter ? kinkWeight : gamma);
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
