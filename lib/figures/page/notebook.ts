// Embeds a page in the output of a notebook cell.
import { Markup, markup, scriptJson } from "./markup.ts";

/**
 * Puts the page in an iframe, which isolates its CSS and key events and follows Jupyter's theme.
 */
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

/** Shows the PNG, which the script replaces by the live page wherever scripts may run. */
export function inNotebook(html: string, png: string): string {
  const description =
    "The samplers' energy, acceptance and spins. Run the cell to move the sliders.";
  return markup`<div><img alt="${description}" src="data:image/png;base64,${png}">
<script>(${new Markup(MOUNT)})(${scriptJson(html)})</script></div>`.html;
}
