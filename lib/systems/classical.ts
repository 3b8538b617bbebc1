import type { Random } from "../base/random.ts";
import { exactClassical } from "../exact/classical.ts";
import { eachSpinState } from "../exact/enumerate.ts";
import type { ExactValues } from "../exact/types.ts";
import { kernelClusters } from "../kernels/kernel_clusters.ts";
import { isBuiltIn } from "../models/clauses.ts";
import type { Model } from "../models/model.ts";
import { isPairwise, isUnfrustrated, satisfyingState } from "../models/pair_lists.ts";
import { Perceptron } from "../models/perceptron.ts";
import { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import { ClusterEngine } from "../samplers/cluster_engine.ts";
import {
  type Engine,
  LOCAL_SAMPLERS,
  type SamplerName,
  SAMPLERS,
  type Tuning,
  tuningAt,
} from "../samplers/engine.ts";
import { clusterSweeps } from "../samplers/sweep_engine.ts";
import { ReadableClusters } from "../samplers/wolff.ts";
import { clusteringOf, clustersPay, clusterStart } from "./cluster_pilot.ts";
import type { Coupling, Kind, Use } from "./kind.ts";
import { metropolisOrBkl } from "./pilot.ts";
import { SpinKind } from "./spin_kind.ts";
import { worthwhileSplit } from "./split_pilot.ts";

/**
 * Clusters are worthwhile from this mean size on. A dense model's single flips use SIMD, so they
 * are harder to beat.
 */
const LEAST_CLUSTER = { sparse: 4, dense: 32 };

function areClustersWorthwhile(model: Model, beta: number): boolean {
  // In a frustrated model, clusters percolate long before the spins are correlated.
  if (!isPairwise(model) || structureOf(model).order < 2 || !satisfyingState(model)) return false;
  const least = LEAST_CLUSTER[structureOf(model).dense ? "dense" : "sparse"];
  return clustersPay(clusteringOf(model, beta), { least, size: model.size });
}

/** A classical model of spins, without replicas. */
export class Classical extends SpinKind {
  readonly name: string = isPairwise(this.base)
    ? "a classical model"
    : this.base instanceof Perceptron
    ? "a perceptron"
    : isBuiltIn(this.base)
    ? "a model with terms of higher order than fields and pairs"
    : "a model that is not a polynomial of fields and pairs";
  override readonly samplers: readonly SamplerName[] = isPairwise(this.base)
    ? SAMPLERS
    : LOCAL_SAMPLERS;
  readonly coupling: Coupling = {};
  readonly remedy = "tempering";
  readonly responses: Kind["responses"] = { spins: this.spinCount, hasSpecificHeat: true };

  readonly chooseSplit?: Kind["chooseSplit"] = isPairwise(this.base)
    ? (beta) => worthwhileSplit(this.base as TermModel, beta)
    : undefined;

  retuned(): Kind {
    return this;
  }

  require(): void {}

  chooseSampler(beta: number, { keepsSign, isDriven }: Use = {}): SamplerName {
    const { base } = this;
    if (base.size === 0) return "metropolis";
    // A chain that the caller drives would need a new pilot run at every temperature.
    if (!keepsSign && !isDriven && areClustersWorthwhile(base, beta)) return "cluster";
    if (this.chooseSplit?.(beta)) return "rrr";
    if (!base.neighbors) return base.split ? "rrr" : "metropolis";
    const degree = base instanceof TermModel
      ? structureOf(base).degree
      : [...base.neighbors(0)].length;
    return metropolisOrBkl(this, { beta, touched: 1 + degree });
  }

  start(sampler: SamplerName, random: Random): Int8Array | undefined {
    return sampler === "cluster" ? clusterStart(this.base as TermModel, random) : undefined;
  }

  override createEngine(sampler: SamplerName, readable: boolean, split?: number): Engine {
    if (sampler !== "cluster") return super.createEngine(sampler, readable, split);
    const model = this.base as TermModel;
    return new ClusterEngine(readable ? new ReadableClusters(model) : kernelClusters(model), {
      sweeps: clusterSweeps(isUnfrustrated(model)),
      degree: structureOf(model).degree,
      clustersPerSweep: (beta) => Math.round(model.size / clusteringOf(model, beta).meanSize),
    });
  }

  tuning(beta: number): Tuning {
    return tuningAt(beta);
  }

  protected exactOn(base: Model, beta: number): ExactValues {
    return exactClassical((visit) => eachSpinState(base, visit), { beta, spins: base.size });
  }
}
