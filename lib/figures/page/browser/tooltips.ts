// Tooltips for all panels. They show the nearest point's title, or else the pointer's coordinates.
import { scale } from "@observablehq/plot";
// @ts-types="@types/d3-array"
import { least } from "d3-array";
import type { StoredAxis } from "../../plot.ts";
import { numberLabel } from "../../svg.ts";
import { byId } from "./dom.ts";

interface Tip {
  x: number;
  y: number;
  text: string;
}

/** In pixels. */
const REACH = 24, GAP = 12;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

const axesIn = (panel: HTMLElement): (StoredAxis | null)[] =>
  JSON.parse(panel.dataset.axes ?? "[]");

/** Converts a screen position to the plot's SVG coordinates. */
function inPlot(panel: HTMLElement, { x, y }: { x: number; y: number }): number[] {
  const plot = panel.querySelector<SVGSVGElement>("svg[class^=plot]")!;
  const place = new DOMPoint(x, y).matrixTransform(plot.getScreenCTM()!.inverse());
  return [place.x, place.y];
}

/** Allows a margin, because Plot insets the range and clips a little outside it. */
function isInView(axis: StoredAxis | null, place: number): boolean {
  return !axis || place > Math.min(...axis.range) - GAP && place < Math.max(...axis.range) + GAP;
}

function pointsIn(panel: HTMLElement): Tip[] {
  // Move each <title> into a data attribute, or the browser would show a second tooltip.
  for (const title of panel.querySelectorAll("title")) {
    title.parentElement!.dataset.tip = title.textContent!;
    title.remove();
  }
  const axes = axesIn(panel);
  return [...panel.querySelectorAll<SVGElement>("[data-tip]")].map((mark) => {
    const { x, y, width, height } = mark.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2, text: mark.dataset.tip! };
  }).filter((tip) => inPlot(panel, tip).every((place, k) => isInView(axes[k], place)));
}

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString().slice(0, 16).replace("T", " ");
  return typeof value === "number" ? numberLabel(value, 3) : String(value);
}

function valueAt({ label, names, ...axis }: StoredAxis, place: number): string {
  const { apply, invert, bandwidth = 0 } = scale({ x: axis });
  const value = invert?.(place) ??
    least(axis.domain, (kind) => Math.abs(apply(kind) + bandwidth / 2 - place));
  const text = names ? names[Math.round(value)] : textOf(value);
  return text ? `${label}: ${text}` : "";
}

function tipAt(panel: HTMLElement, { x, y }: PointerEvent): Tip | undefined {
  const distance = (tip: Tip): number => Math.hypot(tip.x - x, tip.y - y);
  const nearest = least(pointsIn(panel), distance);
  if (nearest && distance(nearest) <= REACH) return nearest;
  const axes = axesIn(panel), place = inPlot(panel, { x, y });
  if (!place.every((each, k) => isInView(axes[k], each))) return;
  const lines = axes.map((axis, k) => axis && valueAt(axis, place[k])).filter(Boolean);
  return lines.length > 0 ? { x, y, text: ["At the pointer", ...lines].join("\n") } : undefined;
}

function show(tip?: Tip): void {
  const box = byId("tooltip");
  box.textContent = tip?.text ?? "";
  if (!tip) return;
  const { offsetWidth: width, offsetHeight: height } = box;
  const left = Math.max(4, Math.min(tip.x - width / 2, document.body.clientWidth - width - 4));
  const top = tip.y > height + 2 * GAP ? tip.y - height - GAP : tip.y + GAP;
  box.style.translate = `${left + scrollX}px ${top + scrollY}px`;
  box.style.setProperty("--x", `${tip.x - left}px`);
  box.style.setProperty("--y", `${tip.y - top}px`);
}

export function addTooltips(): void {
  const panelOf = ({ target }: Event): HTMLElement | null => (target as Element).closest(".panel");
  let index = -1;
  for (const type of ["pointermove", "pointerdown"] as const) {
    document.body.addEventListener(type, (event) => {
      const panel = panelOf(event);
      show(panel ? tipAt(panel, event) : undefined);
    });
  }
  document.body.addEventListener("focusout", (event) => {
    if (panelOf(event)) show();
    index = -1;
  });
  document.body.addEventListener("keydown", (event) => {
    if (event.key === "Escape") show();
    const panel = panelOf(event), points = panel && event.key in STEPS ? pointsIn(panel) : [];
    if (points.length === 0) return;
    event.preventDefault();
    index = Math.max(0, Math.min(points.length - 1, index + STEPS[event.key]));
    show(points[index]);
  });
}
