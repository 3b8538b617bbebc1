import { exactClassical } from "../exact/classical.ts";
import { eachSpinState } from "../exact/enumerate.ts";
import type { ExactValues } from "../exact/types.ts";
import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import type { SamplerName, Tuning } from "../samplers/engine.ts";
import type { Coupling, Kind } from "./kind.ts";
import { metropolisOrBkl } from "./pilot.ts";
import { SpinKind } from "./spin_kind.ts";

/** A model of spins, by itself. */
export class Classical extends SpinKind {
  readonly name = "a classical model";
  readonly coupling: Coupling = {};
  readonly remedy = "tempering";
  readonly responses: Kind["responses"] = { spins: this.spinCount, hasSpecificHeat: true };

  retuned(): Kind {
    return this;
  }

  require(): void {}

  chooseSampler(beta: number): SamplerName {
    const { base } = this;
    if (base.size === 0) return "metropolis";
    if (!base.neighbors) return base.split ? "rrr" : "metropolis";
    const degree = base instanceof TermModel
      ? structureOf(base).degree
      : [...base.neighbors(0)].length;
    return metropolisOrBkl(this, { beta, touched: 1 + degree });
  }

  tuning(beta: number): Tuning {
    return { scale: beta, strength: 0 };
  }

  protected exactOn(base: Model, beta: number): ExactValues {
    return exactClassical((visit) => eachSpinState(base, visit), { beta, spins: base.size });
  }
}
