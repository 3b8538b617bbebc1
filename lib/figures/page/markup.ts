import { escapeHtml } from "../../base/display.ts";

/** HTML, as against text. */
export class Markup {
  constructor(readonly html: string) {}
}

type Part = Markup | string | number | false | null | undefined | readonly Part[];

function htmlOf(part: Part): string {
  if (part instanceof Markup) return part.html;
  if (Array.isArray(part)) return part.map(htmlOf).join("");
  return part === false ? "" : escapeHtml(String(part ?? ""));
}

/** A template of HTML. Whatever goes into it stays text, unless it is markup itself. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((html, string, k) => html + htmlOf(parts[k - 1]) + string));
}

/** JSON that cannot end the script that it stands in. */
export function scriptJson(data: unknown): Markup {
  return new Markup(JSON.stringify(data).replaceAll("<", "\\u003c"));
}
