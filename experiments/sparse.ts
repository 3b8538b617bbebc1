// Figures 1 to 3: four samplers on random regular graphs of degree 3.
import { round } from "../lib/base/display.ts";
import * as is from "../lib/base/options.ts";
import { runAsScript } from "../lib/cli/script.ts";
import { study } from "../lib/study/mod.ts";
import { DISORDER, graphSize, PAPER, requireValid } from "./paper/common.ts";
import { budgetOf, isTimed, relax, RELAXATION_RULES } from "./paper/relaxation.ts";
import { SPARSE_CLAIMS } from "./paper/sparse_claims.ts";
import { SPARSE_FIGURES } from "./paper/sparse_figures.ts";
import { SPARSE_SAMPLERS, sparseStepsPerSecond } from "./paper/sparse_speeds.ts";
import { storyOf } from "./paper/story.ts";
import { relaxationRow } from "./paper/traces.ts";

export default study({
  name: "sparse",
  title: "Random regular graphs",
  paper: PAPER,
  parameters: {
    couplings: ["binary", "gaussian"] as const,
    size: 10_000,
    beta: [2, 3, 4],
    sampler: SPARSE_SAMPLERS,
    sizes: [100, 316, 1000, 3162, 10_000, 31_622, 100_000],
    seconds: 0.35,
    until: "steps",
    instances: 20,
  },
  profiles: {
    smoke: { size: 200, sizes: [50, 100, 200], seconds: 0.001, instances: 3 },
    paper: { seconds: 60, until: "clock" },
  },
  /** The race on the kernels, the same on the readable samplers, and RRR's acceptance against N. */
  conditions({ sizes, ...run }) {
    requireValid({ ...run, sizes }, {
      ...RELAXATION_RULES,
      couplings: DISORDER,
      size: graphSize(),
      sizes: graphSize(),
      sampler: is.oneOf(SPARSE_SAMPLERS),
    });
    const { couplings, beta, sampler, instances } = run;
    const lasting = (share: number): number =>
      isTimed(run) ? run.seconds : round(share * run.seconds, 3);
    const isStillFalling = couplings === "binary" && beta === 4 && sampler === "rrr";
    // The samplers differ least at β = 2, where the paper has 100 runs for figure 1a: 50 pairs.
    const graphs = beta === 2 && instances > 3 ? Math.ceil(2.5 * instances) : instances;
    return [
      { part: "time", ...run, seconds: lasting(isStillFalling ? 4 : 1), instances: graphs },
      { part: "readable", ...run, seconds: lasting(0.6) },
      // Small graphs settle long before large ones.
      {
        part: "size",
        ...run,
        size: sizes,
        sampler: "rrr" as const,
        seconds: lasting(Math.min(0.7, Math.max(0.03, sizes / 70_000))),
      },
    ];
  },
  measure({ part, couplings, size, beta, sampler, ...duration }, context) {
    const plain = part === "readable";
    const budget = budgetOf(duration, sparseStepsPerSecond({ couplings, beta, sampler, plain }));
    const model = { generator: "regularGraph", size, degree: 3, couplings } as const;
    return relax({ model, beta, sampler, plain, budget, paired: true }, context);
  },
  cost: ({ seconds }) => 3 * seconds,
  timed: isTimed,
  summary: (tables) => tables.conditions().map(relaxationRow),
  claims: SPARSE_CLAIMS,
  figures: SPARSE_FIGURES,
  story: storyOf("sparse"),
  notes: [
    "The paper does not give the sizes of figure 2e and f. We use 10², 10^2.5, …, 10⁵.",
    "The caption of figure 2 and the text disagree on whether BKL or RRR leads at β = 2. Claim 6 follows the text.",
    "The verdicts are those of the kernels, whose data structures are not the paper's. The readable samplers have its class lists, sum tree and heap, in plain TypeScript: what they give stands beside each verdict that rests on time.",
    "With ±1 couplings at β = 4, RRR's acceptance keeps falling as a run ages: it is still 0.67 after the 10⁷ attempts that the other runs get. In the default profile those runs are four times as long, which is nearer the paper's.",
  ],
});

if (import.meta.main) runAsScript();
