/**
 * Figures with Observable Plot, as standalone SVG that also shows itself in a notebook, and the
 * live panel.
 *
 * @module
 */
export { type Exploration, explore, type ExploreOptions } from "./explore.ts";
export { type Figure, figure, type FigureOptions, type LegendEntry, type Panel } from "./figure.ts";
export { SAMPLER_STYLES } from "./palette.ts";
export { scanFigure } from "./scan.ts";
export { traceFigure } from "./trace.ts";
