import * as Plot from "@observablehq/plot";
import { InputError } from "../base/errors.ts";
import { drawColorKey, KEY_WIDTH } from "./color_key.ts";
import { createDocument } from "./document.ts";
import { FONT } from "./svg.ts";

/** Observable Plot's options, except that `title` is drawn inside the SVG. */
export type Panel = Omit<Plot.PlotOptions, "title" | "subtitle" | "caption"> & { title?: string };

const MARGINS = { marginLeft: 68, marginBottom: 42, marginTop: 10, marginRight: 22 };

/** One plot as SVG. Without a height, Plot takes it from the panel's aspect ratio. */
export function drawPanel(
  { title: _, ...options }: Panel,
  size: { width: number; height?: number },
): { svg: string; height: number } {
  const hasKey = Boolean(options.color?.legend);
  const layout = { ...MARGINS, ...options };
  if (hasKey) layout.marginRight = Math.max(layout.marginRight, KEY_WIDTH);
  if (options.aspectRatio) {
    // Plot finds the height from the margins that its marks ask for, of which the top is at least 20.
    const { marginLeft, marginRight, marginBottom } = layout;
    const margins = {
      marginLeft,
      marginRight,
      marginBottom,
      marginTop: layout.marginTop = Math.max(layout.marginTop, 20),
    };
    layout.marks = [...options.marks ?? [], Plot.frame({ ...margins, stroke: "none" })];
  }
  const drawn = Plot.plot({
    document: createDocument() as Panel["document"],
    ...layout,
    ...size,
    ...hasKey && { color: { ...options.color, legend: false } },
    x: { labelAnchor: "center", labelArrow: "none", ...options.x },
    y: { labelAnchor: "center", labelArrow: "none", ...options.y },
  });
  if (drawn.tagName.toLowerCase() !== "svg") {
    throw new InputError(
      "Cannot draw a legend other than that of colour in a standalone SVG: use the legend option of figure",
    );
  }
  // Plot's style sheet would make a nested SVG shrink, and three digits are finer than any print.
  drawn.querySelector("style")?.remove();
  drawn.setAttribute("font-family", FONT);
  drawn.setAttribute("font-size", "12");
  drawn.setAttribute("overflow", "visible");
  const svg = drawn.outerHTML.replaceAll(" xlink:href=", " href=").replace(
    / (d|transform|c?[xy][12]?)="[^"]*"/g,
    (attribute: string) => attribute.replace(/(\.\d\d)\d+/g, "$1"),
  );
  const height = Number(drawn.getAttribute("height")), scale = hasKey && drawn.scale("color");
  const place = {
    left: size.width - layout.marginRight + 12,
    top: layout.marginTop,
    bottom: height - layout.marginBottom,
  };
  return { svg: scale ? svg + drawColorKey(scale, options.color!, place) : svg, height };
}
