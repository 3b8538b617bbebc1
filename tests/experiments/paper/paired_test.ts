import {
  difference,
  differenceAtEqualTime,
  jackknife,
  ratio,
  speedRatio,
} from "../../../experiments/paper/paired.ts";
import { stream } from "../../../lib/base/random.ts";
import { Tables } from "../../../lib/study/tables.ts";
import { assert, assertClose } from "../../support/assert.ts";
import { race } from "../../support/made_up_runs.ts";

const runsOf = (rows) =>
  new Tables(rows.map((row, instance) => ({ labels: { instance }, points: [row] })));

Deno.test("the jackknife of a mean over instances is its standard error", () => {
  const runs = runsOf([1, 2, 3, 6].map((energy) => ({ energy })));
  const { mean, error } = jackknife(runs, (some) => some.estimate("energy").mean);
  assertClose(mean, 3, 1e-12);
  assertClose(error, Math.sqrt(14 / 3 / 4), 1e-12);
});

Deno.test("a ratio is a geometric mean, whose relative error is that of its logarithm", () => {
  const { mean, error } = ratio([6, 40], [3, 5]);
  assertClose(mean, 4, 1e-12);
  assertClose(error, 4 * Math.LN2, 1e-12);
});

Deno.test("speeds are compared in accepted moves, not in attempts", () => {
  const few = runsOf([{ step: 100, seconds: 2, acceptance: 0.9 }]);
  const many = runsOf([{ step: 1500, seconds: 1, acceptance: 0.01 }]);
  assertClose(speedRatio(few, many).mean, 45 / 15, 1e-12);
});

Deno.test("paired comparisons cancel what instances share, and favour neither side", () => {
  const runs = race({ slowdown: 4, noise: 0, random: stream("paired") });
  const lead = differenceAtEqualTime(
    runs.where({ sampler: "rrr" }),
    runs.where({ sampler: "metropolis" }),
  );
  assertClose(lead.mean, -2, 1e-12);
  assertClose(lead.error, 0, 1e-12);
  assert.deepEqual(difference([11, 23, 99], [10, 20]), { mean: 2, error: 1 });
  assertClose(ratio([1, 4], [4, 1]).mean, 1, 1e-12);
});
