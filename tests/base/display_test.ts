import { exact, polynomial, sample, solve } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { shown } from "../support/pages.ts";

Deno.test("results show themselves as tables, in which labels stay text", async () => {
  const model = polynomial([[[0, 1], 1]], { labels: ["<img>", "b"] });
  for (
    const value of [
      model,
      exact(model, { beta: 1 }),
      await sample(model, { beta: 1, sweeps: 100 }),
      await solve(model),
    ]
  ) {
    assert.match(shown(value)["text/html"], /<table>/);
    assert.doesNotMatch(shown(value)["text/html"], /<img|Int8Array/);
    assert.equal(String(value), shown(value)["text/plain"]);
  }
});
