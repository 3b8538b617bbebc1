import { stream } from "../../lib/base/random.ts";
import { assert, assertAgrees } from "../support/assert.ts";

Deno.test("streams with different names are unrelated", () => {
  const a = stream(0, "a"), b = stream(0, "b"), count = 1e5;
  let product = 0;
  for (let k = 0; k < count; k++) product += a.normal() * b.normal();
  assertAgrees({ mean: product / count, error: 1 / Math.sqrt(count) }, 0);
  assert.equal(stream({ x: 1, y: 2 }).bits(), stream({ y: 2, x: 1 }).bits());
});
