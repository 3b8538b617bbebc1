import { printable } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import { hash } from "../base/hash.ts";
import { createDocument } from "./document.ts";
import { legendsOf } from "./legends.ts";
import { axesOf, layoutOf, type Panel, plotOf } from "./plot.ts";

/**
 * Renames Plot's clip-path ids after a hash of the plot. Plot numbers them with a counter, so plots
 * from different processes would clash on one page.
 */
function withUniqueIds(svg: string): string {
  const ids = /(?<= id="|"url\(#)plot-\w+-\d+/g, found = [...new Set(svg.match(ids))];
  const name = hash(svg.replace(ids, "")).slice(0, 8);
  return svg.replace(ids, (id) => `plot-${name}-${found.indexOf(id)}`);
}

/** One plot as SVG. Without a height, Plot takes it from the panel's aspect ratio. */
export function drawPanel(
  panel: Panel,
  size: { width: number; height?: number },
): { svg: string; height: number; axes: string } {
  const full = { document: createDocument() as Panel["document"], ...panel, ...size };
  const bare = panel.opacity?.legend ? undefined : plotOf(full);
  if (bare?.tagName.toLowerCase() !== "svg") {
    throw new InputError(
      "Cannot draw a legend other than those of colour and symbol in a standalone SVG: use the legend option of figure",
    );
  }
  const legends = legendsOf(bare, panel), layout = layoutOf(panel);
  const marginRight = Math.max(
    layout.marginRight,
    legends.reduce((sum, legend) => sum + legend.width, 0),
  );
  const drawn = legends.length > 0 ? plotOf({ ...full, marginRight }) : bare;
  // Coordinates are cut to two decimals, which is finer than any print.
  const svg = printable(drawn.outerHTML).replaceAll(" xlink:href=", " href=").replace(
    / (d|transform|c?[xy][12]?)="[^"]*"/g,
    (attribute: string) => attribute.replace(/(\.\d\d)\d+/g, "$1"),
  );
  const height = Number(drawn.getAttribute("height"));
  let left = size.width - marginRight + 12;
  const legend = legends.map(({ width, draw }) => {
    const place = { left, top: layout.marginTop, bottom: height - layout.marginBottom };
    left += width;
    return draw(place);
  }).join("");
  return { svg: withUniqueIds(svg) + legend, height, axes: axesOf(drawn, panel) };
}
