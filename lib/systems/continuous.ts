import { round } from "../base/display.ts";
import { InputError, option } from "../base/errors.ts";
import { hash } from "../base/hash.ts";
import { diagonalise } from "../exact/diagonalise.ts";
import type { ExactValues } from "../exact/types.ts";
import { KernelLines } from "../kernels/kernel_lines.ts";
import type { ContinuousQuantum } from "../models/ensembles.ts";
import type { Model } from "../models/model.ts";
import { isPairwise, isUnfrustrated, realPairs } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import { type SamplerName, type Tuning, tuningAt } from "../samplers/engine.ts";
import { LineEngine } from "../samplers/line_engine.ts";
import { ReadableLines } from "../samplers/readable_lines.ts";
import { clusterSweeps } from "../samplers/sweep_engine.ts";
import type { Coupling, ErrorFloors, Kind, Use } from "./kind.ts";
import { SpinKind } from "./spin_kind.ts";

/**
 * The limit on βΓN, which bounds the mean number of kinks. At the limit a chain needs about 1 GB.
 */
const MOST_KINKS = 2 ** 24;
/** Up to this degree a model counts as sparse, even if most of its pairs are coupled. */
const FEW_PARTNERS = 8;
/**
 * In mean-field theory, order sets in where Σ|J| times a free spin's susceptibility is 1. Below
 * this value the lines are nearly independent, and clusters gain nothing.
 */
const WEAK_COUPLING = 0.5;

/** A quantum model in continuous imaginary time. Its spins are the world lines at time 0. */
export class Continuous extends SpinKind {
  readonly name = "a quantum model without slices";
  override readonly samplers: readonly SamplerName[] = ["heat-bath", "cluster"];
  readonly responses: Kind["responses"] = { spins: this.spinCount, hasSpecificHeat: false };
  readonly coupling: Required<Pick<Coupling, "transverseField">>;

  constructor({ base, transverseField }: Omit<ContinuousQuantum, "kind">) {
    super(base);
    this.coupling = { transverseField };
  }

  /** The base, which can be sampled only if it is made of fields and pairs. */
  get #pairwise(): TermModel {
    if (isPairwise(this.base)) return this.base;
    throw new InputError(
      "Cannot sample in continuous time as the model is not one of fields and pairs: " +
        "cut time into slices with --replicas",
    );
  }

  get remedy(): SamplerName {
    return this.#isDense ? "heat-bath" : "cluster";
  }

  get #isDense(): boolean {
    const { dense, degree } = structureOf(this.#pairwise);
    return dense && degree > FEW_PARTNERS;
  }

  retuned(coupling: Coupling): Kind {
    return new Continuous({ base: this.base, ...this.coupling, ...coupling });
  }

  require(action: string, beta: number): void {
    const { transverseField } = this.coupling;
    if (beta * transverseField > 0) return;
    throw new InputError(
      `Cannot ${action} as imaginary time needs β and Γ above 0: ` +
        `β is ${beta}, Γ is ${transverseField}`,
    );
  }

  override fingerprint(): string {
    return hash("continuous", super.fingerprint());
  }

  chooseSampler(beta: number, { keepsSign }: Use = {}): SamplerName {
    const { transverseField } = this.coupling;
    const { weights } = realPairs(this.#pairwise);
    if (this.#isDense || keepsSign) return "heat-bath";
    const coupling = weights.reduce((sum, weight) => sum + Math.abs(weight), 0) / this.spinCount;
    const response = Math.tanh(beta * transverseField) / transverseField;
    return coupling * response >= WEAK_COUPLING ? "cluster" : "heat-bath";
  }

  override createEngine(sampler: SamplerName, readable: boolean): LineEngine {
    const model = this.#pairwise, hasClusters = sampler === "cluster";
    const sweeps = hasClusters ? clusterSweeps(isUnfrustrated(model)) : ["sites"] as const;
    const lines = readable ? new ReadableLines(model) : new KernelLines(model, { hasClusters });
    return new LineEngine(lines, { sweeps, degree: structureOf(model).degree });
  }

  tuning(beta: number): Tuning {
    const kinkRate = beta * this.coupling.transverseField, kinks = kinkRate * this.spinCount;
    if (kinks <= MOST_KINKS) return tuningAt(beta, { kinkRate });
    throw new InputError(
      `Cannot hold the world lines in memory, as βΓN, the most kinks that they may have, ` +
        `must be at most ${MOST_KINKS}: it is ${round(kinks, 3)}, ` +
        `so lower ${option("beta")} or ${option("transverseField")}`,
    );
  }

  override energy({ lines }: LineEngine, beta: number): number {
    return lines.energy - lines.kinkCount / beta;
  }

  transverseMagnetization({ lines }: LineEngine, beta: number): number {
    return lines.kinkCount / (beta * this.coupling.transverseField * this.spinCount) || 0;
  }

  /** Kinks come in pairs, so the estimator of the energy moves in steps of 2 / β. */
  override errorFloors(beta: number): ErrorFloors {
    const pair = this.spinCount && 2 / beta, field = this.coupling.transverseField * this.spinCount;
    const energy = Math.max(pair, super.errorFloors(beta).energy);
    return { energy, transverseMagnetization: pair && pair / field };
  }

  override mirrorAcceptance({ lines: { means } }: LineEngine, beta: number): number {
    const { start, sites, weights } = this.#pairwise.spinTerms;
    let odd = 0;
    for (let term = 0; term < weights.length; term++) {
      if (start[term + 1] - start[term] === 1) odd += weights[term] * means[sites[start[term]]];
    }
    return Math.min(1, Math.exp(2 * beta * odd));
  }

  protected exactOn(base: Model, beta: number): ExactValues {
    return diagonalise(base, { beta, ...this.coupling });
  }
}
