import fc from "fast-check";
import { OverlapBins } from "../../../lib/equilibrium/scan/histogram.ts";
import { assert, assertClose } from "../../support/assert.ts";

Deno.test("every overlap has a bin, and the bins lie evenly within ±1", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3000 }), (size) => {
      const bins = new OverlapBins(size), weights = new Array(bins.count).fill(0);
      for (let differing = 0; differing <= size; differing++) weights[bins.of(differing)]++;
      assert.deepEqual([weights.length, weights], [bins.count, weights.toReversed()]);
      const [first, second] = bins.densities(weights), all = bins.densities(weights);
      assert.ok(first.overlap >= -1 && bins.count >= Math.min(size + 1, 20));
      assertClose(
        all.reduce((sum, { density }) => sum + density, 0) * (second.overlap - first.overlap),
        1,
        1e-9,
      );
    }),
    { seed: 1 },
  );
});
