import type { ResultConditions } from "../models/conditions.ts";

/** Exact thermal values, defined as those of `sample` are. */
export interface ExactResult {
  conditions: ResultConditions;
  /**
   * The total: ⟨E⟩, ⟨H⟩, the quantum estimator at this number of slices, or the mean over replicas.
   */
  energy: number;
  /** Per spin. */
  magnetization: number;
  logZ: number;
  /** The lowest energy of the model, without replicas or transverse field. */
  groundEnergy: number;
  /** The ground-state energy of H, free of Trotter error. Quantum models of up to 14 spins only. */
  quantumGroundEnergy?: number;
  /** Classical models only. */
  specificHeat?: number;
  /** Without replicas only. */
  susceptibility?: number;
  /** Classical models only. */
  binder?: number;
  /** Classical models only. */
  absoluteMagnetization?: number;
  /** Classical models only. */
  absoluteSusceptibility?: number;
  /** Quantum models only. */
  transverseMagnetization?: number;
  /** What to know before trusting the values. */
  warnings: string[];
}

export type ExactValues = Omit<ExactResult, "warnings" | "conditions">;

/** The number of significant digits with which a table shows exact values. */
export const SHOWN_DIGITS = 10;
