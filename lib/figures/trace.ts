import * as Plot from "@observablehq/plot";
import { InputError } from "../base/errors.ts";
import type { SampleResult } from "../equilibrium/sample/types.ts";
import type { SolveResult } from "../solve/types.ts";
import { type Figure, figure, type Panel } from "./figure.ts";
import { COLORS } from "./palette.ts";

function bestSoFar({ trace, seconds }: SolveResult): Panel {
  if (!trace) throw new InputError("Cannot draw the search as it was run without trace: true");
  const line = { x: "seconds", y: "objective", stroke: COLORS[0] };
  return {
    x: { label: "Time (s)", type: "log", tickFormat: "~g", inset: 8 },
    y: { label: "Best so far", grid: true, inset: 8 },
    marks: [
      Plot.frame({ stroke: "#888" }),
      Plot.line([...trace, { ...trace.at(-1), seconds }], { ...line, curve: "step-after" }),
      Plot.dot(trace, { ...line, fill: COLORS[0], r: 2 }),
    ],
  };
}

/**
 * Plots a result's trace. For `sample`, it shows each chain's energy and magnetisation against
 * sweeps, and chains that agree overlap. For `solve` with `trace`, it shows the best objective
 * against time.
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
export function traceFigure(
  result: SampleResult | SolveResult,
  options: { title?: string } = {},
): Figure {
  if ("objective" in result) return figure([bestSoFar(result)], options);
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
