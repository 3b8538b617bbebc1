/**
 * Monte Carlo for spin models at low temperature. Build a model with {@linkcode polynomial} or
 * {@linkcode readModel}, then {@linkcode sample} it, {@linkcode solve} it, or compute it
 * {@linkcode exact}ly.
 *
 * @example
 * ```ts
 * import { exact, regularGraph, sample } from "@rrr/monte-carlo";
 *
 * const model = regularGraph({ size: 16, degree: 3 });
 * const { energy } = await sample(model, { beta: 1, sampler: "rrr" });
 * console.log(energy.mean, "±", energy.error, "against", exact(model, { beta: 1 }).energy);
 * ```
 *
 * @module
 */
export { InputError } from "./lib/base/errors.ts";

export type { Model, Tracker } from "./lib/models/model.ts";
export {
  type Label,
  type Objective,
  type Polynomial,
  polynomial,
  type PolynomialOptions,
  type Storable,
} from "./lib/models/polynomial.ts";
export type { Vartype } from "./lib/models/terms.ts";
export type { Couplings, DisorderOptions } from "./lib/models/couplings.ts";
export type { Geometry, LatticeShape } from "./lib/models/geometry.ts";
export { lattice, type LatticeOptions } from "./lib/models/lattice.ts";
export { pSpin, randomSat, regularGraph, sherringtonKirkpatrick } from "./lib/models/generators.ts";
export { perceptron } from "./lib/models/perceptron.ts";
export { potts, type PottsModel, type PottsOptions } from "./lib/models/potts.ts";
export {
  type ContinuousQuantum,
  quantum,
  type QuantumEnsemble,
  robust,
  type RobustEnsemble,
} from "./lib/models/ensembles.ts";
export type { ResultConditions } from "./lib/models/conditions.ts";
export type { Split } from "./lib/models/split.ts";
export type { GivenState } from "./lib/models/state.ts";
export type { System } from "./lib/systems/system.ts";
export { checkModel } from "./lib/models/check_model.ts";

export type { FormatName } from "./lib/formats/format.ts";
export { parseModel, readModel, type ReadOptions } from "./lib/formats/read.ts";
export { writeModel } from "./lib/formats/write.ts";

export { exact } from "./lib/systems/exact.ts";
export type { TemperatureOptions } from "./lib/systems/temperature.ts";
export type { ExactResult } from "./lib/exact/types.ts";
export { sample } from "./lib/equilibrium/sample.ts";
export type {
  Sample,
  SampleOptions,
  SampleResult,
  TracePoint,
} from "./lib/equilibrium/sample/types.ts";
export type { Average, Estimate } from "./lib/stats/estimate.ts";
export { scan } from "./lib/equilibrium/scan.ts";
export type {
  ScalingQuantity,
  ScanOptions,
  ScanPoint,
  ScanResult,
} from "./lib/equilibrium/scan/types.ts";
export {
  type Crossing,
  type Crossings,
  crossings,
  type ScanCurves,
} from "./lib/equilibrium/crossings.ts";
export { solve } from "./lib/solve/solve.ts";
export type { Method, Schedule, Solution, SolveOptions, SolveResult } from "./lib/solve/types.ts";

export { type Chain, type ChainOptions, createChain, restoreChain } from "./lib/chains/chain.ts";
export { relax, type RelaxOptions, type RelaxRow } from "./lib/chains/relax.ts";
export type { Conditions } from "./lib/chains/markov_chain.ts";
export type { SamplerName } from "./lib/samplers/engine.ts";
