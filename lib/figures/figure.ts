import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { escapeHtml, JUPYTER_DISPLAY } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import { writeWhole } from "../base/files.ts";
import * as is from "../base/options.ts";

/** A standalone SVG. It shows itself in a notebook, on a light or a dark theme. */
export interface Figure {
  readonly svg: string;
  save(path: string): void;
}

/** Observable Plot's options, except that `title` is drawn inside the SVG. */
export type Panel = Omit<Plot.PlotOptions, "title" | "subtitle" | "caption"> & { title?: string };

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
  legend?: readonly LegendEntry[];
}

const INK = "#1a1a1a";
const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const LINE = 28;
const PADDING = 12;
/** An estimate of the legend's mean character width, since nothing here can measure text. */
const CHARACTER = 6.8;

function text(content: string, [x, y]: [number, number], attributes: string = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${escapeHtml(content)}</text>`;
}

function drawPanel(
  { title: _, ...options }: Panel,
  size: { width: number; height: number },
): string {
  const drawn = Plot.plot({
    document:
      (parseHTML("<!doctype html><html><body></body></html>") as unknown as Pick<Panel, "document">)
        .document,
    marginLeft: 68,
    marginBottom: 42,
    marginTop: 10,
    marginRight: 22,
    ...options,
    ...size,
    x: { labelAnchor: "center", labelArrow: "none", ...options.x },
    y: { labelAnchor: "center", labelArrow: "none", ...options.y },
  });
  if (drawn.tagName.toLowerCase() !== "svg") {
    throw new InputError(
      "Cannot draw Plot's own legend in a standalone SVG: use the legend option of figure",
    );
  }
  // Plot's style sheet would make a nested SVG shrink, and three digits are finer than any print.
  drawn.querySelector("style")?.remove();
  drawn.setAttribute("font-family", FONT);
  drawn.setAttribute("font-size", "12");
  drawn.setAttribute("overflow", "visible");
  return drawn.outerHTML.replace(
    / (d|transform|c?[xy][12]?)="[^"]*"/g,
    (attribute: string) => attribute.replace(/(\.\d\d)\d+/g, "$1"),
  );
}

function drawLegend(
  entries: readonly LegendEntry[],
  top: number,
  width: number,
): [string[], number] {
  let x = PADDING, y = top + LINE / 2;
  const parts = entries.map(({ label, color, dashed }) => {
    const span = 48 + CHARACTER * label.length;
    if (x > PADDING && x + span > width) [x, y] = [PADDING, y + LINE];
    const stroke = `stroke="${escapeHtml(color)}" stroke-width="2.5"${
      dashed ? ' stroke-dasharray="5 3"' : ""
    }`;
    const entry = `<path d="M${x},${y}h22" ${stroke}/>${text(label, [x + 28, y + 4.5])}`;
    x += span;
    return entry;
  });
  return [parts, entries.length > 0 ? y + LINE / 2 : top];
}

/**
 * Draws one Observable Plot, or a grid of them, as one SVG that needs no browser.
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
  const { title, legend, columns: most } = is.parseOptions("draw a figure", options, {
    title: is.optional(is.text),
    columns: is.optional(is.integer(1), 2),
    legend: is.optional(is.list<LegendEntry>(), []),
  });
  const columns = Math.min(most, all.length);
  const alone = all.length === 1;
  const { width = alone ? 640 : 450, height = alone ? 360 : 270 } = all[0] ?? {};
  const totalWidth = columns * width + 2 * PADDING;
  const heading = title
    ? [text(title, [PADDING, PADDING + 14], 'font-size="15" font-weight="bold"')]
    : [];
  const [key, top] = drawLegend([...legend], PADDING + (title ? LINE : 0), totalWidth);
  const drawn = all.map((panel, index) => {
    const x = PADDING + index % columns * width;
    const y = top + Math.floor(index / columns) * (height + LINE);
    const letter = alone
      ? ""
      : text(String.fromCharCode(97 + index), [0, 18], 'font-size="15" font-weight="bold"');
    const caption = text(panel.title ?? "", [panel.marginLeft ?? 68, 18]);
    const plot = `<g transform="translate(0,${LINE})">${drawPanel(panel, { width, height })}</g>`;
    return `<g transform="translate(${x},${y})">${letter}${caption}${plot}</g>`;
  });
  const totalHeight = top + Math.ceil(all.length / columns) * (height + LINE) + PADDING;
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${totalWidth}" height="${totalHeight}" ` +
    `viewBox="0 0 ${totalWidth} ${totalHeight}" color="${INK}" fill="${INK}" font-family="${FONT}" font-size="13">`,
    `<rect width="100%" height="100%" fill="white"/>`,
    ...heading,
    ...key,
    ...drawn,
    "</svg>\n",
  ].join("\n");
  const result = { svg, save: (path: string): void => writeWhole(path, svg) };
  return Object.defineProperty(result, JUPYTER_DISPLAY, {
    value: () => ({ "image/svg+xml": svg }),
  });
}
