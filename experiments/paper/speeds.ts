// The samplers' approximate steps per second on our machine (simulated attempts for BKL and WTM).
// They give compared runs similar durations, and predict the time left. No result depends on them.

export const QUANTUM_SPEEDS: Record<string, number> = {
  metropolis: 1.15e8,
  rrr: 2.5e7,
  "heat-bath": 4e7,
  continuous: 4e6,
};

export const ROBUST_SPEEDS: Record<string, number> = {
  metropolis: 1.5e8,
  rrr: 1.5e7,
  "heat-bath": 3e7,
};

export const SPLIT_SPEEDS: Record<string, number> = { metropolis: 2e8, bkl: 5e8, rrr: 7e6 };

export const POTTS_SPEEDS: Record<string, number> = { metropolis: 2e8, rrr: 6e6, cluster: 4e7 };

/** For BKL and WTM, these are moves per second. */
const GRAPH_SPEEDS: Record<string, Record<string, Record<string, number>>> = {
  kernel: {
    binary: { metropolis: 5e8, bkl: 2.7e7, wtm: 1.5e7, rrr: 2.7e7 },
    gaussian: { metropolis: 3e8, bkl: 1e7, wtm: 1e7, rrr: 1e7 },
  },
  readable: {
    binary: { metropolis: 1.3e7, bkl: 1.3e6, wtm: 1e6, rrr: 1.3e6 },
    gaussian: { metropolis: 1.5e7, bkl: 1e6, wtm: 1e6, rrr: 1.3e6 },
  },
};

export interface GraphRun {
  part: string;
  couplings: string;
  size: number;
  beta: number;
  sampler: string;
}

/** A fit to the Metropolis acceptance, which turns moves into simulated attempts. */
function movesPerAttempt({ couplings, beta }: GraphRun): number {
  const fitted = couplings === "binary" ? 0.45 * Math.exp(-1.96 * beta) : 0.22 / beta ** 2;
  return Math.min(1, Math.max(1e-6, fitted));
}

/** A sampler's steps per second on a regular graph of degree 3. */
export function graphSpeed(run: GraphRun): number {
  const { part, couplings, sampler } = run;
  const speed = GRAPH_SPEEDS[part === "readable" ? part : "kernel"][couplings][sampler];
  // Round to two digits, so that a last-bit difference in `Math.exp` cannot change a run's length.
  return sampler === "bkl" || sampler === "wtm"
    ? Number((speed / movesPerAttempt(run)).toPrecision(2))
    : speed;
}

const REMARKS_SPEEDS: Record<string, Record<string, number>> = {
  "Edwards–Anderson": { metropolis: 2e8, bkl: 2e8, wtm: 1.2e8, rrr: 1.6e7 },
  "3-spin": { metropolis: 4e8, bkl: 9e8, wtm: 5e8, rrr: 8e6 },
  rounding: { rrr: 1.2e6 },
  quantum: { metropolis: 1e8, bkl: 1e6, wtm: 1e6 },
};

/** The readable samplers make about a tenth of the kernels' steps. */
export function remarksSpeed({ part, sampler }: { part: string; sampler: string }): number {
  const [family, isReadable] = part.split(", ");
  return REMARKS_SPEEDS[family][sampler] / (isReadable ? 10 : 1);
}
