// Draws a panel with Plot. The SVG files and the browser share this code.
import * as Plot from "@observablehq/plot";
import { FONT } from "./svg.ts";
import { axesForExponents, overhangOf, type PlotElement } from "./ticks.ts";

/** Observable Plot's options, except that `title` is drawn inside the SVG. */
export type Panel = Omit<Plot.PlotOptions, "title" | "subtitle" | "caption"> & { title?: string };

/** For a categorical axis: the labels of the positions 0, 1, 2 and so on. */
export interface CategoryLabels {
  names?: string[];
}

/** A position scale as JSON, from which a tooltip reads the value under the pointer. */
export type StoredAxis = Pick<Plot.ScaleOptions, "type" | "base" | "exponent" | "constant"> & {
  label: string;
  domain: (number | string)[];
  range: number[];
} & CategoryLabels;

const MARGINS = { marginLeft: 68, marginBottom: 42, marginTop: 10, marginRight: 22 };

export function layoutOf({ title: _, ...options }: Panel): Plot.PlotOptions & typeof MARGINS {
  const layout = { ...MARGINS, ...options };
  // legends.ts draws these legends.
  if (options.color?.legend) layout.color = { ...options.color, legend: false };
  if (options.symbol?.legend) layout.symbol = { ...options.symbol, legend: false };
  if (options.aspectRatio) {
    // Plot computes the height from the margins that its marks request, with a top margin of at
    // least 20. An invisible frame requests ours.
    const { marginLeft, marginRight, marginBottom } = layout;
    const margins = {
      marginLeft,
      marginRight,
      marginBottom,
      marginTop: layout.marginTop = Math.max(layout.marginTop, 20),
    };
    layout.marks = [...options.marks ?? [], Plot.frame({ ...margins, stroke: "none" })];
  }
  return {
    ...layout,
    x: { labelAnchor: "center", labelArrow: "none", ...options.x },
    y: { labelAnchor: "center", labelArrow: "none", ...options.y },
  };
}

/** A plot whose ticks turn out too long is drawn again, with exponents or a wider margin. */
function withLegibleTicks(panel: Panel): PlotElement {
  const drawn = Plot.plot(layoutOf(panel)), [axis] = axesForExponents(drawn, panel);
  if (axis) return withLegibleTicks({ ...panel, [axis]: { ...panel[axis], tickFormat: "~e" } });
  const overhang = panel.marginLeft === undefined ? overhangOf(drawn) : 0;
  if (overhang === 0) return drawn;
  const marginLeft = MARGINS.marginLeft + Math.min(overhang, panel.width! / 4);
  return Plot.plot(layoutOf({ ...panel, marginLeft }));
}

export function plotOf(panel: Panel & { width: number }): PlotElement {
  const drawn = withLegibleTicks(panel);
  // Plot's style sheet would make a nested SVG shrink.
  drawn.querySelector("style")?.remove();
  drawn.setAttribute("font-family", FONT);
  drawn.setAttribute("font-size", "12");
  drawn.setAttribute("overflow", "visible");
  return drawn;
}

/** A plot's x and y scales as JSON. A faceted axis is null, as a position has no single value. */
export function axesOf(drawn: PlotElement, panel: Panel): string {
  const axes = (["x", "y"] as const).map((name): StoredAxis | null => {
    const scale = drawn.scale(name);
    if (!scale?.domain || !scale.range || drawn.scale(`f${name}`)) return null;
    const { type, base, exponent, constant, domain, range } = scale;
    // Read the label from the drawing, since Plot derives a missing label from the marks.
    const label = drawn.querySelector(`[aria-label="${name}-axis label"]`)?.textContent || name;
    const { names } = (panel[name] ?? {}) as CategoryLabels;
    return { label, type, base, exponent, constant, names, domain: [...domain], range: [...range] };
  });
  return JSON.stringify(axes);
}
