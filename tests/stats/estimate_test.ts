import { stream } from "../../lib/base/random.ts";
import { addSample, emptyBinned } from "../../lib/stats/binned.ts";
import { Pooled } from "../../lib/stats/estimate.ts";
import { assertClose } from "../support/assert.ts";

/** Of chains whose halves each swing by ±2 about these centres. */
function rHatOf(chains) {
  const series = chains.map((centres) => {
    const binned = emptyBinned();
    for (const value of centres.flatMap((centre) => [2, -2, -2, 2].map((x) => centre + x))) {
      addSample(binned, [value, value ** 2]);
    }
    return binned;
  });
  return new Pooled(series, (row) => row).average(0, 1).rHat;
}

Deno.test("R-hat² is 1 plus the variance between half chains over that within them", () => {
  assertClose(rHatOf([[5, 5], [5, 5]]), 1, 1e-12);
  // The centres have the variance 3, whether the chains differ or both drift.
  assertClose(rHatOf([[5, 5], [8, 8]]) ** 2, 1 + 3 / 4, 1e-12);
  assertClose(rHatOf([[5, 8], [5, 8]]) ** 2, 1 + 3 / 4, 1e-12);
});

Deno.test("τ is that of an autoregressive series, also once it is binned", () => {
  const random = stream("ar"), memory = 0.9;
  const series = [0, 1, 2, 3].map(() => {
    const binned = emptyBinned();
    for (let k = 0, x = 0; k < 200_000; k++) {
      addSample(binned, [x = memory * x + random.normal(), x * x]);
    }
    return binned;
  });
  const { tau, rHat } = new Pooled(series, (row) => row).average(0, 1);
  assertClose(tau, (1 + memory) / (1 - memory) / 2, 1);
  assertClose(rHat, 1, 0.001);
});
