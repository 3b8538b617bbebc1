import { hash } from "../base/hash.ts";
import { Random } from "../base/random.ts";
import { exactClassical } from "../exact/classical.ts";
import { eachPottsState } from "../exact/enumerate.ts";
import type { ExactValues } from "../exact/types.ts";
import { kernelClusters } from "../kernels/kernel_clusters.ts";
import { fitsRateTable, PottsEngine } from "../kernels/potts_engine.ts";
import type { TermModel } from "../models/polynomial.ts";
import {
  baseOf,
  pottsEnergy,
  type PottsModel,
  pottsOrder,
  type PottsTerms,
  pottsTermsOf,
} from "../models/potts.ts";
import { PottsObjective } from "../models/potts_objective.ts";
import { favouredState, type PottsStructure, pottsStructureOf } from "../models/potts_structure.ts";
import { randomState } from "../models/state.ts";
import { pottsValues, type Values } from "../models/values.ts";
import { ClusterEngine } from "../samplers/cluster_engine.ts";
import {
  type Engine,
  LOCAL_SAMPLERS,
  type SamplerName,
  type Tuning,
  tuningAt,
} from "../samplers/engine.ts";
import { pottsLandscape } from "../samplers/potts_landscape.ts";
import { ReadablePottsClusters } from "../samplers/potts_wolff.ts";
import { ReadableEngine } from "../samplers/readable_engine.ts";
import { clusterSweeps } from "../samplers/sweep_engine.ts";
import { energyFloor } from "../stats/error_floor.ts";
import { clusterPilot, type ClusterSetup, clustersPay } from "./cluster_pilot.ts";
import type { Coupling, ErrorFloors, Kind, Relaxation, SearchTraits, Use } from "./kind.ts";
import { offsetWarnings, withOffset, withoutOffset } from "./offset.ts";
import { metropolisOrBkl } from "./pilot.ts";

/** The heat-bath draws spins of ±1. The others know a model only by its moves and their costs. */
const POTTS_SAMPLERS = LOCAL_SAMPLERS.filter((sampler) => sampler !== "heat-bath");
/** Clusters are worthwhile from this mean size on. */
const LEAST_CLUSTER = 4;
/**
 * With more states, even the square lattice has a first-order transition. The clusters of its two
 * phases differ too much in size for one number of them to make a sweep in both.
 */
const MOST_STATES_FOR_CLUSTERS_ALONE = 4;
/** Updating a rate takes about this share of the time that `metropolisOrBkl` assumes for spins. */
const RATE_COST = 1 / 5;

/** Clusters start from an ordered state, for the reason that `clusterStart` gives. */
function clusterSetupOf(terms: PottsTerms): ClusterSetup {
  const { pairs, states, fields } = terms;
  return {
    create: () => kernelClusters(pairs, terms),
    start: (random) =>
      new Int8Array(pairs.size).fill(fields ? favouredState(terms) : random.below(states)),
    redraws: !!fields || states > MOST_STATES_FOR_CLUSTERS_ALONE,
  };
}

const clusteringOf = clusterPilot(clusterSetupOf);

/** A Potts model, whose variables have Q states. */
export class Potts implements Kind {
  readonly name: string;
  readonly replicas = 1;
  readonly coupling: Coupling = {};
  readonly isPortable = true;
  readonly samplers: readonly SamplerName[];
  readonly remedy = "tempering";
  readonly offset: number;
  readonly isSymmetric: boolean;
  readonly isMagnet: boolean;
  readonly freeSites: readonly number[];
  /** The couplings and the labels. Its own methods are those of spins, and do not apply. */
  readonly base: TermModel;
  readonly spinCount: number;
  readonly values: Values;
  readonly responses: Kind["responses"];
  readonly #system: PottsModel;
  readonly #terms: PottsTerms;
  readonly #structure: PottsStructure;

  constructor(system: PottsModel) {
    const terms = this.#terms = pottsTermsOf(system);
    const { isFerromagnet, freeSites } = this.#structure = pottsStructureOf(terms);
    this.#system = system;
    this.name = isFerromagnet ? "a Potts ferromagnet" : "a Potts model that is not a ferromagnet";
    this.samplers = isFerromagnet ? [...POTTS_SAMPLERS, "cluster"] : POTTS_SAMPLERS;
    this.offset = terms.pairs.offset;
    this.isSymmetric = !terms.fields;
    this.isMagnet = isFerromagnet;
    this.freeSites = freeSites;
    this.base = terms.pairs;
    this.spinCount = system.size;
    this.values = pottsValues(system.states);
    this.responses = { spins: system.size, hasSpecificHeat: true };
  }

