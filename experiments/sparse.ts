// Figures 1 to 3: four samplers on random regular graphs of degree 3.
import { runAsScript } from "../lib/cli/program.ts";
import { relaxationSummary } from "../lib/study/analysis.ts";
import { RELAXATION, type Relaxation, relaxation } from "../lib/study/relaxation.ts";
import { grid, type Profile, range, type Run, type Study } from "../lib/study/study.ts";
import { SPARSE_CLAIMS } from "./sparse_claims.ts";
import { figure1, figure2, figure3 } from "./sparse_figures.ts";

const COUPLINGS = ["binary", "gaussian"] as const;
const BETAS = [2, 3, 4] as const;

const STEPS_PER_SECOND = {
  binary: { metropolis: 5e8, bkl: 2.7e7, wtm: 1.5e7, rrr: 2.7e7 },
  gaussian: { metropolis: 3e8, bkl: 1e7, wtm: 1e7, rrr: 1e7 },
};
/** About the Metropolis acceptance, which turns the moves of BKL and WTM into simulated attempts. */
const MOVES_PER_ATTEMPT = {
  binary: { 2: 0.009, 3: 0.0012, 4: 0.00018 },
  gaussian: { 2: 0.055, 3: 0.024, 4: 0.013 },
};

const SCALES = {
  smoke: { size: 200, instances: 3, seconds: 0.002, sizes: [50, 100, 200] },
  default: {
    size: 10_000,
    instances: 20,
    seconds: 0.35,
    sizes: [100, 316, 1000, 3162, 10_000, 31_622, 100_000],
  },
  paper: {
    size: 10_000,
    instances: 20,
    seconds: 60,
    sizes: [100, 316, 1000, 3162, 10_000, 31_622, 100_000],
  },
};
/** See the last of the choices. */
const LONGER = 4;
/** Figure 1a has 100 runs in the paper, and each of ours is a pair. */
const PAIRS_IN_PANEL_A = 50;

function runs(profile: Profile): Run<Relaxation>[] {
  const { size, instances, seconds, sizes } = SCALES[profile];
  const settings = grid({ instance: range(PAIRS_IN_PANEL_A), couplings: COUPLINGS, beta: BETAS });
  const races = settings.flatMap(({ instance, couplings, beta }) => {
    if (instance >= instances && !(profile === "paper" && couplings === "binary" && beta === 2)) {
      return [];
    }
    return (["metropolis", "bkl", "wtm", "rrr"] as const).map((sampler) => {
      const perStep = sampler === "bkl" || sampler === "wtm"
        ? MOVES_PER_ATTEMPT[couplings][beta]
        : 1;
      const isStillFalling = profile === "default" && couplings === "binary" && beta === 4 &&
        sampler === "rrr";
      return relaxation({ part: "time", couplings, size, beta, sampler, instance }, {
        model: { generator: "regularGraph", size, degree: 3, couplings, instance },
        beta,
        sampler,
        paired: true,
        stepsPerSecond: STEPS_PER_SECOND[couplings][sampler] / perStep,
        seconds: isStillFalling ? LONGER * seconds : seconds,
        profile,
      });
    });
  });
  const growth = grid({
    instance: range(instances),
    couplings: COUPLINGS,
    size: sizes,
    beta: BETAS,
  });
  const acceptances = growth.map(({ instance, couplings, size, beta }) =>
    relaxation({ part: "size", couplings, size, beta, sampler: "rrr", instance }, {
      model: { generator: "regularGraph", size, degree: 3, couplings, instance },
      beta,
      sampler: "rrr",
      stepsPerSecond: STEPS_PER_SECOND[couplings].rrr,
      // Small graphs settle long before large ones.
      seconds: profile === "default"
        ? seconds * Math.min(1, Math.max(0.05, size / 50_000))
        : seconds,
      profile,
    })
  );
  return [...races, ...acceptances];
}

export const sparseStudy: Study<Relaxation> = {
  name: "sparse",
  title: "Random regular graphs",
  method: RELAXATION,
  runs,
  summary: relaxationSummary,
  claims: SPARSE_CLAIMS,
  figures: { "figure-1": figure1, "figure-2": figure2, "figure-3": figure3 },
  choices: [
    "The paper does not give the sizes of figure 2e and f. We use 10², 10^2.5, …, 10⁵.",
    "The caption of figure 2 and the text disagree on whether BKL or RRR leads at β = 2. Claim 6 follows the text.",
    "With ±1 couplings at β = 4, RRR's acceptance keeps falling as a run ages: it is still 0.67 after the 10⁷ attempts that the other runs get. In the default profile those runs are four times as long, which is nearer the paper's.",
  ],
};

if (import.meta.main) runAsScript(sparseStudy);
