import * as Plot from "@observablehq/plot";
import type { SampleResult } from "../sample/types.ts";
import { type Figure, figure, type Panel } from "./figure.ts";
import { COLORS } from "./palette.ts";

/**
 * Each chain's energy and magnetisation against sweeps. Chains that agree overlap.
 *
 * @example
 * ```ts
 * import { regularGraph, sample } from "@rrr/monte-carlo";
 * import { traceFigure } from "@rrr/monte-carlo/figures";
 *
 * const result = await sample(regularGraph({ size: 20, degree: 3 }), { beta: 1, sweeps: 200 });
 * const { svg } = traceFigure(result);
 * ```
 */
export function traceFigure(result: SampleResult, options: { title?: string } = {}): Figure {
  const { trace, chains } = result;
  const colorOf = (chain: number): string => COLORS[chain % COLORS.length];
  const panel = (y: "energy" | "magnetization", label: string): Panel => ({
    x: { label: "Sweep" },
    y: { label, grid: true },
    color: { type: "identity" },
    marks: [
      Plot.frame({ stroke: "#888" }),
      Plot.line(trace, {
        x: "sweep",
        y,
        z: "chain",
        stroke: ({ chain }) => colorOf(chain),
        strokeWidth: 0.7,
        strokeOpacity: 0.7,
      }),
    ],
  });
  const legend = COLORS.slice(0, chains).map((color, chain) => ({
    label: `Chain ${chain}`,
    color,
  }));
  return figure([panel("energy", "Energy"), panel("magnetization", "Magnetisation per spin")], {
    ...options,
    legend,
  });
}
