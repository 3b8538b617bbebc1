// The page's script. `deno task page` bundles it.
import { PRESETS } from "../../../live/scenes.ts";
import type { PageData } from "../../../live/types.ts";
import { connect } from "./connection.ts";
import { FilePanel } from "./file_panel.ts";
import { RacePanel } from "./race_panel.ts";
import { addTooltips } from "./tooltips.ts";

/** In a notebook, removes the page's surroundings and keeps the iframe as tall as the panel. */
function fitInto(frame: HTMLElement): void {
  document.body.classList.add("framed");
  new ResizeObserver(() => frame.style.height = `${document.body.offsetHeight + 2}px`).observe(
    document.body,
  );
}

function startLivePanel({ own, chosen, seed }: PageData): void {
  const callWorker = connect(own?.content), presets = own ? [] : PRESETS;
  const race: RacePanel = new RacePanel(callWorker, {
    seed,
    onChange: () => files.follow(race.controls.scene),
  });
  const files: FilePanel = new FilePanel(callWorker, {
    onOpen: (scenes) => race.offer([...presets, ...scenes], scenes[0]),
    onWork: () => race.yield(),
  });
  const scenes = own?.scenes ?? presets;
  race.offer(scenes, scenes[chosen]);
  if (own) files.present(own);
  files.follow(scenes[chosen]);
}

if (frameElement) fitInto(frameElement as HTMLElement);
addTooltips();
const offer = document.getElementById("offer");
if (offer) startLivePanel(JSON.parse(offer.textContent!));
