// The statistics behind the verdicts, on input whose answer is known.
import {
  estimateGain,
  gain,
  timeToEquilibrium,
  timeToLevel,
} from "../../../experiments/paper/gain.ts";
import { stream } from "../../../lib/base/random.ts";
import { assert, assertClose } from "../../support/assert.ts";
import { race } from "../../support/made_up_runs.ts";

/** Rows at times 1, 2, 4 and so on, times `scale`. */
const curve = (energies, scale = 1) => energies.map((mean, k) => ({ mean, time: scale * 2 ** k }));
const HUMP = [-9, -3, 2, 4, 3, 1, -1, -2];

Deno.test("the time to a level is read on the falling branch, between two rows", () => {
  const { seconds, reached } = timeToLevel(curve(HUMP), 0);
  assertClose(seconds, Math.sqrt(32 * 64), 1e-12);
  assert.equal(reached, "yes");
  assertClose(timeToLevel(curve([3, -1, 1, -3, -2]), 0).seconds, 4 * 2 ** 0.25, 1e-12);
  for (const level of [-1.5, 0, 3.5]) {
    const { mean, bound } = gain(curve(HUMP, 7), curve(HUMP), level);
    assertClose(mean, 7, 1e-12);
    assert.equal(bound, undefined);
  }
});

Deno.test("a curve that is still rising, or ends above the level, gives a lower bound", () => {
  for (const energies of [[-9, -5, -1], [-9, -1, 2], [-9, 4, 1], [3, -1, 1]]) {
    assert.deepEqual(timeToLevel(curve(energies), 0), { seconds: 4, reached: "no" });
  }
  assert.deepEqual(gain(curve([-9, -5, -1], 10), curve([1, 0, -1]), 0), {
    mean: 20,
    bound: "lower",
  });
});

Deno.test("a curve that is past the level by its first row gives an upper bound", () => {
  assert.deepEqual(timeToLevel(curve([-1, -2, -3]), 0), { seconds: 1, reached: "at start" });
  assert.deepEqual(timeToLevel(curve([-9, -1, -3]), 0), { seconds: 2, reached: "at start" });
  const [early, late, crossing] = [curve([-1, -2]), curve([2, 1], 50), curve([1, 0], 5)];
  assert.deepEqual([gain(crossing, early, 0), gain(early, crossing, 0), gain(late, early, 0)], [
    { mean: 10, bound: "lower" },
    { mean: 0.1, bound: "upper" },
    { mean: 100, bound: "lower" },
  ]);
  assert.deepEqual([gain(late, late, 0).mean, gain(early, early, 0).mean], [NaN, NaN]);
});

Deno.test("a gain's error bar holds the true gain about 95% of the time", () => {
  const random = stream("gains"), trials = 200;
  const misses = Array.from(
    { length: trials },
    () => estimateGain(race({ slowdown: 6, noise: 0.2, random })),
  )
    .map(({ mean, error }) => Math.abs(mean - 6) / error);
  // Student's distribution with 19 degrees of freedom has 94% within 2.
  assertClose(
    misses.filter((miss) => miss < 2).length / trials,
    0.94,
    3 * Math.sqrt(0.94 * 0.06 / trials),
  );
});

Deno.test("a pause in one run changes neither a gain nor its error", () => {
  const runs = race({ slowdown: 6, noise: 0.2, random: stream("pause") }),
    before = estimateGain(runs);
  for (const point of runs.where({ sampler: "rrr", instance: 3 }).traces[0].points) {
    point.seconds += 1e4;
  }
  assert.deepEqual(estimateGain(runs), before);
});

Deno.test("time to equilibrium counts the last entry into the band, or is a lower bound", () => {
  const overshooting = timeToEquilibrium(curve([-1, 0, 0.02, 0], 0.75), 0);
  assertClose(overshooting.seconds, Math.sqrt(3 * 6), 1e-12);
  assert.deepEqual([overshooting.reached, timeToEquilibrium(curve([1, 0, 0.5], 0.75), 0)], ["yes", {
    seconds: 3,
    reached: "no",
  }]);
});
