// Exact spectral gaps, which set each chain's relaxation rate, on systems small enough to
// diagonalise.
import { createChain, regularGraph, sherringtonKirkpatrick } from "@rrr/monte-carlo";
import { study } from "@rrr/monte-carlo/study";
import { spectralGap } from "../lib/exact/spectral_gap.ts";
import { checkSpectral } from "./paper/parameter_checks.ts";
import { PAPER, rounded, runAsScript } from "./paper/common.ts";
import { REPORT } from "./paper/spectral_report.ts";

export default study({
  name: "spectral",
  title: "Spectral gaps of small systems",
  paper: PAPER,

  parameters: {
    family: ["±1 graph", "Gaussian graph", "SK model"],
    size: 8,
    beta: [0.25, 0.5, 1, 1.5, 2],
    // The gaps are exact. These seconds go to a chain that measures RRR's acceptance.
    seconds: 0.005,
    instances: 20,
  },
  profiles: { smoke: { size: 6, instances: 3, seconds: 0.0001 }, paper: { size: 10, seconds: 1 } },

  conditions(run) {
    checkSpectral(run);
    return [run];
  },

  measure({ family, size, beta, seconds }, { seed, instanceSeed }) {
    const couplings = family === "Gaussian graph" ? "gaussian" : "binary";
    const model = family === "SK model"
      ? sherringtonKirkpatrick({ size, seed: instanceSeed })
      : regularGraph({ size, degree: 3, couplings, seed: instanceSeed });
    const chain = createChain(model, { beta, sampler: "rrr", seed });
    chain.advance(Math.ceil(seconds * STEPS_PER_SECOND));
    return rounded({
      metropolisGap: spectralGap(model, { beta, sampler: "metropolis" }),
      rrrGap: spectralGap(model, { beta, sampler: "rrr" }),
      acceptance: chain.moves / chain.attempts,
    });
  },

  // Claim 13, its figure, and the tables.
  ...REPORT,
});

const STEPS_PER_SECOND = 1e7;

if (import.meta.main) runAsScript();
