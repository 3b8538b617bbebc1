// The paper's two ensembles. Sections and equations are those of Baldassi (2017), arXiv:1608.05899.
// samplers/landscape.ts has their readable couplings, and kernels/assembly/ensembles the kernels
// that run in their place on a polynomial.
import { displayAs } from "../base/display.ts";
import { InputError, option } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { MAX_SPINS, type Model, requireModel } from "./model.ts";
import { MAX_WEIGHT } from "./terms.ts";

/** A model in a transverse field, as Suzuki–Trotter slices that are periodic in imaginary time. */
export interface QuantumEnsemble {
  readonly kind: "quantum";
  readonly base: Model;
  readonly replicas: number;
  readonly transverseField: number;
}

/** A model in a transverse field, in continuous imaginary time. */
export interface ContinuousQuantum {
  readonly kind: "continuous";
  readonly base: Model;
  readonly transverseField: number;
}

/** Replicas of a model that attract one another, which favours wide minima. */
export interface RobustEnsemble {
  readonly kind: "robust";
  readonly base: Model;
  readonly replicas: number;
  readonly gamma: number;
}

/** Coupled copies of a model. Spin `replica × size + site` belongs to that replica. */
export type Ensemble = QuantumEnsemble | RobustEnsemble;

/** The RRR kernel has a table of fixed size, with a class for each count of minority replicas. */
const MAX_ROBUST_REPLICAS = 8192;

/** Γ has the same limit as any weight. A larger γ would round away the βΔE that is added to it. */
export const LARGEST_COUPLING = { transverseField: MAX_WEIGHT, gamma: 1e9 };

export const COUPLING_RULES = {
  transverseField: is.atMost(LARGEST_COUPLING.transverseField, is.nonNegative),
  gamma: is.atMost(LARGEST_COUPLING.gamma, is.nonNegative),
};

function finish<T extends Ensemble | ContinuousQuantum>(action: string, system: T): T {
  requireModel(action, system.base);
  const { kind, base, ...parameters } = system;
  if ("replicas" in system && Math.max(1, base.size) * system.replicas > MAX_SPINS) {
    throw new InputError(
      `Cannot ${action} as size × ${option("replicas")} must be at most ${MAX_SPINS}: ` +
        `size is ${base.size}, ${option("replicas")} is ${system.replicas}`,
    );
  }
  const name = "replicas" in system ? `${kind} ensemble` : "quantum model";
  return displayAs(system, () => ({
    caption: `A ${name} of ${base.size} sites`,
    rows: Object.entries(parameters).map(([name, value]) => [name, String(value)]),
  }));
}

/**
 * The quantum model H = E(σᶻ) − Γ Σ σˣ (section 5.2 of the paper, eq. 23). In continuous imaginary
 * time it has no error, and can be sampled if E is made of fields and pairs. Cut into M =
 * `replicas` slices it takes any E, with an error that falls as 1 / M². The slices then have the
 * energy (1/M) Σₖ E(σᵏ) − γ Σᵢₖ σᵢᵏ σᵢᵏ⁺¹, with γ = log coth(βΓ/M) / 2β (eq. 24).
 *
 * @example
 * ```ts
 * import { exact, polynomial, quantum, sample } from "@rrr/monte-carlo";
 *
 * const pair = quantum(polynomial([[[0, 1], 1]]), { transverseField: 1 });
 * console.log((await sample(pair, { beta: 8 })).energy, exact(pair, { beta: 8 }).energy); // -2.236
 * ```
 */
export function quantum(
  base: Model,
  options: { transverseField: number; replicas: number },
): QuantumEnsemble;
export function quantum(
  base: Model,
  options: { transverseField: number; replicas?: undefined },
): ContinuousQuantum;
export function quantum(
  base: Model,
  options: { transverseField: number; replicas?: number },
): QuantumEnsemble | ContinuousQuantum;
export function quantum(base: Model, options: unknown): QuantumEnsemble | ContinuousQuantum {
  const action = "build a quantum ensemble";
  const { transverseField, replicas } = is.parseOptions(action, options, {
    transverseField: COUPLING_RULES.transverseField,
    replicas: is.optional(is.integer(1)),
  });
  if (transverseField === 0) {
    throw new InputError(
      `Cannot ${action} as ${
        option("transverseField")
      } is 0, which locks each spin in imaginary time: ` +
        "use the classical model",
    );
  }
  if (replicas === undefined) return finish(action, { kind: "continuous", base, transverseField });
  if (replicas === 1) {
    throw new InputError(
      `Cannot ${action} as a ring needs at least 2 slices: ${option("replicas")} is 1`,
    );
  }
  return finish(action, { kind: "quantum", base, replicas, transverseField });
}

/**
 * The robust ensemble, with energy Σₐ E(σᵃ) − (1/β) Σᵢ log 2cosh((γ/2) Σₐ σᵢᵃ) (section 5.3 of
 * the paper, eq. 26). The energy that is reported is the mean of E over the replicas (eq. 27).
 *
 * @example
 * ```ts
 * import { exact, robust, sherringtonKirkpatrick } from "@rrr/monte-carlo";
 *
 * const replicated = robust(sherringtonKirkpatrick({ size: 8 }), { gamma: 2, replicas: 5 });
 * console.log(exact(replicated, { beta: 0.4 }).energy);
 * ```
 */
export function robust(base: Model, options: { gamma: number; replicas: number }): RobustEnsemble {
  const action = "build a robust ensemble";
  const parameters = is.parseOptions(action, options, {
    gamma: COUPLING_RULES.gamma,
    replicas: is.integer(1, MAX_ROBUST_REPLICAS),
  });
  return finish(action, { kind: "robust", base, ...parameters });
}

/** The weight of a kink between two slices, exp(−2βγ) = tanh(βΓ/M). */
export function kinkWeight({ transverseField, replicas }: QuantumEnsemble, beta: number): number {
  return Math.tanh(beta * transverseField / replicas);
}

/**
 * The estimator of ⟨σˣ⟩ per spin from the fraction of Trotter bonds that are kinks. It equals the
 * paper's cosh 2βγ − a sinh 2βγ (eq. 25), without the cancellation between those two large terms.
 */
export function transverseEstimator(weightOfKink: number, shareOfKinks: number): number {
  return (1 - shareOfKinks) * weightOfKink + shareOfKinks / weightOfKink;
}

/** log 2cosh x, without overflow. */
export function logTwoCosh(x: number): number {
  return Math.abs(x) + Math.log1p(Math.exp(-2 * Math.abs(x)));
}
