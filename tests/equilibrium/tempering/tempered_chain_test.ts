import { exact, polynomial, sample } from "../../../mod.ts";
import { assert, assertAgrees } from "../../support/assert.ts";
import { once } from "../../support/runs.ts";
import { ring } from "../../support/sample_cases.ts";

Deno.test("tempering mixes on a pair and on small rings, and reports how", async () => {
  for (const model of [polynomial([[[0, 1], -1]]), ring(4), ring(5), polynomial([[[0], 1]])]) {
    const expected = exact(model, { beta: 3 });
    // From a given state, nothing but mixing can bring m to its value.
    for (const initial of [undefined, new Int8Array(model.size).fill(1)]) {
      const result = await sample(model, { beta: 3, sampler: "tempering", initial, ...once });
      const { ladder, swapRates, roundTrips } = result;
      assert.deepEqual(result.advice, []);
      assertAgrees(result.energy, expected.energy);
      assertAgrees(result.magnetization, expected.magnetization);
      assert.deepEqual([ladder[0], ladder.at(-1), swapRates.length], [0, 3, ladder.length - 1]);
      assert.ok(swapRates.every((rate) => rate > 0.2 && rate <= 1) && roundTrips > 100);
      assert.match(String(result), /Ladder: β = 0, .*\n.*Round trips: \d+/);
    }
  }
});

Deno.test("the swap rate of one spin is the exact one", async () => {
  const { ladder, swapRates } = await sample(polynomial([[[0], 1]]), {
    beta: 1,
    sampler: "tempering",
    ...once,
  });
  assert.deepEqual(ladder, [0, 1]);
  // A swap can fail only if the hot spin is up and the cold one down.
  const expected = 1 - 0.5 / (1 + Math.exp(-2)) * (1 - Math.exp(-2)), tries = 4 * 10_000 / 8 / 2;
  assertAgrees(
    { mean: swapRates[0], error: Math.sqrt(expected * (1 - expected) / tries) },
    expected,
  );
});
