// Detects tick labels that are too long. Plot writes numbers in full, and makes no room for them.
import type * as Plot from "@observablehq/plot";
// @ts-types="@types/d3-array"
import { max } from "d3-array";

export type PlotElement = ReturnType<typeof Plot.plot>;

/** So many characters fit between the y axis and its label. */
const MOST_CHARACTERS = 7;
const CHARACTER_WIDTH = 6.7;
/** Outside this range, exponent notation is shorter. */
const SMALLEST_PLAIN = 1e-3, LARGEST_PLAIN = 1e6;

function longestTick(drawn: PlotElement, axis: "x" | "y"): number {
  const ticks = drawn.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`);
  return max([...ticks], ({ textContent }) => textContent!.length) ?? 0;
}

/** The axes that need exponents: their labels are long with zeros, and the user set no format. */
export function axesForExponents(drawn: PlotElement, options: Plot.PlotOptions): ("x" | "y")[] {
  return (["x", "y"] as const).filter((axis) => {
    const { type, domain = [] } = drawn.scale(axis) ?? {}, size = max(domain, Math.abs)!;
    return type === "linear" && options[axis]?.tickFormat === undefined &&
      longestTick(drawn, axis) > MOST_CHARACTERS + (axis === "x" ? 2 : 0) &&
      (size < SMALLEST_PLAIN || size >= LARGEST_PLAIN);
  });
}

/** In pixels, by how much the y ticks are wider than the usual margin allows. */
export function overhangOf(drawn: PlotElement): number {
  return Math.ceil(CHARACTER_WIDTH * Math.max(0, longestTick(drawn, "y") - MOST_CHARACTERS));
}
