// How fast each chain forgets, exactly: spectral gaps on systems small enough to diagonalise.
import { round } from "../lib/base/display.ts";
import * as is from "../lib/base/options.ts";
import { runAsScript } from "../lib/cli/script.ts";
import { spectralGap } from "../lib/exact/spectral_gap.ts";
import { study } from "../lib/study/mod.ts";
import { createChain } from "../mod.ts";
import { graphSize, PAPER, requireValid, stored } from "./paper/common.ts";
import { gapFigure, gapRatio } from "./paper/gap_figure.ts";
import { instanceOf } from "./paper/instances.ts";
import { storyOf } from "./paper/story.ts";
import { columnsOf } from "./paper/traces.ts";

const FAMILIES = {
  "±1 graph": { generator: "regularGraph", degree: 3, couplings: "binary" },
  "Gaussian graph": { generator: "regularGraph", degree: 3, couplings: "gaussian" },
  "SK model": { generator: "sherringtonKirkpatrick" },
} as const;
const NAMES = Object.keys(FAMILIES) as (keyof typeof FAMILIES)[];
const RRR_STEPS_PER_SECOND = 1e7;

export default study({
  name: "spectral",
  title: "Spectral gaps of small systems",
  paper: PAPER,
  parameters: {
    family: NAMES,
    size: 8,
    beta: [0.25, 0.5, 1, 1.5, 2],
    seconds: 0.005,
    instances: 20,
  },
  profiles: { smoke: { size: 6, instances: 3, seconds: 0.0001 }, paper: { size: 10, seconds: 1 } },
  conditions(run) {
    requireValid(run, { family: is.oneOf(NAMES), size: graphSize(12), beta: is.nonNegative });
    return [run];
  },
  measure({ family, size, beta, seconds }, { seed, instanceSeed }) {
    const model = instanceOf({ ...FAMILIES[family], size }, instanceSeed);
    const chain = createChain(model, { beta, sampler: "rrr", seed });
    chain.advance(Math.ceil(seconds * RRR_STEPS_PER_SECOND));
    return stored({
      metropolisGap: spectralGap(model, { beta, sampler: "metropolis" }),
      rrrGap: spectralGap(model, { beta, sampler: "rrr" }),
      acceptance: chain.moves / chain.attempts,
    });
  },
  cost: ({ size, seconds }) => 0.12 * 8 ** (size - 8) + seconds,
  summary: (tables) =>
    tables.conditions().map(([labels, runs]) => ({
      ...labels,
      instances: runs.traces.length,
      ...columnsOf(runs, {
        metropolisGap: "metropolisGap",
        rrrGap: "rrrGap",
        ratio: gapRatio,
        acceptance: "acceptance",
      }),
      smallestRatio: round(Math.min(...runs.each(gapRatio))),
    })),
  claims: [{
    id: 13,
    source: "paper",
    statement:
      "On small systems RRR's transition matrix in general converges faster than Metropolis's",
    rule: "The mean ratio of the gaps is above 1 in every family and at every β",
    figure: "figure-gaps",
    checks: (tables) =>
      tables.conditions().map(([{ family, beta }, runs]) => ({
        label: `ratio of the gaps, ${family}, β = ${beta}`,
        value: runs.estimate(gapRatio),
        above: 1,
      })),
  }],
  figures: { "figure-gaps": gapFigure },
  story: storyOf("spectral"),
  notes: [
    "The paper shows no data. The families, sizes and temperatures are ours.",
    "The gaps are exact. The seconds go to a chain that measures RRR's acceptance on the same instance.",
  ],
});

if (import.meta.main) runAsScript();
