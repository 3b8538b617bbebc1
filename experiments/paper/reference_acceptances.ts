// Acceptance rates of the author's own code, RRRMC.jl 2.2.0. tests/slow/author_test.ts compares
// ours with them. Each is from one instance, started from random spins, over the second half of the
// attempts below.

export const AUTHOR_ATTEMPTS = { rrr: 1e6, metropolis: 1e7 };
/**
 * Allows for the scatter between instances. It is absolute for RRR, and relative for Metropolis.
 */
export const AUTHOR_TOLERANCE = { rrr: 0.015, metropolis: 0.1 };

interface Series {
  symbol: string;
  values: number[];
  rrr: number[];
  metropolis?: number[];
}

/** Measured on the studies' default models. γ is the paper's, which is twice that of RRRMC.jl. */
export const AUTHOR_ACCEPTANCES: Record<"binary" | "gaussian" | "quantum" | "robust", Series> = {
  binary: { symbol: "β", values: [2, 3, 4], rrr: [0.9936, 0.9528, 0.679] },
  gaussian: { symbol: "β", values: [2, 3, 4], rrr: [0.9993, 0.9989, 0.9986] },
  quantum: {
    symbol: "M",
    values: [8, 16, 64],
    rrr: [0.77, 0.887, 0.976],
    metropolis: [0.0259, 0.0183, 0.0408],
  },
  robust: {
    symbol: "γ",
    values: [2, 4, 8, 10],
    rrr: [0.613, 0.586, 0.625, 0.335],
    metropolis: [0.148, 0.0175, 0.00077, 0.00011],
  },
};

/** A note for a study's report. */
export function agreementNote(name: keyof typeof AUTHOR_ACCEPTANCES, model: string = ""): string {
  const { symbol, values, rrr, metropolis } = AUTHOR_ACCEPTANCES[name];
  return `Our acceptances${model} agree with those of the author's own code, RRRMC.jl 2.2.0. ` +
    `At ${symbol} = ${values.join(", ")}, its RRR accepts ${rrr.join(", ")} over the second half ` +
    `of 10⁶ attempts, and a test holds ours within ${AUTHOR_TOLERANCE.rrr} of that.` +
    (metropolis
      ? ` Its Metropolis accepts ${metropolis.join(", ")} over the second half of 10⁷, and ours ` +
        `is held within ${100 * AUTHOR_TOLERANCE.metropolis}%.`
      : "");
}
