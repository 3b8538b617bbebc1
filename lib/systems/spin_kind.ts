import { hash } from "../base/hash.ts";
import { memoize } from "../base/memoize.ts";
import { stream } from "../base/random.ts";
import type { ExactValues } from "../exact/types.ts";
import { KernelEngine } from "../kernels/kernel_engine.ts";
import { ClauseModel, formulaOf, isBuiltIn } from "../models/clauses.ts";
import type { Ensemble } from "../models/ensembles.ts";
import { hardClauseWarnings } from "../models/formula.ts";
import type { Model } from "../models/model.ts";
import { isPairwise, satisfyingState } from "../models/pair_lists.ts";
import { Perceptron } from "../models/perceptron.ts";
import { TermModel } from "../models/polynomial.ts";
import { partsAt, polynomialFor } from "../models/split.ts";
import { randomSpins, spaceOf } from "../models/state.ts";
import { type Structure, structureOf } from "../models/structure.ts";
import { sitesOf, TermsBuilder } from "../models/terms.ts";
import type { Values } from "../models/values.ts";
import {
  type Engine,
  LOCAL_SAMPLERS,
  type LocalSampler,
  type SamplerName,
  type Tuning,
} from "../samplers/engine.ts";
import { spinLandscape } from "../samplers/landscape.ts";
import { ReadableEngine } from "../samplers/readable_engine.ts";
import { energyFloor } from "../stats/error_floor.ts";
import type { Coupling, ErrorFloors, Kind, Sampled, Use } from "./kind.ts";
import { offsetWarnings, withOffset, withoutOffset } from "./offset.ts";

/** The part of a model that changes sign when all spins do. */
const oddPartOf = memoize((model: Model): (spins: Int8Array) => number => {
  if (!(model instanceof TermModel)) {
    return (spins) => (model.energy(spins) - model.energy(spins.map((spin) => -spin))) / 2;
  }
  const { spinTerms, size } = model;
  const builder = new TermsBuilder("spin");
  spinTerms.weights.forEach((weight, term) => {
    const length = spinTerms.start[term + 1] - spinTerms.start[term];
    if (length % 2 === 1) builder.add(sitesOf(spinTerms, term), weight);
  });
  const odd = new TermModel({ size, vartype: "spin", written: builder.finish() });
  return (spins) => odd.energy(spins);
});

/** A user's model has no data to hash, so its energies in 32 fixed random states stand for it. */
function hashOfEnergies(model: Model): string {
  const random = stream("fingerprint");
  const energies = Array.from({ length: 32 }, () => model.energy(randomSpins(model, random)));
  return hash(model.size, energies);
}

/** The base class of the kinds that are built on a model of ±1 spins. */
export abstract class SpinKind implements Kind {
  abstract readonly name: string;
  abstract readonly coupling: Coupling;
  abstract readonly remedy: Kind["remedy"];
  abstract readonly responses: Kind["responses"];
  abstract retuned(coupling: Coupling): Kind;
  abstract require(action: string, beta: number): void;
  abstract chooseSampler(beta: number, use?: Use): SamplerName;
  abstract tuning(beta: number): Tuning;
  /** The exact values, with this model in place of the base. */
  protected abstract exactOn(base: Model, beta: number): ExactValues & { warnings?: string[] };

  readonly base: Model;
  readonly replicas: number;
  readonly spinCount: number;
  readonly values: Values;
  readonly samplers: readonly SamplerName[] = LOCAL_SAMPLERS;
  /** Which ensemble couples the replicas, if any. */
  readonly #ensembleKind?: Ensemble["kind"];

  constructor(base: Model, ensemble?: Ensemble) {
    this.base = base;
    this.replicas = ensemble?.replicas ?? 1;
    this.spinCount = base.size * this.replicas;
    this.values = spaceOf(base).values;
    this.#ensembleKind = ensemble?.kind;
  }

  get isPortable(): boolean {
    return isBuiltIn(this.base);
  }

