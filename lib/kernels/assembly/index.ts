// The module's exports. This is the one place that pairs each sampler with a layout of the model.
import { CouplingId, LayoutId, SamplerId } from "./choices";
import { LazyMatrix } from "./fields/lazy_matrix";
import { Margins } from "./fields/margins";
import { Matrix } from "./fields/matrix";
import { Pairs } from "./fields/pairs";
import { SignMatrix } from "./fields/sign_matrix";
import { PairEnergy } from "./fields/pair_energy";
import { Terms } from "./fields/terms";
import { TrotterCoupling } from "./ensembles/trotter";
import { TrotterHeatBath } from "./ensembles/trotter_heat_bath";
import { TrotterProposals } from "./ensembles/trotter_proposals";
import { RobustCoupling } from "./ensembles/robust";
import { RobustHeatBath } from "./ensembles/robust_heat_bath";
import { RobustProposals } from "./ensembles/robust_proposals";
import { EnsembleView, SingleView } from "./ensembles/views";
import { LocalEnergies } from "./potts/local_energies";
import { MoveCosts } from "./potts/move_costs";
import { Bkl } from "./samplers/bkl";
import { HeatBath } from "./samplers/heat_bath";
import { Kernel } from "./samplers/kernel";
import { Metropolis, SparseMetropolis, Uncoupled } from "./samplers/metropolis";
import { Rrr, SplitRrr } from "./samplers/rrr";
import { Wolff } from "./samplers/wolff";
import { Wtm } from "./samplers/wtm";
import { create, install, the } from "./singleton";
import {
  energies,
  moves,
  replicas,
  resetCounters,
  setParameters,
  size,
  spins,
  steps,
} from "./state";
import { SortedSites } from "./tables/sorted_sites";
import { IntegerRates } from "./tables/integer_rates";
import { CompositionRejection } from "./tables/composition_rejection";
import { SparseProposals } from "./tables/sparse_proposals";

export * from "./annealer/exports";
export * from "./k_opt/exports";
export * from "./extremal";
export * from "./potts/exports";
export * from "./world_lines/exports";
export { seedAddress } from "./random";
export * from "./tempering/exports";
export { setArrays, setParameters, setSize, spinSum } from "./state";
export { setSparsePart } from "./tables/sparse_proposals";
export { allocate } from "./vector";

let kernel: Kernel | null;

/** BKL or RRR on a model without replicas. Both keep the rate of every spin in a table. */
function withRateTable<Fields, T, Table>(sampler: SamplerId, table: Table): Kernel | null {
  install(table);
  if (sampler == SamplerId.Bkl) return new Bkl<SingleView<Fields, T>, Table>();
  if (sampler != SamplerId.Rrr) return null;
  return new Rrr<Fields, T, Table>();
}

/** The kernels for a sparse model with small integer weights and no replicas. */
function sparseInteger<Fields>(sampler: SamplerId, largestCost: i32): Kernel | null {
  create<Fields>();
  if (sampler == SamplerId.Metropolis) return new SparseMetropolis<Fields, i32>();
  if (sampler == SamplerId.Wtm) return new Wtm<SingleView<Fields, i32>, i32>();
  return withRateTable<Fields, i32, IntegerRates>(sampler, new IntegerRates(largestCost));
}

/** BKL or WTM with real costs. */
function rejectionFree<View>(sampler: SamplerId): Kernel {
  create<View>();
  if (sampler == SamplerId.Wtm) return new Wtm<View, f64>();
  install(new CompositionRejection(size * replicas));
  return new Bkl<View, CompositionRejection>();
}

/** The kernels for a sparse model with real weights, or for an ensemble of a sparse model. */
function sparseReal<Fields>(sampler: SamplerId, coupling: CouplingId): Kernel | null {
  if (sampler != SamplerId.Metropolis || coupling != CouplingId.None) {
    return reportingKernel<Fields>(sampler, coupling);
  }
  create<Fields>();
  return new SparseMetropolis<Fields, f64>();
}

/** The kernels for a layout that can report the real costs that a flip changes. */
function reportingKernel<Fields>(sampler: SamplerId, coupling: CouplingId): Kernel | null {
  create<Fields>();
  if (sampler == SamplerId.Bkl || sampler == SamplerId.Wtm) {
    if (coupling == CouplingId.Trotter) {
      return rejectionFree<EnsembleView<Fields, TrotterCoupling>>(sampler);
    }
    if (coupling == CouplingId.Robust) {
      return rejectionFree<EnsembleView<Fields, RobustCoupling>>(sampler);
    }
    return rejectionFree<SingleView<Fields, f64>>(sampler);
  }
  if (sampler == SamplerId.Rrr && coupling == CouplingId.None) {
    return withRateTable<Fields, f64, CompositionRejection>(
      sampler,
      new CompositionRejection(size),
    );
  }
  return withoutRateTable<Fields>(sampler, coupling);
}

/** The samplers that ask the base model for one cost at a time, and keep no table of its rates. */
function withoutRateTable<Fields>(sampler: SamplerId, coupling: CouplingId): Kernel | null {
  const isTrotter = coupling == CouplingId.Trotter;
  if (sampler == SamplerId.HeatBath) {
    if (isTrotter) return new HeatBath<Fields, TrotterHeatBath>();
    return new HeatBath<Fields, RobustHeatBath>();
  }
  if (sampler == SamplerId.Rrr) {
    if (isTrotter) return new SplitRrr<Fields, TrotterProposals>();
    return new SplitRrr<Fields, RobustProposals>();
  }
  if (sampler != SamplerId.Metropolis) return null;
  if (coupling == CouplingId.None) return new Metropolis<Fields, Uncoupled>();
  if (isTrotter) return new Metropolis<Fields, TrotterCoupling>();
  return new Metropolis<Fields, RobustCoupling>();
}

