// The module's exports, and the one place that pairs samplers with representations.
import { CouplingId, LayoutId, SamplerId } from "./choices";
import { Matrix } from "./fields/matrix";
import { Pairs } from "./fields/pairs";
import { Signs } from "./fields/signs";
import { Stripes } from "./fields/stripes";
import { Terms } from "./fields/terms";
import { Ring } from "./replicas/ring";
import { RingBath } from "./replicas/ring_bath";
import { RingProposals } from "./replicas/ring_proposals";
import { Star } from "./replicas/star";
import { StarBath } from "./replicas/star_bath";
import { StarProposals } from "./replicas/star_proposals";
import { Coupled, Single } from "./replicas/views";
import { Bkl } from "./samplers/bkl";
import { HeatBath } from "./samplers/heat_bath";
import { Kernel } from "./samplers/kernel";
import { Metropolis, SparseMetropolis, Uncoupled } from "./samplers/metropolis";
import { ReplicaRrr, Rrr } from "./samplers/rrr";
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
import { Ladder } from "./tables/ladder";
import { Levels } from "./tables/levels";
import { Octaves } from "./tables/octaves";

export * from "./annealer/exports";
export * from "./lines/exports";
export { seedAddress } from "./random";
export * from "./rungs/exports";
export { setArrays, setParameters, setSize, spinSum } from "./state";
export { allocate } from "./vector";

let kernel: Kernel | null;

/** The samplers that follow every change of a cost, on a model without replicas. */
function tabled<Fields, T, Table>(sampler: SamplerId, table: Table): Kernel {
  install(table);
  if (sampler == SamplerId.Bkl) return new Bkl<Single<Fields, T>, Table>();
  return new Rrr<Fields, T, Table>();
}

function whole<Fields>(sampler: SamplerId, largestCost: i32): Kernel {
  create<Fields>();
  if (sampler == SamplerId.Metropolis) return new SparseMetropolis<Fields, i32>();
  if (sampler == SamplerId.Wtm) return new Wtm<Single<Fields, i32>, i32>();
  return tabled<Fields, i32, Levels>(sampler, new Levels(largestCost));
}

function rejectionFree<View>(sampler: SamplerId): Kernel {
  create<View>();
  if (sampler == SamplerId.Wtm) return new Wtm<View, f64>();
  install(new Octaves(size * replicas));
  return new Bkl<View, Octaves>();
}

function real<Fields>(sampler: SamplerId, coupling: CouplingId): Kernel {
  create<Fields>();
  if (sampler == SamplerId.Bkl || sampler == SamplerId.Wtm) {
    if (coupling == CouplingId.Ring) return rejectionFree<Coupled<Fields, Ring>>(sampler);
    if (coupling == CouplingId.Star) return rejectionFree<Coupled<Fields, Star>>(sampler);
    return rejectionFree<Single<Fields, f64>>(sampler);
  }
  if (sampler == SamplerId.Rrr && coupling == CouplingId.None) {
    return tabled<Fields, f64, Octaves>(sampler, new Octaves(size));
  }
  if (sampler == SamplerId.Metropolis && coupling == CouplingId.None) {
    return new SparseMetropolis<Fields, f64>();
  }
  return untabled<Fields>(sampler, coupling);
}

/** The samplers that only ask the base model for costs. */
function untabled<Fields>(sampler: SamplerId, coupling: CouplingId): Kernel {
  const isRing = coupling == CouplingId.Ring;
  if (sampler == SamplerId.HeatBath) {
    if (isRing) return new HeatBath<Fields, RingBath>();
    return new HeatBath<Fields, StarBath>();
  }
  if (sampler == SamplerId.Rrr) {
    if (isRing) return new ReplicaRrr<Fields, RingProposals>();
    return new ReplicaRrr<Fields, StarProposals>();
  }
  if (coupling == CouplingId.None) return new Metropolis<Fields, Uncoupled>();
  if (isRing) return new Metropolis<Fields, Ring>();
  return new Metropolis<Fields, Star>();
}

function dense<Fields>(sampler: SamplerId, coupling: CouplingId): Kernel {
  create<Fields>();
  return untabled<Fields>(sampler, coupling);
}

/** `largestCost` matters only to the whole sparse layouts. */
export function createKernel(
  sampler: SamplerId,
  coupling: CouplingId,
  layout: LayoutId,
  largestCost: i32,
): void {
  if (layout == LayoutId.Ladder) {
    kernel = tabled<Ladder, i32, Ladder>(sampler, new Ladder(largestCost));
  }
  if (layout == LayoutId.WholePairs) kernel = whole<Pairs<i32>>(sampler, largestCost);
  if (layout == LayoutId.WholeTerms) kernel = whole<Terms<i32>>(sampler, largestCost);
  if (layout == LayoutId.RealPairs) kernel = real<Pairs<f64>>(sampler, coupling);
  if (layout == LayoutId.RealTerms) kernel = real<Terms<f64>>(sampler, coupling);
  if (layout == LayoutId.WholeMatrix) kernel = dense<Matrix<i8, i16>>(sampler, coupling);
  if (layout == LayoutId.RealMatrix) kernel = dense<Matrix<f64, f64>>(sampler, coupling);
  if (layout == LayoutId.Signs) kernel = dense<Signs>(sampler, coupling);
}

export function rebuild(): void {
  resetCounters();
  kernel!.rebuild();
}

export function tune(scale: f64, strength: f64): void {
  setParameters(scale, strength);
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

export function spinsAddress(): usize {
  return spins.address(0);
}

export function energyOf(replica: i32): f64 {
  return energies[replica];
}

/** Returns the address of the spins. */
export function createWolff(): usize {
  create<Wolff>();
  create<Stripes>();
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
  return the<Stripes>().energy();
}
