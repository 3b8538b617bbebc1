import { evaluate, verdictOf } from "../../lib/study/claims.ts";
import { assert } from "../support/assert.ts";

Deno.test("a claim's verdict follows its bounds and errors", () => {
  const verdict = (...means) =>
    evaluate({
      checks: () =>
        means.map((mean) => ({ label: "x", value: { mean, error: 0.1 }, above: 0, below: 2 })),
    }).row.verdict;
  assert.deepEqual([verdict(1, 0.3), verdict(1, 0.1), verdict(0.1, 2.3), verdict(NaN), verdict()], [
    "reproduced",
    "inconclusive",
    "not reproduced",
    "inconclusive",
    "inconclusive",
  ]);
});

Deno.test("a value that is only a bound decides in one direction, and is shown as a bound", () => {
  const check = (mean, bound) => ({ label: "gain", value: { mean, error: 0.1, bound }, above: 3 });
  assert.deepEqual(
    [check(9, "lower"), check(1, "lower"), check(9, "upper"), check(1, "upper")].map(verdictOf),
    ["reproduced", "inconclusive", "inconclusive", "not reproduced"],
  );
  assert.equal(
    evaluate({ checks: () => [check(9, "lower")] }).row.measured,
    "gain: at least 9.00 ± 0.10",
  );
});
