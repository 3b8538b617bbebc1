// Draws a panel's colour and symbol legends in its right margin. Plot's own legends are HTML, which
// an SVG file cannot hold.
import * as Plot from "@observablehq/plot";
// @ts-types="@types/d3-array"
import { ticks } from "d3-array";
import { escapeHtml, round } from "../base/display.ts";
import { numberLabel, text, withMinus } from "./svg.ts";
import type { Drawn } from "./ticks.ts";

const NARROWEST_KEY = 96;
/** An estimate of a character's width, since nothing here can measure text. */
const CHARACTER = 6.8;
const BAR = 12;
const SHADES = 64;
const SWATCH_PITCH = 20;

interface Place {
  left: number;
  top: number;
  bottom: number;
}

export interface Key {
  /** The width of margin that the legend needs. */
  width: number;
  draw(place: Place): string;
}

function patch(color: unknown, { left, top, bottom }: Place): string {
  return `<rect x="${left}" y="${round(top, 5)}" width="${BAR}" height="${
    round(bottom - top, 4)
  }" ` +
    `fill="${escapeHtml(String(color))}"/>`;
}

/** A legend entry: its label, and a function that draws its swatch or symbol. */
type Entry = [label: string, sign: (place: Place) => string];

function keyOf(
  { name, heading, labels }: { name: string; heading?: string | null; labels: string[] },
  parts: (place: Place) => string[],
): Key {
  const longest = Math.max((heading?.length ?? 0) - 2, ...labels.map(({ length }) => length));
  return {
    width: Math.max(NARROWEST_KEY, Math.ceil(2 * BAR + 10 + CHARACTER * longest)),
    draw: (place) =>
      `<g aria-label="${name}" font-size="12">` +
      (heading ? text(heading, [place.left, place.top + 10]) : "") +
      `${parts({ ...place, top: place.top + (heading ? 22 : 0) }).join("")}</g>`,
  };
}

function listKey(name: string, heading: string | null | undefined, entries: Entry[]): Key {
  const labels = entries.map(([label]) => label);
  return keyOf(
    { name, heading, labels },
    ({ left, top }) =>
      entries.flatMap(([label, sign], index) => {
        const y = top + index * SWATCH_PITCH;
        return [sign({ left, top: y, bottom: y + BAR }), text(label, [left + BAR + 6, y + 10])];
      }),
  );
}

function bar(
  scale: Plot.Scale,
  { left, top, bottom }: Place,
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
    text(`– ${format(value)}`, [left + BAR, round(position.apply(value) + 4, 5)])
  );
  return [...shades, ...labels];
}

function ticksOf(low: number, high: number, isLog: boolean): number[] {
  if (!isLog || high < 100 * low) return ticks(low, high, 5);
  return ticks(Math.log10(low), Math.log10(high), 5).filter(Number.isInteger).map((power) =>
    10 ** power
  );
}

function colorKey(scale: Plot.Scale, { label: heading, tickFormat }: Plot.ScaleOptions): Key {
  const format = (value: unknown): string =>
    typeof tickFormat === "function"
      ? String(tickFormat(value, 0))
      : typeof value === "number"
      ? numberLabel(value, 4)
      : withMinus(String(value));
  const swatch = (label: string, color: unknown): Entry => [
    label,
    (place) => `<g stroke="#888">${patch(color, place)}</g>`,
  ];
  const name = "colour scale", domain = [...scale.domain ?? []];
  if (scale.type === "threshold") {
    const labels = [...domain.map((edge) => `< ${format(edge)}`), `≥ ${format(domain.at(-1))}`];
    return listKey(name, heading, [...scale.range!].map((color, k) => swatch(labels[k], color)));
  }
  return scale.type === "ordinal" || scale.type === "identity"
    ? listKey(name, heading, domain.map((value) => swatch(format(value), scale.apply(value))))
    : keyOf({ name, heading, labels: [] }, (place) => bar(scale, place, format));
}

/** Copies the symbols from Plot's own legend, which has the marks' fill and colour. */
function symbolKey(drawn: Drawn, { label: heading }: Plot.ScaleOptions): Key {
  const entries = [...drawn.legend("symbol")!.querySelectorAll("span")].map((span): Entry => {
    const sign = span.querySelector("svg")!.outerHTML;
    return [
      span.textContent!,
      ({ left, top }) => `<g transform="translate(${left - 1.5},${top - 1.5})">${sign}</g>`,
    ];
  });
  return listKey("symbols", heading, entries);
}

/** The legends that a panel asks for. */
export function keysOf(drawn: Drawn, { color, symbol }: Plot.PlotOptions): Key[] {
  const colors = color?.legend && drawn.scale("color");
  return [
    ...colors ? [colorKey(colors, color)] : [],
    ...symbol?.legend && drawn.scale("symbol") ? [symbolKey(drawn, symbol)] : [],
  ];
}
