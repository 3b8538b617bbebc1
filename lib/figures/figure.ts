import { escapeHtml } from "../base/display.ts";
import * as is from "../base/options.ts";
import { drawPanel } from "./panel.ts";
import type { Panel } from "./plot.ts";
import { FONT, text, TEXT_COLOR } from "./svg.ts";
import { type Figure, svgFigure } from "./svg_figure.ts";

export type { Figure, Panel };

/** A line in a figure's legend. */
export interface LegendEntry {
  label: string;
  color: string;
  dashed?: boolean;
}

/** Options of {@linkcode figure}. */
export interface FigureOptions {
  title?: string;
  /** Default 2. Panels fill the rows in turn, and are lettered if there are several. */
  columns?: number;
  /** With "down", the panels and their letters fill the columns in turn. Default "across". */
  order?: "across" | "down";
  legend?: readonly LegendEntry[];
}

const LINE_HEIGHT = 28;
const PADDING = 12;
/** An estimate of the legend's mean character width, since nothing here can measure text. */
const CHARACTER_WIDTH = 6.8;
const HEADING_CHARACTER_WIDTH = 7.8;
const BOLD = 'font-size="15" font-weight="bold"';

function drawLegend(
  entries: readonly LegendEntry[],
  top: number,
  width: number,
): [string[], number] {
  let x = PADDING, y = top + LINE_HEIGHT / 2;
  const parts = entries.map(({ label, color, dashed }) => {
    const span = 48 + CHARACTER_WIDTH * label.length;
    if (x > PADDING && x + span > width) [x, y] = [PADDING, y + LINE_HEIGHT];
    const stroke = `stroke="${escapeHtml(color)}" stroke-width="2.5"${
      dashed ? ' stroke-dasharray="5 3"' : ""
    }`;
    const entry = `<path data-part="key" d="M${x},${y}h22" ${stroke}/>${
      text(label, [x + 28, y + 4.5])
    }`;
    x += span;
    return entry;
  });
  return [parts, entries.length > 0 ? y + LINE_HEIGHT / 2 : top];
}

/**
 * Draws one Observable Plot, or a grid of them, as one SVG that needs no browser. Give it the
 * options that `Plot.plot` takes: that function itself needs a browser's `document`, and fails in a
 * notebook.
 *
 * @example
 * ```ts
 * import * as Plot from "@observablehq/plot";
 * import { figure } from "@rrr/monte-carlo/figures";
 *
 * const { svg } = figure({ y: { label: "E" }, marks: [Plot.lineY([3, 1, 2])] });
 * ```
 */
export function figure(panels: Panel | readonly Panel[], options: FigureOptions = {}): Figure {
  const all: readonly Panel[] = Array.isArray(panels) ? panels : [panels];
  const { title, legend, order, columns: most } = is.parseOptions("draw a figure", options, {
    title: is.optional(is.text),
    columns: is.optional(is.integer(1), 2),
    order: is.optional(is.oneOf(["across", "down"]), "across"),
    legend: is.optional(is.list<LegendEntry>(), []),
  });
  const columns = Math.max(1, Math.min(most, all.length)), rows = Math.ceil(all.length / columns);
  const alone = all.length === 1;
  const { width = alone ? 640 : 400, aspectRatio, height: given } = all[0] ?? {};
  const size = { width, height: given ?? (aspectRatio ? undefined : alone ? 360 : 270) };
  const plots = all.map((panel) => drawPanel(panel, size));
  const pitch = LINE_HEIGHT + Math.max(0, ...plots.map(({ height }) => height));
  const totalWidth = Math.max(columns * width, HEADING_CHARACTER_WIDTH * (title?.length ?? 0)) +
    2 * PADDING;
  const heading = title
    ? [text(title, [PADDING, PADDING + 14], `${BOLD} data-part="heading"`)]
    : [];
  const [legendParts, top] = drawLegend(
    [...legend],
    PADDING + (title ? LINE_HEIGHT : 0),
    totalWidth,
  );
  const drawn = all.map((panel, index) => {
    const [row, column] = order === "down"
      ? [index % rows, Math.floor(index / rows)]
      : [Math.floor(index / columns), index % columns];
    const letter = alone || all.length > 26
      ? ""
      : text(String.fromCharCode(97 + index), [0, 18], BOLD);
    const caption = text(panel.title ?? "", [Math.max(20, panel.marginLeft ?? 68), 18]);
    const plot = `<g transform="translate(0,${LINE_HEIGHT})">${plots[index].svg}</g>`;
    const place = `transform="translate(${PADDING + column * width},${top + row * pitch})"`;
    const attributes = `data-size="${width} ${pitch}" data-axes="${escapeHtml(plots[index].axes)}"`;
    return `<g ${attributes} ${place}>${letter}${caption}${plot}</g><!--panel-->`;
  });
  const extent: [number, number] = [Math.ceil(totalWidth), top + rows * pitch + PADDING];
  // page/inline_figure.ts takes the figure apart by its data attributes.
  return figureOf(
    [...heading, ...legendParts, ...drawn],
    extent,
    ` data-columns="${columns}" data-order="${order}"`,
  );
}

/** Figures, one under the other. */
export function stack(figures: Figure[]): Figure {
  if (figures.length === 1) return figures[0];
  let width = 0, height = 0;
  const parts = figures.map(({ svg }) => {
    const [across, down] = svg.match(/width="([\d.]+)" height="([\d.]+)"/)!.slice(1).map(Number);
    // Within a clipped SVG, resvg loses curves that run far out of their frame.
    const open = svg.replace("<svg ", '<svg overflow="visible" ');
    const placed = `<g transform="translate(0,${height})">${open}</g>`;
    [width, height] = [Math.max(width, across), height + down];
    return placed;
  });
  return figureOf(parts, [width, height]);
}

function figureOf(
  parts: string[],
  [width, height]: [number, number],
  attributes: string = "",
): Figure {
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
    `viewBox="0 0 ${width} ${height}" color="${TEXT_COLOR}" fill="${TEXT_COLOR}" font-family="${FONT}" font-size="13"${attributes}>`,
    `<rect width="100%" height="100%" fill="white"/>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
  return svgFigure(svg);
}
