// About how fast the samplers are on a graph of degree 3, so that step budgets take similar times.

export const SPARSE_SAMPLERS = ["metropolis", "bkl", "wtm", "rrr"] as const;

/** Steps per second, or moves for BKL and WTM. */
const SPEEDS = {
  kernel: {
    binary: { metropolis: 5e8, bkl: 2.7e7, wtm: 1.5e7, rrr: 2.7e7 },
    gaussian: { metropolis: 3e8, bkl: 1e7, wtm: 1e7, rrr: 1e7 },
  },
  plain: {
    binary: { metropolis: 1.3e7, bkl: 1.3e6, wtm: 1e6, rrr: 1.3e6 },
    gaussian: { metropolis: 1.5e7, bkl: 1e6, wtm: 1e6, rrr: 1.3e6 },
  },
};

/** A fit to the Metropolis acceptance, which turns moves into simulated attempts. */
function movesPerAttempt(couplings: "binary" | "gaussian", beta: number): number {
  const fitted = couplings === "binary" ? 0.45 * Math.exp(-1.96 * beta) : 0.22 / beta ** 2;
  return Math.min(1, Math.max(1e-6, fitted));
}

export function sparseStepsPerSecond(
  { couplings, beta, sampler, plain }: {
    couplings: "binary" | "gaussian";
    beta: number;
    sampler: typeof SPARSE_SAMPLERS[number];
    plain: boolean;
  },
): number {
  const speed = SPEEDS[plain ? "plain" : "kernel"][couplings][sampler];
  // Two digits, so that the last bit of a logarithm cannot change a run.
  return sampler === "bkl" || sampler === "wtm"
    ? Number((speed / movesPerAttempt(couplings, beta)).toPrecision(2))
    : speed;
}
