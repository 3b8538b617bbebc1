import type { SamplerName } from "../samplers/engine.ts";
import type { LegendEntry } from "./figure.ts";

/** Okabe and Ito's colours, which stay distinct under the common colour blindnesses. */
export const COLORS: readonly string[] = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#444444",
];

/** The style of line `index` of `count`. If the palette is too small, hues are spaced evenly. */
export function seriesStyle(label: string, index: number, count: number): LegendEntry {
  if (count <= COLORS.length) return { label, color: COLORS[index] };
  return {
    label,
    color: `hsl(${Math.round(300 * index / count)},70%,42%)`,
    dashed: index % 2 === 1,
  };
}

/**
 * Each sampler's label and colour, the same in every figure.
 *
 * @example
 * ```ts
 * import * as Plot from "@observablehq/plot";
 * import { figure, SAMPLER_STYLES } from "@rrr/monte-carlo/figures";
 *
 * const { rrr } = SAMPLER_STYLES;
 * figure({ marks: [Plot.lineY([3, 1, 2], { stroke: rrr.color })] }, { legend: [rrr] });
 * ```
 */
export const SAMPLER_STYLES: Readonly<Record<SamplerName, LegendEntry>> = {
  metropolis: { label: "Metropolis", color: COLORS[1] },
  bkl: { label: "BKL", color: COLORS[2] },
  wtm: { label: "Waiting time", color: COLORS[4] },
  rrr: { label: "RRR", color: COLORS[0] },
  "heat-bath": { label: "Heat-bath (not from the paper)", color: COLORS[3], dashed: true },
  cluster: { label: "Clusters (not from the paper)", color: COLORS[5], dashed: true },
};
