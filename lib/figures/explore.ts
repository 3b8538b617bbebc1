import { gzip } from "pako";
import { joined, toBase64 } from "../base/bytes.ts";
import { JUPYTER_DISPLAY, round } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import { writeWhole } from "../base/files.ts";
import * as is from "../base/options.ts";
import { requireSplit } from "../chains/choice.ts";
import { describeModel } from "../formats/describe.ts";
import { modelChunks } from "../formats/write.ts";
import { Race } from "../live/race.ts";
import { NO_SLICES, type Scene, sceneAt } from "../live/scenes.ts";
import { scenesOf } from "../live/systems.ts";
import { type BuiltIn, isBuiltIn } from "../models/clauses.ts";
import { chainText, conditionsText } from "../models/conditions.ts";
import { conditionsOf, type Kind } from "../systems/kind.ts";
import { kindOf, type System } from "../systems/system.ts";
import { type Figure, figure, stack } from "./figure.ts";
import { livePanel } from "./page/live_panel.ts";
import { markup } from "./page/markup.ts";
import { inNotebook } from "./page/notebook.ts";
import { page } from "./page/page.ts";
import { SAMPLER_STYLES } from "./palette.ts";
import { racePanels, spinPanel } from "./race.ts";

/** Options of {@linkcode explore}. */
export interface ExploreOptions {
  /** The initial β of the slider. Default: a low temperature, relative to the model's weights. */
  beta?: number;
  /** RRR's threshold in the classical race, as in `sample`. Default: found where one pays. */
  split?: number;
  /** The seed of the first race. Default 1. */
  seed?: number;
  title?: string;
}

/** A live panel. It shows itself in a notebook. */
export interface Exploration {
  /** A whole page, which needs no other file and no network. */
  readonly html: string;
  save(path: string): void;
}

/** The limit on the embedded model, since a browser holds several copies of the page's text. */
const MOST_PACKED_BYTES = 5e7;
/** How long each sampler runs for the static picture, which is shown where scripts cannot run. */
const PICTURED_SECONDS = 0.4;
const PICTURE_WIDTH = 900;

/** The model in the rrr format, gzipped and encoded in base64. */
function packed(model: BuiltIn): string {
  const members: Uint8Array[] = [];
  let size = 0;
  for (const chunk of modelChunks(model, { format: "rrr", notes: [] })) {
    members.push(gzip(chunk, { level: 3 }));
    if ((size += members.at(-1)!.length) > MOST_PACKED_BYTES) {
      throw new InputError(
        `Cannot put the model into a page as it takes over ${MOST_PACKED_BYTES / 1e6} MB: ` +
          "drop its file on any other of these pages instead",
      );
    }
  }
  return toBase64(joined(members));
}

/** The race's scenes for the model, and the index of the one that matches this system. */
function scenesFor(
  kind: Kind,
  { beta, split }: ExploreOptions,
): { scenes: Scene[]; chosen: number } {
  const { coupling, replicas } = kind, scenes = scenesOf(kind.base as BuiltIn);
  const name = "gamma" in coupling
    ? "robust"
    : "transverseField" in coupling
    ? "quantum"
    : "classical";
  const chosen = scenes.findIndex(({ ensemble }) => ensemble === name);
  const slices = name === "quantum" && replicas === 1 ? NO_SLICES : replicas;
  const values = { beta, ...coupling, replicas: slices };
  scenes[chosen] = { ...sceneAt(scenes[chosen], values), split };
  return { scenes, chosen };
}

function pictureOf(race: Race, title: string): Figure {
  race.run({ seconds: PICTURED_SECONDS, within: Infinity });
  const frame = race.frame(), { standings } = frame;
  const legend = standings.map(({ sampler, split }) => ({
    ...SAMPLER_STYLES[sampler],
    label: chainText(SAMPLER_STYLES[sampler].label, split),
  }));
  const width = Math.floor(PICTURE_WIDTH / Math.max(4, standings.length));
  const spins = standings.map((standing) => ({
    ...spinPanel(standing),
    width,
    height: width - 40,
  }));
  return stack([
    figure(racePanels(frame), { title, legend }),
    figure(spins, {
      columns: standings.length,
      title: `The spins after ${round(frame.seconds, 1)} s`,
    }),
  ]);
}

/**
 * Makes a page on which the samplers race on a polynomial, with sliders for β, Γ, γ and M. Given a
 * `quantum` or `robust` system, it opens on that ensemble. Where scripts cannot run, a notebook
 * shows a picture of the race.
 *
 * @example
 * ```ts
 * import { regularGraph } from "@rrr/monte-carlo";
 * import { explore } from "@rrr/monte-carlo/figures";
 *
 * const { html } = explore(regularGraph({ size: 1000, degree: 3 }), { beta: 3 });
 * ```
 */
export function explore(system: System, options: ExploreOptions = {}): Exploration {
  const { beta, split, seed, title } = is.parseOptions("explore", options, {
    beta: is.optional(is.nonNegative),
    split: is.optional(is.nonNegative),
    seed: is.optional(is.integer(0), 1),
    title: is.optional(is.text, "Your model"),
  });
  const kind = kindOf(system, "explore"), base = kind.model;
  if (!isBuiltIn(base)) {
    throw new InputError("Cannot explore as only a polynomial or a perceptron can go into a page");
  }
  requireSplit("explore", kind, { split });
  const { scenes, chosen } = scenesFor(kind, { beta, split }), scene = scenes[chosen];
  kind.require("explore", scene.values.beta);
  // This throws now, and not in the page, if continuous time cannot sample the model.
  kind.chooseSampler(scene.values.beta, { isDriven: true });
  const own = { description: describeModel(title, base), scenes, content: packed(base) };
  const html = page({
    title,
    isLive: true,
    body: markup`<header><h1>${title}</h1></header>${livePanel({ own, chosen, seed })}`,
  });
  const display = async (): Promise<object> => {
    const conditions = conditionsText(conditionsOf(kind, scene.values.beta));
    const { svg } = pictureOf(new Race(base, { ...scene, seed }), `${title} at ${conditions}`);
    const png = await (await import("./png.ts")).pngOf(svg);
    return { "text/html": inNotebook(html, png), "image/png": png };
  };
  const exploration = { html, save: (path: string): void => writeWhole(path, html) };
  return Object.defineProperty(exploration, JUPYTER_DISPLAY, { value: display });
}