  get model(): Model {
    return this.base;
  }

  get #structure(): Structure | undefined {
    return this.base instanceof TermModel ? structureOf(this.base) : undefined;
  }

  get isSymmetric(): boolean {
    return this.#structure?.isEven ?? false;
  }

  get isMagnet(): boolean {
    return isPairwise(this.base) && !!satisfyingState(this.base);
  }

  get freeSites(): readonly number[] {
    return this.#structure?.freeSites ?? [];
  }

  errorFloors(beta: number): ErrorFloors {
    return { energy: energyFloor(beta, 2 * (this.#structure?.largestField ?? 0)) };
  }

  get offset(): number {
    return this.base instanceof TermModel ? this.base.offset : 0;
  }

  fingerprint(): string {
    const { base } = this;
    if (base instanceof TermModel) {
      const { offset, start, sites, weights } = base.data.written;
      return hash(base.size, base.vartype, offset, start, sites, weights);
    }
    if (base instanceof ClauseModel) {
      const { size, clauses, weights } = base.formula;
      return weights ? hash(size, clauses, weights) : hash(size, clauses);
    }
    if (!(base instanceof Perceptron)) return hashOfEnergies(base);
    return hash("perceptron", base.size, base.patterns.bits);
  }

  /** Earlier releases knew a perceptron by its energies, which can miss a changed entry. */
  formerFingerprint(): string | undefined {
    return this.base instanceof Perceptron ? hashOfEnergies(this.base) : undefined;
  }

  createEngine(sampler: LocalSampler, readable: boolean, split: number = 0): Engine {
    const { base, replicas } = this, coupling = this.#ensembleKind;
    const parts = split > 0 ? partsAt(base as TermModel, split) : base.split;
    // In an ensemble, E_s is the coupling between replicas.
    const isSplit = sampler === "rrr" && !coupling;
    const held = readable ? undefined : base instanceof Perceptron ? base : polynomialFor(base);
    if (held) {
      const sparse = isSplit ? parts?.sparse as TermModel : undefined;
      return new KernelEngine(held, { sampler, replicas, coupling, sparse });
    }
    // The other samplers need only the sum of the parts, which a model may track better itself.
    const used = isSplit || !base.track ? parts : undefined;
    return new ReadableEngine(sampler, {
      size: base.size,
      replicas,
      coupling,
      landscape: (spins, tuning) => spinLandscape(base, { spins, tuning, coupling, split: used }),
      energy: (spins) => base.energy(spins),
    });
  }

  energy(state: Engine, _beta: number): number {
    let sum = 0;
    for (let replica = 0; replica < this.replicas; replica++) sum += state.energy(replica);
    return sum / this.replicas;
  }

  magnetization(state: Engine): number {
    return state.spinSum() / Math.max(1, this.spinCount);
  }

  mirrorAcceptance({ spins }: Engine, beta: number): number {
    const { base } = this;
    let odd = 0;
    for (let from = 0; from < spins.length; from += base.size) {
      odd += oddPartOf(base)(spins.subarray(from, from + base.size));
    }
    return Math.min(1, Math.exp(2 * this.tuning(beta).beta * odd));
  }

  warnings(_run: Sampled): string[] {
    return [
      ...hardClauseWarnings(formulaOf(this.base)),
      ...offsetWarnings(this.offset, this.#structure?.largestField ?? 0),
    ];
  }

  exact(beta: number): ExactValues & { warnings: string[] } {
    // `tuning` may throw, so it is called before the long sum.
    const { base, offset } = this, { beta: replicaBeta } = this.tuning(beta);
    const summed = base instanceof TermModel ? withoutOffset(base) : base;
    const { warnings = [], ...values } = this.exactOn(summed, beta);
    return {
      ...withOffset(values, { offset, beta: replicaBeta * this.replicas }),
      warnings: [...hardClauseWarnings(formulaOf(base)), ...warnings],
    };
  }
}
