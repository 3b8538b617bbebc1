import { crossingOf } from "../../../experiments/paper/transitions_report.ts";
import { stream } from "../../../lib/base/random.ts";
import { Tables } from "../../../lib/study/tables.ts";
import { assertAgrees, assertClose } from "../../support/assert.ts";

Deno.test("a crossing is found where made-up curves have it, with the error that they give it", () => {
  const random = stream(1),
    traces = [4, 8].flatMap((length) =>
      Array.from({ length: 400 }, () => {
        const noise = 0.1 * random.normal();
        const points = [1, 1.05, 1.1, 1.15, 1.2, 1.25, 1.3].map((temperature) => ({
          temperature,
          lengthRatio: length * (1.17 - temperature) + noise + 9,
          lengthRatioError: 0.1,
        }));
        return { labels: { model: "glass", length }, points };
      })
    );
  const crossing = crossingOf(new Tables(traces), "glass", [4, 8]);
  assertAgrees(crossing, 1.17);
  assertClose(crossing.error, 0.1 * Math.SQRT2 / 4 / 20, 3e-4);
});
