import { crossingOf, zeroOf } from "../../../experiments/paper/transitions_report.ts";
import { stream } from "../../../lib/base/random.ts";
import { Tables } from "../../../lib/study/tables.ts";
import { assert, assertAgrees, assertClose } from "../../support/assert.ts";

Deno.test("a crossing is found where made-up curves have it, with the error that they give it", () => {
  const xs = [1, 2, 3, 4, 5];
  assertClose(zeroOf(xs, xs.map((x) => x ** 3 - 20)), Math.cbrt(20), 1e-9);
  assert.equal(zeroOf(xs, xs), NaN);
  const random = stream(1),
    traces = [4, 8].flatMap((length) =>
      Array.from({ length: 400 }, () => {
        const noise = 0.1 * random.normal();
        const points = [1, 1.1, 1.2, 1.3].map((temperature) => ({
          temperature,
          lengthRatio: length * (1.17 - temperature) + noise,
        }));
        return { labels: { model: "glass", length }, points };
      })
    );
  const crossing = crossingOf(new Tables(traces), "glass", [4, 8]);
  assertAgrees(crossing, 1.17);
  assertClose(crossing.error, 0.1 * Math.SQRT2 / 4 / 20, 3e-4);
});
