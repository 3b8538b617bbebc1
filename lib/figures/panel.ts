import { InputError } from "../base/errors.ts";
import { hash } from "../base/hash.ts";
import { drawColorKey } from "./color_key.ts";
import { createDocument } from "./document.ts";
import { axesOf, layoutOf, type Panel, plotOf } from "./plot.ts";

/** Plot numbers its clip paths by process. Named for the plot, they can share a page with any other. */
function withOwnIds(svg: string): string {
  const ids = /(?<= id="|"url\(#)plot-\w+-\d+/g, found = [...new Set(svg.match(ids))];
  const name = hash(svg.replace(ids, "")).slice(0, 8);
  return svg.replace(ids, (id) => `plot-${name}-${found.indexOf(id)}`);
}

/** One plot as SVG. Without a height, Plot takes it from the panel's aspect ratio. */
export function drawPanel(
  panel: Panel,
  size: { width: number; height?: number },
): { svg: string; height: number; axes: string } {
  const layout = layoutOf(panel);
  const drawn = plotOf({ document: createDocument() as Panel["document"], ...panel, ...size });
  if (drawn.tagName.toLowerCase() !== "svg") {
    throw new InputError(
      "Cannot draw a legend other than that of colour in a standalone SVG: use the legend option of figure",
    );
  }
  // Three digits are finer than any print.
  const svg = drawn.outerHTML.replaceAll(" xlink:href=", " href=").replace(
    / (d|transform|c?[xy][12]?)="[^"]*"/g,
    (attribute: string) => attribute.replace(/(\.\d\d)\d+/g, "$1"),
  );
  const height = Number(drawn.getAttribute("height"));
  const scale = panel.color?.legend && drawn.scale("color");
  const place = {
    left: size.width - layout.marginRight + 12,
    top: layout.marginTop,
    bottom: height - layout.marginBottom,
  };
  const key = scale ? drawColorKey(scale, panel.color!, place) : "";
  return { svg: withOwnIds(svg) + key, height, axes: axesOf(drawn, panel) };
}