function denseKernel<Fields>(sampler: SamplerId, coupling: CouplingId): Kernel | null {
  create<Fields>();
  return withoutRateTable<Fields>(sampler, coupling);
}

/**
 * Creates this instance's kernel, and returns whether the sampler has one for this layout. Only the
 * sparse integer layouts use `largestCost`.
 */
export function createKernel(
  sampler: SamplerId,
  coupling: CouplingId,
  layout: LayoutId,
  largestCost: i32,
): bool {
  if (layout == LayoutId.SortedSites) {
    kernel = withRateTable<SortedSites, i32, SortedSites>(sampler, new SortedSites(largestCost));
  }
  if (layout == LayoutId.IntegerPairs) kernel = sparseInteger<Pairs<i32>>(sampler, largestCost);
  if (layout == LayoutId.IntegerTerms) kernel = sparseInteger<Terms<i32>>(sampler, largestCost);
  if (layout == LayoutId.RealPairs) kernel = sparseReal<Pairs<f64>>(sampler, coupling);
  if (layout == LayoutId.RealTerms) kernel = sparseReal<Terms<f64>>(sampler, coupling);
  if (layout == LayoutId.IntegerMatrix) kernel = denseKernel<Matrix<i8, i16>>(sampler, coupling);
  if (layout == LayoutId.RealMatrix) kernel = denseKernel<Matrix<f64, f64>>(sampler, coupling);
  if (layout == LayoutId.SignMatrix) kernel = denseKernel<SignMatrix>(sampler, coupling);
  if (layout == LayoutId.Margins) kernel = reportingKernel<Margins>(sampler, coupling);
  return kernel != null;
}

function splitRrr<Fields>(): Kernel {
  create<Fields>();
  return new SplitRrr<Fields, SparseProposals>();
}

/** The same for RRR on a pairwise model whose E_s has been given to `setSparsePart`. */
export function createSplitKernel(layout: LayoutId): bool {
  if (layout == LayoutId.RealPairs) kernel = splitRrr<Pairs<f64>>();
  if (layout == LayoutId.IntegerMatrix) kernel = splitRrr<LazyMatrix<i8, i16>>();
  if (layout == LayoutId.RealMatrix) kernel = splitRrr<LazyMatrix<f64, f64>>();
  return kernel != null;
}

export function rebuild(): void {
  resetCounters();
  kernel!.rebuild();
}

export function tune(scaledBeta: f64, couplingValue: f64): void {
  setParameters(scaledBeta, couplingValue);
  kernel!.tune();
}

export function advance(attempts: f64, work: i32): f64 {
  return kernel!.advance(attempts, work);
}

export function moveCount(): f64 {
  return <f64> moves;
}

export function stepCount(): f64 {
  return <f64> steps;
}

export function energySum(): f64 {
  let sum: f64 = 0;
  for (let replica = 0; replica < replicas; replica++) sum += energies[replica];
  return sum;
}

export function spinsAddress(): usize {
  return spins.address(0);
}

export function energyOf(replica: i32): f64 {
  return energies[replica];
}

function pottsKernel(sampler: SamplerId, hasClasses: bool, largestCost: i32): Kernel | null {
  if (sampler == SamplerId.Metropolis) {
    create<LocalEnergies>();
    return new Metropolis<LocalEnergies, Uncoupled>();
  }
  if (hasClasses) {
    create<MoveCosts<i32>>();
    if (sampler == SamplerId.Wtm) return new Wtm<SingleView<MoveCosts<i32>, i32>, i32>();
    return withRateTable<MoveCosts<i32>, i32, IntegerRates>(sampler, new IntegerRates(largestCost));
  }
  create<MoveCosts<f64>>();
  if (sampler == SamplerId.Wtm) return new Wtm<SingleView<MoveCosts<f64>, f64>, f64>();
  const table = new CompositionRejection(size * replicas);
  return withRateTable<MoveCosts<f64>, f64, CompositionRejection>(sampler, table);
}

/** As `createKernel`, for Potts variables. Only small integer costs have ΔE classes. */
export function createPottsKernel(sampler: SamplerId, hasClasses: bool, largestCost: i32): bool {
  kernel = pottsKernel(sampler, hasClasses, largestCost);
  return kernel != null;
}

/** Creates the kernel of Wolff's cluster move, and returns the address of the spins. */
export function createWolff(): usize {
  create<Wolff>();
  create<PairEnergy>();
  return spins.address(0);
}

export function rebuildWolff(): void {
  the<Wolff>().rebuild();
}

export function tuneWolff(beta: f64): void {
  setParameters(beta, 0);
  the<Wolff>().tune();
}

export function flipWolff(): i32 {
  return the<Wolff>().attempt();
}

export function redrawSpins(from: i32, to: i32): i32 {
  return the<Wolff>().sweep(from, to);
}

export function wolffEnergy(): f64 {
  return the<PairEnergy>().energy();
}
