import { stream } from "../../lib/base/random.ts";
import { variance } from "../../lib/stats/autocorrelation.ts";
import { jackknife } from "../../lib/stats/jackknife.ts";
import { assertClose } from "../support/assert.ts";

Deno.test("the jackknife of a mean is its standard error, and of a ratio the usual one", () => {
  const random = stream(1),
    rows = Array.from({ length: 4000 }, () => [5 + random.normal(), 10 + random.normal()]);
  assertClose(
    jackknife(rows, ([x]) => x).error,
    Math.sqrt(variance(rows.map(([x]) => x)) / 4000),
    1e-9,
  );
  assertClose(
    jackknife(rows, ([x, y]) => x / y).error * Math.sqrt(4000),
    Math.hypot(0.1, 0.05),
    0.005,
  );
});
