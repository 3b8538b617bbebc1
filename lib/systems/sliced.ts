import { InputError } from "../base/errors.ts";
import { exactQuantum } from "../exact/replicated.ts";
import type { ExactValues } from "../exact/types.ts";
import { kinkWeight, type QuantumEnsemble, transverseEstimator } from "../models/ensembles.ts";
import type { Model } from "../models/model.ts";
import type { Engine, Tuning } from "../samplers/engine.ts";
import type { Coupling, Kind } from "./kind.ts";
import { Replicated } from "./replicated.ts";

/** Below this, products of kink weights leave the range of a double. */
const SMALLEST_KINK_WEIGHT = 1e-60;

/** A quantum model as a ring of Trotter slices. The energy is the estimator of ⟨H⟩. */
export class Sliced extends Replicated<QuantumEnsemble> {
  readonly coupling: Coupling = { transverseField: this.ensemble.transverseField };
  readonly responses: Kind["responses"] = { spins: this.base.size, hasSpecificHeat: false };

  retuned(coupling: Coupling): Kind {
    return new Sliced({ ...this.ensemble, ...coupling });
  }

  override require(action: string, beta: number): void {
    super.require(action, beta);
    const weight = kinkWeight(this.ensemble, beta);
    if (weight >= SMALLEST_KINK_WEIGHT) return;
    throw new InputError(
      `Cannot ${action} as beta × transverseField / replicas must be at least ` +
        `${SMALLEST_KINK_WEIGHT}: it is ${weight}`,
    );
  }

  tuning(beta: number): Tuning {
    return { scale: beta / this.replicas, strength: kinkWeight(this.ensemble, beta) };
  }

  override energy(state: Engine, beta: number): number {
    const field = this.ensemble.transverseField * this.base.size;
    return super.energy(state, beta) - field * this.transverseMagnetization(state, beta);
  }

  transverseMagnetization({ spins }: Engine, beta: number): number {
    const { size } = this.base, count = spins.length;
    if (count === 0) return 0;
    let aligned = 0;
    for (let spin = size; spin < count; spin++) aligned += spins[spin] * spins[spin - size];
    for (let site = 0; site < size; site++) aligned += spins[site] * spins[count - size + site];
    return transverseEstimator(kinkWeight(this.ensemble, beta), (count - aligned) / (2 * count));
  }

  protected exactOn(base: Model, beta: number): ExactValues {
    return exactQuantum({ ...this.ensemble, base }, beta);
  }
}
