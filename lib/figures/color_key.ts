// A panel's colour scale, drawn in its right margin. Plot's own is HTML, which an SVG file cannot hold.
import * as Plot from "@observablehq/plot";
// @ts-types="@types/d3-array"
import { ticks } from "d3-array";
import { escapeHtml, round } from "../base/display.ts";
import { numberLabel, text, withMinus } from "./svg.ts";

/** The margin that it needs. */
export const KEY_WIDTH = 96;
const BAR = 12;
const SHADES = 64;
const SWATCH_PITCH = 20;

interface Place {
  left: number;
  top: number;
  bottom: number;
}

function patch(color: unknown, { left, top, bottom }: Place): string {
  return `<rect x="${left}" y="${round(top, 5)}" width="${BAR}" height="${
    round(bottom - top, 4)
  }" ` +
    `fill="${escapeHtml(String(color))}"/>`;
}

function swatches(entries: [label: string, color: unknown][], { left, top }: Place): string[] {
  return entries.flatMap(([label, color], index) => {
    const y = top + index * SWATCH_PITCH;
    return [
      `<g stroke="#888">${patch(color, { left, top: y, bottom: y + BAR })}</g>`,
      text(label, [left + BAR + 6, y + 10]),
    ];
  });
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
    // Each overlaps the next, or a seam would show.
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

export function drawColorKey(
  scale: Plot.Scale,
  { label, tickFormat }: Plot.ScaleOptions,
  place: Place,
): string {
  const format = (value: unknown): string =>
    typeof tickFormat === "function"
      ? String(tickFormat(value, 0))
      : typeof value === "number"
      ? numberLabel(value, 4)
      : withMinus(String(value));
  const domain = [...scale.domain ?? []], range = [...scale.range ?? []];
  const below = { ...place, top: place.top + (label ? 22 : 0) };
  const parts = scale.type === "threshold"
    ? swatches(
      range.map((
        color,
        k,
      ) => [k < domain.length ? `< ${format(domain[k])}` : `≥ ${format(domain.at(-1))}`, color]),
      below,
    )
    : scale.type === "ordinal" || scale.type === "identity"
    ? swatches(domain.map((value) => [format(value), scale.apply(value)]), below)
    : bar(scale, below, format);
  const heading = label ? text(label, [place.left, place.top + 10]) : "";
  return `<g aria-label="colour scale" font-size="12">${heading}${parts.join("")}</g>`;
}
