import fc from "fast-check";
import { markup, scriptJson } from "../../../lib/figures/page/markup.ts";
import { assert } from "../../support/assert.ts";
import { documentOf } from "../../support/pages.ts";

Deno.test("any text stays text in markup, in an attribute and in a script", () => {
  const pieces = fc.constantFrom(
    "<",
    ">",
    "&",
    '"',
    "'",
    "</script>",
    "<!--",
    "&amp;",
    "a",
    "$&",
    "\\",
  );
  fc.assert(
    fc.property(fc.array(pieces, { minLength: 1 }).map((parts) => parts.join("")), (text) => {
      const { html } = markup`<p title="${text}">${[text, false, undefined]}</p><script>${
        scriptJson(text)
      }</script>`;
      const document = documentOf(`<html><body>${html}</body></html>`),
        [p, script] = document.body.children;
      assert.deepEqual([p.textContent, p.children.length, JSON.parse(script.textContent)], [
        text,
        0,
        text,
      ]);
      assert.doesNotMatch(/title="(.*?)">/.exec(html)[1], /["<]/);
    }),
    { seed: 1 },
  );
});
