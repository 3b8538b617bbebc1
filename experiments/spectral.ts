// How fast each chain forgets, exactly: spectral gaps on systems small enough to diagonalise.
import { round } from "../lib/base/display.ts";
import { runAsScript } from "../lib/cli/program.ts";
import { spectralGap } from "../lib/exact/spectral_gap.ts";
import { type Curve, curvePanel } from "../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry } from "../lib/figures/figure.ts";
import { SAMPLER_STYLES } from "../lib/figures/palette.ts";
import { columnsOf, estimate } from "../lib/study/analysis.ts";
import { instanceOf, type ModelSpec } from "../lib/study/instances.ts";
import { labelCurve } from "../lib/study/panels.ts";
import { grid, type Point, type Profile, range, type Run, type Study } from "../lib/study/study.ts";
import type { Tables } from "../lib/study/tables.ts";

interface Gaps {
  model: ModelSpec;
  beta: number;
}

const FAMILIES = {
  "±1 graph": { generator: "regularGraph", degree: 3, couplings: "binary" },
  "Gaussian graph": { generator: "regularGraph", degree: 3, couplings: "gaussian" },
  "SK model": { generator: "sherringtonKirkpatrick" },
} as const;
const BETAS = [0.25, 0.5, 1, 1.5, 2];
const SCALES = {
  smoke: { size: 6, instances: 3 },
  default: { size: 8, instances: 20 },
  paper: { size: 10, instances: 20 },
};

export function* measureGaps(
  { model, beta }: Gaps,
  { seed }: { seed: number },
): Generator<undefined, Point[]> {
  const instance = instanceOf(model, seed);
  const started = performance.now();
  const metropolisGap = spectralGap(instance, { beta, sampler: "metropolis" });
  yield;
  const rrrGap = spectralGap(instance, { beta, sampler: "rrr" });
  return [{ step: 1, metropolisGap, rrrGap, seconds: (performance.now() - started) / 1000 }];
}

function runs(profile: Profile): Run<Gaps>[] {
  const { size, instances } = SCALES[profile];
  const family = Object.keys(FAMILIES) as (keyof typeof FAMILIES)[];
  return grid({ instance: range(instances), family, beta: BETAS }).map((
    { instance, family, beta },
  ) => ({
    labels: { family, size, beta, instance },
    parameters: { model: { ...FAMILIES[family], size, instance }, beta },
    cost: 0.12 * 8 ** (size - 8),
  }));
}

const VALUES = {
  metropolisGap: ([point]: Point[]): number => point.metropolisGap,
  rrrGap: ([point]: Point[]): number => point.rrrGap,
  ratio: ([point]: Point[]): number => point.rrrGap / point.metropolisGap,
};
const RATIO_STYLE: LegendEntry = { label: "RRR / Metropolis", color: "#444444" };

function gapFigure(tables: Tables): Figure {
  const x = { label: "Inverse temperature β" }, { metropolis, rrr } = SAMPLER_STYLES;
  const panels = tables.values<string>("family").flatMap((family) => {
    const curve = (value: (points: Point[]) => number, style: LegendEntry): Curve =>
      labelCurve(tables.where({ family }), { label: "beta", value, style });
    // Gaps spread over decades between instances, so their logarithms are averaged.
    const gaps = [
      curve((points) => Math.log10(VALUES.metropolisGap(points)), metropolis),
      curve((points) => Math.log10(VALUES.rrrGap(points)), rrr),
    ];
    return [
      curvePanel(gaps, { title: family, x, y: { label: "log₁₀ of the gap per attempt" } }),
      curvePanel([curve(VALUES.ratio, RATIO_STYLE)], {
        title: family,
        x,
        y: { label: "Ratio of the gaps" },
        level: 1,
      }),
    ];
  });
  const title = `Spectral gaps 1 − λ₂, N = ${tables.values("size")}: ` +
    `mean ± standard deviation over ${tables.values("instance").length} instances`;
  return figure(panels, { title, legend: [metropolis, rrr, RATIO_STYLE] });
}

export const spectralStudy: Study<Gaps> = {
  name: "spectral",
  title: "Spectral gaps of small systems",
  method: { module: import.meta.url, measure: measureGaps },
  runs,
  summary: (tables) =>
    tables.conditions().map(([labels, runs]) => ({
      ...labels,
      instances: runs.traces.length,
      ...columnsOf(runs, VALUES),
      smallestRatio: round(Math.min(...runs.each(VALUES.ratio))),
    })),
  claims: [{
    id: 13,
    paper: "On small systems RRR's transition matrix converges faster than Metropolis's",
    rule: "The ratio of the gaps is above 1 in every family and at every β",
    figure: "figure-gaps",
    checks: (tables) =>
      tables.conditions().map(([{ family, beta }, runs]) => ({
        label: `${family}, β = ${beta}`,
        value: estimate(runs.each(VALUES.ratio)),
        above: 1,
      })),
  }],
  figures: { "figure-gaps": gapFigure },
  choices: ["The paper shows no data. The families, sizes and temperatures are ours."],
};

if (import.meta.main) runAsScript(spectralStudy);
