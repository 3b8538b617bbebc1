import { hash } from "../base/hash.ts";
import { exactClassical } from "../exact/classical.ts";
import { eachPottsState } from "../exact/enumerate.ts";
import type { ExactValues } from "../exact/types.ts";
import { pottsEnergy, type PottsModel, pottsOrder } from "../models/potts.ts";
import { pottsValues, type Values } from "../models/values.ts";
import {
  type Engine,
  LOCAL_SAMPLERS,
  type LocalSampler,
  type SamplerName,
  type Tuning,
  tuningAt,
} from "../samplers/engine.ts";
import { ReadableEngine } from "../samplers/readable_engine.ts";
import { pottsLandscape } from "../samplers/potts_landscape.ts";
import { energyFloor } from "../stats/error_floor.ts";
import type { Coupling, ErrorFloors, Kind } from "./kind.ts";
import { metropolisOrBkl } from "./pilot.ts";

/** The heat-bath draws spins of ±1. The others know a model only through its `Landscape`. */
const POTTS_SAMPLERS = LOCAL_SAMPLERS.filter((sampler) => sampler !== "heat-bath");

/** A Potts model, whose variables have q states. It runs on the readable samplers. */
export class Potts implements Kind {
  readonly name = "a Potts model";
  readonly replicas = 1;
  readonly coupling: Coupling = {};
  readonly isPortable = true;
  readonly samplers: readonly SamplerName[] = POTTS_SAMPLERS;
  readonly remedy = "tempering";
  readonly offset = 0;
  readonly isSymmetric = false;
  readonly isMagnet = false;
  readonly freeSites: readonly number[] = [];
  readonly base: PottsModel;
  readonly spinCount: number;
  readonly values: Values;
  readonly responses: Kind["responses"];

  constructor(base: PottsModel) {
    this.base = base;
    this.spinCount = base.size;
    this.values = pottsValues(base.states);
    this.responses = { spins: base.size, hasSpecificHeat: true };
  }

  retuned(): Kind {
    return this;
  }

  require(): void {}

  fingerprint(): string {
    const { size, states, couplings, fields } = this.base;
    return hash(size, states, couplings, fields);
  }

  chooseSampler(beta: number): SamplerName {
    const { size, states, couplings } = this.base;
    const touched = (states - 1) * (1 + 2 * couplings.length / size);
    return metropolisOrBkl(this, { beta, touched });
  }

  createEngine(sampler: LocalSampler): Engine {
    const { base } = this;
    return new ReadableEngine(sampler, {
      size: base.size,
      replicas: 1,
      landscape: (values, tuning) => pottsLandscape(base, values, tuning),
      energy: (values) => pottsEnergy(base, values),
    });
  }

  tuning(beta: number): Tuning {
    return tuningAt(beta);
  }

  energy(state: Engine): number {
    return state.energy(0);
  }

  magnetization({ spins }: Engine): number {
    return pottsOrder(this.base, spins);
  }

  errorFloors(beta: number): ErrorFloors {
    const terms = [...this.base.couplings, ...this.base.fields];
    const largest = terms.reduce((most, [, , weight]) => Math.max(most, Math.abs(weight)), 0);
    return { energy: energyFloor(beta, 2 * largest) };
  }

  mirrorAcceptance(): number {
    return 0;
  }

  warnings(): string[] {
    return [];
  }

  exact(beta: number): ExactValues & { warnings: string[] } {
    const { base } = this, scale = { beta, spins: base.size };
    return { ...exactClassical((visit) => eachPottsState(base, visit), scale), warnings: [] };
  }
}
