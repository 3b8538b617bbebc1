// Draws a frame: the plots, and a card for each sampler.
import { round, withError } from "../../../base/display.ts";
import { chainText } from "../../../models/conditions.ts";
import type { Frame, Picture, Standing } from "../../../live/types.ts";
import type { SamplerName } from "../../../samplers/engine.ts";
import { SAMPLER_STYLES } from "../../palette.ts";
import { axesOf, plotOf } from "../../plot.ts";
import { racePanels, shortLabel } from "../../race.ts";
import { numberLabel, withMinus } from "../../svg.ts";
import { byId, element } from "./dom.ts";

const PLOT_HEIGHT = 270;
/** A notebook may draw the panel before it is laid out, when its width is still 0. */
const LEAST_WIDTH = 200;
const OPACITY: Record<number, number> = { [-1]: 28, 0: 0, 1: 255 };
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 2 });

function drawPlots(frame: Frame): void {
  const panels = racePanels(frame), plots = byId("plots");
  // The containers are reused when the plots are redrawn, so they keep the keyboard focus.
  while (plots.children.length < panels.length) {
    plots.append(element("div", { className: "panel", tabIndex: 0, role: "img" }));
  }
  const boxes = [...plots.children] as HTMLElement[],
    width = Math.max(LEAST_WIDTH, boxes[0].clientWidth);
  panels.forEach((panel, k) => {
    const drawn = plotOf({ ...panel, width, height: PLOT_HEIGHT, marginRight: 12 });
    boxes[k].dataset.axes = axesOf(drawn, panel);
    boxes[k].ariaLabel = `${panel.title}, against time`;
    boxes[k].replaceChildren(element("h3", {}, panel.title!), drawn);
  });
}

function canvasOf({ width, height, spins }: Picture, color: string): HTMLCanvasElement {
  const canvas = element("canvas", { width, height }), image = new ImageData(width, height);
  const [red, green, blue] = color.match(/\w\w/g)!.map((digits) => parseInt(digits, 16));
  spins.forEach((spin, at) => {
    image.data[4 * at] = red;
    image.data[4 * at + 1] = green;
    image.data[4 * at + 2] = blue;
    image.data[4 * at + 3] = OPACITY[spin];
  });
  canvas.getContext("2d")!.putImageData(image, 0, 0);
  return canvas;
}

/** Underlines an element in the colour and dashes of the sampler's curve. */
function inStyleOf(sampler: SamplerName, part: HTMLElement): HTMLElement {
  const { color, dashed } = SAMPLER_STYLES[sampler];
  part.style.borderBottom = `3px ${dashed ? "dashed" : "solid"} ${color}`;
  return part;
}

function legendItem({ sampler, split }: Standing): HTMLElement {
  const label = chainText(SAMPLER_STYLES[sampler].label, split);
  return element("li", {}, inStyleOf(sampler, element("span", {})), label);
}

function card({ sampler, energy, acceptance, movesPerSecond, picture }: Standing): HTMLElement {
  const row = (name: string, value: number, text: () => string): HTMLElement =>
    element(
      "div",
      {},
      element("dt", {}, name),
      element("dd", {}, Number.isFinite(value) ? withMinus(text()) : "–"),
    );
  const numbers = element(
    "dl",
    {},
    row("E/N", energy.mean, () => withError(energy.mean, energy.error)),
    row("Acceptance", acceptance, () => String(round(acceptance, 3))),
    row("Flips/s", movesPerSecond, () => COMPACT.format(movesPerSecond)),
  );
  const heading = inStyleOf(sampler, element("h3", {}, shortLabel(sampler)));
  return element(
    "div",
    { className: sampler },
    heading,
    canvasOf(picture, SAMPLER_STYLES[sampler].color),
    numbers,
  );
}

function captionOf({ standings, exact, caption }: Frame): string {
  const has = (name: SamplerName): boolean => standings.some(({ sampler }) => sampler === name);
  return [
    exact !== undefined && `The exact energy is ${numberLabel(exact, 8)} per spin.`,
    "The numbers cover the later half of the run. A sampler that is stuck has a small error too.",
    has("bkl") &&
    "A rejection-free method's acceptance is that of the Metropolis chain it simulates.",
    has("heat-bath") && "The heat-bath's acceptance is the share of redrawn spins that change.",
    caption,
  ].filter(Boolean).join(" ");
}

export function drawFrame(frame: Frame): void {
  byId("keys").replaceChildren(...frame.standings.map(legendItem));
  drawPlots(frame);
  byId("standings").replaceChildren(...frame.standings.map(card));
  byId("caption").textContent = captionOf(frame);
}
