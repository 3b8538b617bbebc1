/**
 * Figures with Observable Plot, as standalone SVG that also shows itself in a notebook.
 *
 * @module
 */
export { type Figure, figure, type FigureOptions, type LegendEntry, type Panel } from "./figure.ts";
export { SAMPLER_STYLES } from "./palette.ts";
export { scanFigure } from "./scan.ts";
export { traceFigure } from "./trace.ts";
