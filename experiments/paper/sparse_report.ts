// What the sparse study reports.
import { agreementNote } from "./reference_acceptances.ts";
import type { Report } from "./common.ts";
import { isTimed, type RunLength, secondsOf } from "./run_lengths.ts";
import { SPARSE_CLAIMS } from "./sparse_claims.ts";
import { COUPLING_NAMES, SPARSE_FIGURES } from "./sparse_figures.ts";
import { type GraphRun, graphSpeed } from "./speeds.ts";
import { storyOf } from "./story.ts";
import { relaxationRow, speedsRow } from "./traces.ts";

export const REPORT: Report = {
  // A run has two chains, and a graph to build.
  cost: (run: GraphRun & RunLength) => 2.5 * secondsOf(run, graphSpeed(run)),
  timed: isTimed,
  summary: (tables) => tables.conditions().map(relaxationRow),
  overview: (tables) =>
    tables.where({ part: "time" }).conditions("sampler", "steps").map((
      [{ couplings, beta }, runs],
    ) => ({
      "accepted moves per µs with": `${COUPLING_NAMES[String(couplings)]}, β = ${beta}`,
      ...speedsRow(runs),
    })),
  claims: SPARSE_CLAIMS,
  figures: SPARSE_FIGURES,
  story: storyOf("sparse"),
  notes: [
    "The paper does not give the sizes of figure 2e and f. We use 10², 10^2.5, …, 10⁵.",
    "The caption of figure 2 and the text disagree on whether BKL or RRR leads at β = 2. Claim 6 follows the text.",
    "The verdicts are those of the kernels, whose data structures are not the paper's. The readable samplers have its class lists, sum tree and heap, in plain TypeScript: what they give stands beside each verdict that rests on time.",
    "With ±1 couplings at β = 4, RRR's acceptance keeps falling as a run ages: it is still 0.67 after the 10⁷ attempts that the other runs get. In the default profile those runs are four times as long, which is nearer the paper's.",
    agreementNote("binary", " with ±1 couplings"),
    agreementNote("gaussian", " with Gaussian couplings"),
  ],
};
