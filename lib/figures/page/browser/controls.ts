// The choice of a scene, and its sliders.
import { NO_SLICES, type Scene, type SliderName } from "../../../live/scenes.ts";
import { byId, element } from "./dom.ts";

const NAMES: Record<SliderName, [symbol: string, meaning: string]> = {
  beta: ["β", "inverse temperature"],
  transverseField: ["Γ", "transverse field"],
  gamma: ["γ", "attraction"],
  replicas: ["M", "replicas"],
  size: ["N", "spins"],
};

function valueText(name: SliderName, value: number): string {
  if (name === "replicas" && value === NO_SLICES) return "∞";
  return name === "size" ? value.toLocaleString("en") : String(value);
}

/** Such as "β = 2, Γ = 0.3". */
export function valuesText({ values }: Scene): string {
  return (Object.entries(values) as [SliderName, number][])
    .map(([name, value]) => `${NAMES[name][0]} = ${valueText(name, value)}`).join(", ");
}

function slider(scene: Scene, name: SliderName, onChange: () => void): HTMLElement {
  const stops = scene.stops[name]!, [symbol, meaning] = NAMES[name];
  const input = element("input", { type: "range", name, max: String(stops.length - 1) });
  const shown = element("b", {});
  const show = (): string =>
    shown.textContent = input.ariaValueText = valueText(name, scene.values[name]!);
  input.valueAsNumber = stops.indexOf(scene.values[name]!);
  input.oninput = () => {
    scene.values[name] = stops[input.valueAsNumber];
    show();
    onChange();
  };
  show();
  const words = name === "replicas" && scene.ensemble === "quantum" ? "slices" : meaning;
  input.ariaLabel = `${symbol}, ${words}`;
  const caption = element(
    "span",
    {},
    `${symbol} = `,
    shown,
    element("span", { className: "aside" }, words),
  );
  return element("label", {}, caption, input);
}

export class Controls {
  /** The chosen scene. The sliders write into it, so each scene remembers their positions. */
  scene!: Scene;
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  offer(scenes: readonly Scene[], chosen: Scene): void {
    const choices = scenes.map((scene) => {
      const input = element("input", { type: "radio", name: "scene", checked: scene === chosen });
      // `click` also fires for the arrow keys, and when the current scene is chosen again.
      input.onclick = () => {
        this.#choose(scene);
        this.#onChange();
      };
      return element("label", {}, input, element("span", {}, scene.label));
    });
    byId("scenes").replaceChildren(byId("scenes").firstChild!, ...choices);
    this.#choose(chosen);
  }

  #choose(scene: Scene): void {
    this.scene = scene;
    byId("blurb").textContent = scene.blurb;
    const names = Object.keys(scene.stops) as SliderName[];
    byId("dials").replaceChildren(...names.map((name) => slider(scene, name, this.#onChange)));
  }
}
