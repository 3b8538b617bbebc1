// Splits a stored SVG at the data attributes that `figure` writes, so that its panels can reflow.
import { toBase64 } from "../../base/bytes.ts";
import { FONT } from "../svg.ts";
import { Markup, markup } from "./markup.ts";

const FIGURE_START = /(?=<svg [^>]*data-columns=)/;
const GRID = /data-columns="(\d+)" data-order="(across|down)"/;
const HEADING = /<text [^>]*data-part="heading">([^<]*)</;
const LEGEND_ENTRY = /<path data-part="key" d="[^"]*" ([^>]*)\/><text [^>]*>([^<]*)</g;
const PANEL = /<g data-size="([\d. ]+)" (data-axes="[^"]*")[^>]*>(.*?)<\/g><!--panel-->/gs;

function reflowed(svg: string): string {
  const [, columns, order] = GRID.exec(svg)!, heading = HEADING.exec(svg)?.[1] ?? "";
  const legend = [...svg.matchAll(LEGEND_ENTRY)].map(([, stroke, label]) =>
    `<li><svg viewBox="0 0 22 4" aria-hidden="true"><path d="M0,2h22" ${stroke}/></svg>${label}</li>`
  );
  const found = [...svg.matchAll(PANEL)], width = parseFloat(found[0]?.[1] ?? "0");
  const panels = found.map(([, size, axes, content]) =>
    `<div class="panel" tabindex="0" role="img" aria-label="A plot. The arrow keys read its points." ${axes}>` +
    `<svg viewBox="0 0 ${size}" font-family="${FONT}" font-size="13">${content}</svg></div>`
  );
  const rows = Math.ceil(panels.length / Number(columns));
  const grid = `--columns: ${columns}; --rows: ${rows}; --width: ${width}px`;
  return `<figure><figcaption>${heading}</figcaption><ul class="legend">${legend.join("")}</ul>
<div class="panels ${order}" style="${grid}">\n${panels.join("\n")}\n</div></figure>\n`;
}

export function inlineFigure(svg: string, name: string): Markup {
  const figures = svg.split(FIGURE_START).filter((part) => GRID.test(part));
  if (figures.length > 0) return new Markup(figures.map(reflowed).join(""));
  // An SVG from an earlier release or another program lacks them, and is embedded as an image.
  const source = `data:image/svg+xml;base64,${toBase64(new TextEncoder().encode(svg))}`;
  return markup`<figure><img alt="${name}" src="${source}"></figure>`;
}
