// A finished SVG as a value. This needs no Plot, so stored figures open without it.
import { JUPYTER_DISPLAY } from "../base/display.ts";
import { writeWhole } from "../base/files.ts";

/** A standalone SVG. It shows itself in a notebook, on a light or a dark theme. */
export interface Figure {
  readonly svg: string;
  save(path: string): void;
}

export function svgFigure(svg: string): Figure {
  const result = { svg, save: (path: string): void => writeWhole(path, svg) };
  return Object.defineProperty(result, JUPYTER_DISPLAY, { value: () => bundleOf(fitted(svg)) });
}

/** What JupyterLab has for a figure in a window of 1280 pixels, beside its list of files. */
const NOTEBOOK_WIDTH = 830;

/** JupyterLab cuts a wide SVG off, and does not shrink it. */
function fitted(svg: string): string {
  return svg.replace(
    /(?<=^<svg [^>]*)width="([\d.]+)" height="([\d.]+)"/,
    (size, width, height) =>
      width > NOTEBOOK_WIDTH
        ? `width="${NOTEBOOK_WIDTH}" height="${Math.ceil(height * NOTEBOOK_WIDTH / width)}"`
        : size,
  );
}

/**
 * JupyterLab hides SVG in a notebook that it has not run, so a PNG goes with it. That takes time to
 * draw: the bundle has the SVG at once, and both when it is awaited, as Jupyter does.
 */
function bundleOf(svg: string): object {
  const both = async (): Promise<object> => {
    const { pngOf } = await import("./png.ts");
    return { "image/svg+xml": svg, "image/png": await pngOf(svg) };
  };
  const then: Promise<object>["then"] = (resolve, reject) => both().then(resolve, reject);
  return Object.defineProperty({ "image/svg+xml": svg }, "then", { value: then });
}
