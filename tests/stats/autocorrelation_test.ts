import { errorOfMean } from "../../lib/stats/autocorrelation.ts";
import { assertClose } from "../support/assert.ts";

Deno.test("chains that rest at different values are correlated at every lag", () => {
  // Four halves at ±1 have the variance 4/3. Halves of length n have 2n − 1 lags, of either sign.
  for (const n of [4, 100]) {
    const chains = [1, -1].map((value) => new Array(2 * n).fill(value));
    assertClose(errorOfMean(chains) ** 2, 4 / 3 * (2 * n - 1) / (4 * n), 1e-12);
  }
});

Deno.test("a series that alternates keeps half the error of independent samples", () => {
  const series = Array.from({ length: 100 }, (_, t) => t % 2 ? 1 : -1);
  assertClose(errorOfMean([series]), 0.05, 1e-12);
});
