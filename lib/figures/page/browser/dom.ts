/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

/** An element of the HTML that live_panel.ts or page.ts has written. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Formats an error as the command would print it. */
export function messageOf(error: unknown): string {
  return `error: ${error instanceof Error ? error.message : error}`;
}
