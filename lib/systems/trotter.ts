import { round } from "../base/display.ts";
import { InputError, option } from "../base/errors.ts";
import { exactQuantum } from "../exact/replicated.ts";
import { type ExactValues, SHOWN_DIGITS } from "../exact/types.ts";
import { kinkWeight, type QuantumEnsemble, transverseEstimator } from "../models/ensembles.ts";
import { type Model, trackerOf } from "../models/model.ts";
import { isPairwise } from "../models/pair_lists.ts";
import { trotterErrorOfSpin } from "../models/trotter.ts";
import { type Engine, type Tuning, tuningAt } from "../samplers/engine.ts";
import type { Coupling, Kind, Sampled } from "./kind.ts";
import { Replicated } from "./replicated.ts";

/** Below this, products of kink weights leave the range of a double. */
const SMALLEST_KINK_WEIGHT = 1e-60;

/** A quantum model in Trotter slices. The energy is the estimator of ⟨H⟩. */
export class Trotter extends Replicated<QuantumEnsemble> {
  readonly coupling: Coupling = { transverseField: this.ensemble.transverseField };
  readonly responses: Kind["responses"] = { spins: this.base.size, hasSpecificHeat: false };

  retuned(coupling: Coupling): Kind {
    return new Trotter({ ...this.ensemble, ...coupling });
  }

  override require(action: string, beta: number): void {
    super.require(action, beta);
    const weight = kinkWeight(this.ensemble, beta);
    if (weight >= SMALLEST_KINK_WEIGHT) return;
    const step = `${option("beta")} × ${option("transverseField")} / ${option("replicas")}`;
    throw new InputError(
      `Cannot ${action} as ${step} must be at least ${SMALLEST_KINK_WEIGHT}: it is ${weight}`,
    );
  }

  tuning(beta: number): Tuning {
    return tuningAt(beta / this.replicas, { kinkWeight: kinkWeight(this.ensemble, beta) });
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

  override warnings(run: Sampled): string[] {
    const { beta, states, precision } = run;
    let error = 0;
    for (const spins of states) {
      const tracker = trackerOf(this.base, spins);
      for (let site = 0; site < spins.length; site++) {
        const cost = tracker.flipCost(site);
        error += trotterErrorOfSpin(this.ensemble, { beta, cost }) / states.length;
      }
    }
    return [...super.warnings(run), ...this.#trotterWarnings(error, precision)];
  }

  #trotterWarnings(error: number, precision: number): string[] {
    const rounding = 1e-12 * this.ensemble.transverseField * this.base.size;
    if (!(Math.abs(error) > precision + rounding)) return [];
    const remedy = isPairwise(this.base)
      ? "Leave out --replicas to remove it, in continuous time."
      : "It falls fourfold each time that --replicas is doubled.";
    return [
      `With ${this.replicas} slices, the Trotter error in the energy is about ${
        round(error, 2)
      }, ` +
      `more than the precision shown. ${remedy}`,
    ];
  }

  protected exactOn(base: Model, beta: number): ExactValues & { warnings: string[] } {
    const { trotterError, ...values } = exactQuantum({ ...this.ensemble, base }, beta);
    const precision = Math.abs(values.energy + this.offset) / 10 ** SHOWN_DIGITS;
    return { ...values, warnings: this.#trotterWarnings(trotterError, precision) };
  }
}
