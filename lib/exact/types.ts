/** Exact thermal values, defined as those of `sample` are. */
export interface ExactResult {
  /** The total: ⟨E⟩, the quantum estimator at this number of slices, or the mean over replicas. */
  energy: number;
  /** Per spin. */
  magnetization: number;
  logZ: number;
  /** The lowest energy of the model, without replicas or transverse field. */
  groundEnergy: number;
  /** Without replicas only. */
  specificHeat?: number;
  /** Without replicas only. */
  susceptibility?: number;
  /** Without replicas only. */
  binder?: number;
  /** Quantum models only. */
  transverseMagnetization?: number;
  /** What to know before trusting the values. */
  warnings: string[];
}

export type ExactValues = Omit<ExactResult, "warnings">;
