// A page as the output of a cell.
import { Markup, markup, scriptJson } from "./markup.ts";

/** In a frame, the page keeps its style and its keys to itself. It takes JupyterLab's theme. */
const MOUNT = `(html) => {
  const frame = Object.assign(document.createElement("iframe"), { title: "A live race of the samplers", srcdoc: html });
  frame.style.cssText = "width: 100%; height: 50rem; border: 0";
  const follow = () => {
    frame.style.colorScheme = { true: "light", false: "dark" }[document.body.dataset.jpThemeLight] ?? "";
  };
  new MutationObserver(follow).observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
  follow();
  document.currentScript.parentNode.replaceChildren(frame);
}`;

/** The picture stays wherever the script is not run. */
export function inNotebook(html: string, png: string): string {
  const description =
    "The samplers' energy, acceptance and spins. Run the cell to move the sliders.";
  return markup`<div><img alt="${description}" src="data:image/png;base64,${png}">
<script>(${new Markup(MOUNT)})(${scriptJson(html)})</script></div>`.html;
}
