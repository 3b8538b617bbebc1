// Draws a panel's colour and symbol legends in its right margin. Plot's own legends are HTML, which
// an SVG file cannot hold.
import * as Plot from "@observablehq/plot";
// @ts-types="@types/d3-array"
import { ticks } from "d3-array";
import { escapeHtml, round } from "../base/display.ts";
import { numberLabel, text, withMinus } from "./svg.ts";
import type { PlotElement } from "./ticks.ts";

const NARROWEST_LEGEND = 96;
/** An estimate of a character's width, since nothing here can measure text. */
const CHARACTER_WIDTH = 6.8;
const BAR_WIDTH = 12;
const SHADES = 64;
const SWATCH_PITCH = 20;

interface Box {
  left: number;
  top: number;
  bottom: number;
}

export interface Legend {
  /** The width of margin that the legend needs. */
  width: number;
  draw(box: Box): string;
}

function patch(color: unknown, { left, top, bottom }: Box): string {
  return `<rect x="${left}" y="${round(top, 5)}" width="${BAR_WIDTH}" height="${
    round(bottom - top, 4)
  }" ` +
    `fill="${escapeHtml(String(color))}"/>`;
}

/** A legend entry: its label, and a function that draws its swatch or symbol. */
type Entry = [label: string, sign: (box: Box) => string];

function legendOf(
  { name, heading, labels }: { name: string; heading?: string | null; labels: string[] },
  parts: (box: Box) => string[],
): Legend {
  const longest = Math.max((heading?.length ?? 0) - 2, ...labels.map(({ length }) => length));
  return {
    width: Math.max(NARROWEST_LEGEND, Math.ceil(2 * BAR_WIDTH + 10 + CHARACTER_WIDTH * longest)),
    draw: (box) =>
      `<g aria-label="${name}" font-size="12">` +
      (heading ? text(heading, [box.left, box.top + 10]) : "") +
      `${parts({ ...box, top: box.top + (heading ? 22 : 0) }).join("")}</g>`,
  };
}

function listLegend(name: string, heading: string | null | undefined, entries: Entry[]): Legend {
  const labels = entries.map(([label]) => label);
  return legendOf(
    { name, heading, labels },
    ({ left, top }) =>
      entries.flatMap(([label, sign], index) => {
        const y = top + index * SWATCH_PITCH;
        return [
          sign({ left, top: y, bottom: y + BAR_WIDTH }),
          text(label, [left + BAR_WIDTH + 6, y + 10]),
        ];
      }),
  );
}

function colorBar(
  scale: Plot.Scale,
  { left, top, bottom }: Box,
  format: (value: number) => string,
): string[] {
  const ends = [...scale.domain!].map(Number), { base, exponent, constant } = scale;
  const type = scale.type!.replace(/^diverging-?|^sequential$|^cyclical$|^utc$|^time$/, "") ||
    "linear";
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const options = { type, base, exponent, constant, domain: [low, high], range: [bottom, top] };
  const position = Plot.scale({ y: options as Plot.ScaleOptions });
  const height = (bottom - top) / SHADES;
  const shades = Array.from({ length: SHADES }, (_, shade) => {
    const y = top + shade * height;
    // Each strip of the colour bar overlaps the next, or a seam would show.
    return patch(scale.apply(position.invert!(y + height / 2)), {
      left,
      top: y,
      bottom: Math.min(bottom, y + 2 * height),
    });
  });
  const labels = ticksOf(low, high, type === "log").map((value) =>
    text(`– ${format(value)}`, [left + BAR_WIDTH, round(position.apply(value) + 4, 5)])
  );
  return [...shades, ...labels];
}

function ticksOf(low: number, high: number, isLog: boolean): number[] {
  if (!isLog || high < 100 * low) return ticks(low, high, 5);
  return ticks(Math.log10(low), Math.log10(high), 5).filter(Number.isInteger).map((power) =>
    10 ** power
  );
}

function colorLegend(scale: Plot.Scale, { label: heading, tickFormat }: Plot.ScaleOptions): Legend {
  const format = (value: unknown): string =>
    typeof tickFormat === "function"
      ? String(tickFormat(value, 0))
      : typeof value === "number"
      ? numberLabel(value, 4)
      : withMinus(String(value));
  const swatch = (label: string, color: unknown): Entry => [
    label,
    (box) => `<g stroke="#888">${patch(color, box)}</g>`,
  ];
  const name = "colour scale", domain = [...scale.domain ?? []];
  if (scale.type === "threshold") {
    const labels = [...domain.map((edge) => `< ${format(edge)}`), `≥ ${format(domain.at(-1))}`];
    return listLegend(name, heading, [...scale.range!].map((color, k) => swatch(labels[k], color)));
  }
  return scale.type === "ordinal" || scale.type === "identity"
    ? listLegend(name, heading, domain.map((value) => swatch(format(value), scale.apply(value))))
    : legendOf({ name, heading, labels: [] }, (box) => colorBar(scale, box, format));
}

/** Copies the symbols from Plot's own legend, which has the marks' fill and colour. */
function symbolLegend(drawn: PlotElement, { label: heading }: Plot.ScaleOptions): Legend {
  const entries = [...drawn.legend("symbol")!.querySelectorAll("span")].map((span): Entry => {
    const sign = span.querySelector("svg")!.outerHTML;
    return [
      span.textContent!,
      ({ left, top }) => `<g transform="translate(${left - 1.5},${top - 1.5})">${sign}</g>`,
    ];
  });
  return listLegend("symbols", heading, entries);
}

/** The legends that a panel asks for. */
export function legendsOf(drawn: PlotElement, { color, symbol }: Plot.PlotOptions): Legend[] {
  const colors = color?.legend && drawn.scale("color");
  return [
    ...colors ? [colorLegend(colors, color)] : [],
    ...symbol?.legend && drawn.scale("symbol") ? [symbolLegend(drawn, symbol)] : [],
  ];
}
