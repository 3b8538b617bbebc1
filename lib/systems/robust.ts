import { exactRobust } from "../exact/replicated.ts";
import type { ExactValues } from "../exact/types.ts";
import type { RobustEnsemble } from "../models/ensembles.ts";
import type { Model } from "../models/model.ts";
import { type Tuning, tuningAt } from "../samplers/engine.ts";
import type { Coupling, Kind } from "./kind.ts";
import { Replicated } from "./replicated.ts";

/** The robust ensemble: replicas that attract one another. Its energy is the mean of theirs. */
export class Robust extends Replicated<RobustEnsemble> {
  readonly coupling: Coupling = { gamma: this.ensemble.gamma };
  readonly responses: Kind["responses"] = { spins: this.spinCount, hasSpecificHeat: false };

  retuned(coupling: Coupling): Kind {
    return new Robust({ ...this.ensemble, ...coupling });
  }

  tuning(beta: number): Tuning {
    return tuningAt(beta, { gamma: this.ensemble.gamma });
  }

  protected exactOn(base: Model, beta: number): ExactValues {
    return exactRobust({ ...this.ensemble, base }, beta);
  }
}
