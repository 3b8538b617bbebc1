import { logTwoCosh } from "../models/ensembles.ts";
import type { Ensemble } from "../models/ensembles.ts";
import { type Model, trackerOf } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import type { Tuning } from "./engine.ts";

export type Visit = (move: number) => void;

/** One part of the energy, seen from the current state. The "action" of a move is its β ΔE. */
export interface Part {
  /** Whether actions take few distinct values, so that class lists can hold them. */
  readonly discrete: boolean;
  action(move: number): number;
  /** Brings cached sums up to date, just after the state has made this move. */
  moved(move: number): void;
  /** Visits the other moves whose action may change with this one. */
  forAffected(move: number, visit: Visit): void;
  /** If it is known, the most actions that one move can change, its own included. */
  readonly reach?: number;
}

/** All that the readable samplers know of a system: numbered moves, with E = E_s + E_d (eq. 8). */
export interface Landscape {
  readonly moveCount: number;
  readonly sparse: Part;
  readonly dense?: Part;
  /** Changes the state alone, and returns the move that would change it back. */
  apply(move: number): number;
}

/** E_s + E_d as one part, for the samplers that do not tell them apart. */
export function wholeOf({ sparse, dense }: Landscape): Part {
  if (!dense) return sparse;
  return {
    discrete: false,
    action: (move) => sparse.action(move) + dense.action(move),
    moved(move: number): void {
      sparse.moved(move);
      dense.moved(move);
    },
    forAffected(move: number, visit: Visit): void {
      sparse.forAffected(move, visit);
      dense.forAffected(move, visit);
    },
  };
}

/** Class lists are faster than a sum tree for up to this many distinct costs. */
const FEW_LEVELS = 32;

function hasFewLevels(model: Model): boolean {
  if (!(model instanceof TermModel)) return false;
  const { unit, largestField } = structureOf(model);
  return largestField <= FEW_LEVELS * unit;
}

/** A model's energy, summed over the replicas that fill `spins`. */
function modelPart(model: Model, spins: Int8Array, tuning: Tuning): Part {
  const { size } = model;
  const trackers = Array.from(
    { length: size && spins.length / size },
    (_, replica) => trackerOf(model, spins.subarray(replica * size, (replica + 1) * size)),
  );
  const everySite = model.neighbors ? [] : Array.from({ length: size }, (_, site) => site);
  return {
    discrete: hasFewLevels(model),
    action: (spin) => tuning.beta * trackers[Math.floor(spin / size)].flipCost(spin % size),
    moved: (spin) => trackers[Math.floor(spin / size)].flipped(spin % size),
    forAffected(spin: number, visit: Visit): void {
      const site = spin % size;
      for (const other of model.neighbors?.(site) ?? everySite) visit(other + spin - site);
    },
  };
}

/** Caches a function of one coupling, and recomputes it only when that coupling has changed. */
function derivedFrom<T>(read: () => number, compute: (coupling: number) => T): () => T {
  let coupling: number, value: T;
  return () => coupling === read() ? value : value = compute(coupling = read());
}

/**
 * E_s of the quantum ensemble: the bonds −γ σ σ′ between neighbouring slices (section 5.2, eq. 24).
 * Its kernels are kernels/assembly/ensembles/trotter*.ts.
 */
function trotterPart(size: number, spins: Int8Array, tuning: Tuning): Part {
  const before = (spin: number): number => (spin + spins.length - size) % spins.length;
  const after = (spin: number): number => (spin + size) % spins.length;
  const bond = derivedFrom(() => tuning.kinkWeight, (kinkWeight) => -Math.log(kinkWeight));
  return {
    discrete: true,
    reach: 3,
    action: (spin) => bond() * spins[spin] * (spins[before(spin)] + spins[after(spin)]),
    moved(): void {},
    forAffected(spin: number, visit: Visit): void {
      visit(before(spin));
      visit(after(spin));
    },
  };
}

/**
 * E_s of the robust ensemble: −(1/β) log 2cosh((γ/2) Σₐ σᵃ) at each site (section 5.3, eq. 26). Its
 * kernels are kernels/assembly/ensembles/robust*.ts.
 */
function robustPart(size: number, spins: Int8Array, tuning: Tuning): Part {
  const sums = new Int32Array(size);
  spins.forEach((value, spin) => sums[spin % size] += value);
  const logWeights = derivedFrom(
    () => tuning.gamma,
    (gamma) =>
      Float64Array.from(
        { length: spins.length / size + 1 },
        (_, sum) => logTwoCosh(gamma / 2 * sum),
      ),
  );
  const logWeight = (sum: number): number => logWeights()[Math.abs(sum)];
  return {
    discrete: true,
    reach: spins.length / size,
    action: (spin) => logWeight(sums[spin % size]) - logWeight(sums[spin % size] - 2 * spins[spin]),
    moved: (spin) => void (sums[spin % size] += 2 * spins[spin]),
    forAffected(spin: number, visit: Visit): void {
      for (let other = spin % size; other < spins.length; other += size) visit(other);
    },
  };
}

/** Single flips of a model or an ensemble. `tuning` is read at every use, so it may change. */
export function spinLandscape(
  model: Model,
  state: { spins: Int8Array; tuning: Tuning; coupling?: Ensemble["kind"]; split?: Model["split"] },
): Landscape {
  const { spins, tuning, coupling, split } = state;
  const part = (share: Model): Part => modelPart(share, spins, tuning);
  const couplingPart = coupling === "quantum" ? trotterPart : robustPart;
  const parts = coupling
    ? { sparse: couplingPart(model.size, spins, tuning), dense: part(model) }
    : split
    ? { sparse: part(split.sparse), dense: part(split.dense) }
    : { sparse: part(model) };
  return {
    moveCount: spins.length,
    ...parts,
    apply(spin: number): number {
      spins[spin] = -spins[spin];
      return spin;
    },
  };
}
