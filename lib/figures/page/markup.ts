import { escapeHtml } from "../../base/display.ts";

/** A string of HTML that needs no escaping. */
export class Markup {
  constructor(readonly html: string) {}
}

type Part = Markup | string | number | false | null | undefined | readonly Part[];

function htmlOf(part: Part): string {
  if (part instanceof Markup) return part.html;
  if (Array.isArray(part)) return part.map(htmlOf).join("");
  return part === false ? "" : escapeHtml(String(part ?? ""));
}

/** A tagged template for HTML. It escapes every interpolated value that is not `Markup`. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((html, string, k) => html + htmlOf(parts[k - 1]) + string));
}

/** JSON with "<" escaped, so that it cannot close the <script> element that holds it. */
export function scriptJson(data: unknown): Markup {
  return new Markup(JSON.stringify(data).replaceAll("<", "\\u003c"));
}