  retuned(): Kind {
    return this;
  }

  require(): void {}

  fingerprint(): string {
    const system = this.#system, { size, states, fields } = system;
    if (!baseOf(system)) return hash(size, states, system.couplings, fields);
    const { offset, sites, weights } = this.base.spinTerms;
    return hash(size, states, offset, sites, weights, fields);
  }

  chooseSampler(beta: number, { keepsSign, isDriven }: Use = {}): SamplerName {
    const terms = this.#terms, size = this.spinCount, least = LEAST_CLUSTER;
    if (size === 0) return "metropolis";
    // A chain that the caller drives would need a new pilot run at every temperature.
    const mayCluster = this.isMagnet && !keepsSign && !isDriven;
    if (mayCluster && clustersPay(clusteringOf(terms, beta), { least, size })) return "cluster";
    if (!fitsRateTable(terms)) return "metropolis";
    const rates = (terms.states - 1) * (1 + this.#structure.degree);
    return metropolisOrBkl(this, { beta, touched: 1 + RATE_COST * rates });
  }

  start(sampler: SamplerName, random: Random): Int8Array | undefined {
    return sampler === "cluster" ? clusterSetupOf(this.#terms).start(random) : undefined;
  }

  createEngine(sampler: SamplerName, readable: boolean): Engine {
    const terms = this.#terms, size = this.spinCount;
    if (sampler === "cluster") {
      const { create, redraws } = clusterSetupOf(terms);
      return new ClusterEngine(readable ? new ReadablePottsClusters(terms) : create(), {
        sweeps: clusterSweeps(!redraws),
        degree: this.#structure.degree + (redraws ? terms.states : 0),
        clustersPerSweep: (beta) => Math.round(size / clusteringOf(terms, beta).meanSize),
      });
    }
    if (!readable) return new PottsEngine(terms, sampler);
    return new ReadableEngine(sampler, {
      size,
      replicas: 1,
      landscape: (values, tuning) => pottsLandscape(terms, values, tuning),
      energy: (values) => pottsEnergy(terms, values),
    });
  }

  tuning(beta: number): Tuning {
    return tuningAt(beta);
  }

  energy(state: Engine): number {
    return state.energy(0);
  }

  magnetization({ spins }: Pick<Engine, "spins">): number {
    return pottsOrder(spins, this.#terms.states);
  }

  errorFloors(beta: number): ErrorFloors {
    return { energy: energyFloor(beta, this.#structure.largestCost) };
  }

  mirrorAcceptance(): number {
    return Number(this.isSymmetric);
  }

  /** A ferromagnet of three or more states may have a first-order transition. */
  *relaxations(beta: number, key: Uint32Array): Generator<Relaxation> {
    if (!this.isMagnet || this.#terms.states === 2) return;
    const { create, start } = clusterSetupOf(this.#terms), random = new Random(key);
    const clusters = create(), size = this.spinCount;
    for (const phase of ["ordered", "disordered"] as const) {
      clusters.spins.set(phase === "ordered" ? start(random) : randomState(this, random));
      clusters.restart(key);
      clusters.tune(beta);
      yield {
        phase,
        sweep(): number {
          // Unlike a chain's sweep, this one is as thorough in one phase as in the other.
          for (let visited = 0; visited < size;) visited += Math.abs(clusters.flipCluster());
          clusters.redraw(0, size);
          return clusters.energy();
        },
      };
    }
  }

  warnings(): string[] {
    return offsetWarnings(this.offset, this.#structure.largestCost / 2);
  }

  get search(): SearchTraits {
    return new PottsObjective(this.#system);
  }

  exact(beta: number): ExactValues & { warnings: string[] } {
    const terms = { ...this.#terms, pairs: withoutOffset(this.base) };
    const scale = { beta, spins: this.spinCount };
    const values = exactClassical((visit) => eachPottsState(terms, visit), scale);
    return { ...withOffset(values, { offset: this.offset, beta }), warnings: [] };
  }
}
