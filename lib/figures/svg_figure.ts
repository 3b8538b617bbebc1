// Wraps a finished SVG as a `Figure`. This needs no Plot, so stored figures open without it.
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

/** The width of JupyterLab's output area in a window of 1280 pixels, with the file browser open. */
const NOTEBOOK_WIDTH = 830;

/** Scales a wide SVG down, because JupyterLab would crop it. */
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
 * The MIME bundle for Jupyter. JupyterLab hides SVG in a notebook that it has not run, so a PNG
 * goes with it. The PNG takes time to draw, so the bundle is a thenable: it has the SVG at once,
 * and both when it is awaited, as Jupyter does.
 */
function bundleOf(svg: string): object {
  const both = async (): Promise<object> => {
    const { pngOf } = await import("./png.ts");
    return { "image/svg+xml": svg, "image/png": await pngOf(svg) };
  };
  const then: Promise<object>["then"] = (resolve, reject) => both().then(resolve, reject);
  return Object.defineProperty({ "image/svg+xml": svg }, "then", { value: then });
}
