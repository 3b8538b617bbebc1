// The statistics behind the verdicts, on input whose answer is known.
import { join } from "node:path";
import { estimateGain, gain, timeToEquilibrium, timeToLevel } from "../experiments/paper/gain.ts";
import { difference, differenceAtEqualTime, ratio } from "../experiments/paper/paired.ts";
import { lateEnergy, movesPerSecond } from "../experiments/paper/traces.ts";
import { stream } from "../lib/base/random.ts";
import { evaluate, verdictOf } from "../lib/study/claims.ts";
import { readResults } from "../lib/study/results.ts";
import { Tables } from "../lib/study/tables.ts";
import { assert, assertClose } from "./support/assert.ts";
import { ROOT } from "./support/command.ts";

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

Deno.test("a run's second half is averaged by steps, and its speed counts accepted moves", () => {
  const points = [[25, 9, 1], [50, 9, 1], [60, 1, 0.5], [100, 6, 0.25]]
    .map(([step, energy, acceptance]) => ({ step, energy, acceptance, seconds: step / 10 }));
  assert.deepEqual([lateEnergy(points), movesPerSecond(points)], [5, 3]);
  assert.deepEqual([lateEnergy(points.slice(0, 1)), movesPerSecond(points.slice(0, 1))], [9, 10]);
});

/** Energies that fall by 1 per doubling of time, offset by instance and by noise. */
function race({ slowdown, noise, random }) {
  const traces = Array.from(
    { length: 20 },
    (_, instance) => ({ instance, offset: random.normal() }),
  )
    .flatMap(({ instance, offset }) =>
      ["metropolis", "rrr"].map((sampler) => {
        const shift = offset + noise * random.normal(), scale = sampler === "rrr" ? 1 : slowdown;
        const points = Array.from(
          { length: 16 },
          (_, k) => ({ seconds: scale * 2 ** k, energy: shift + 8 - k }),
        );
        return { labels: { sampler, instance }, points };
      })
    );
  return new Tables(traces, { level: 0 });
}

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

Deno.test("time to equilibrium counts the last entry into the band, or is a lower bound", () => {
  const overshooting = timeToEquilibrium(curve([-1, 0, 0.02, 0], 0.75), 0);
  assertClose(overshooting.seconds, Math.sqrt(3 * 6), 1e-12);
  assert.deepEqual([overshooting.reached, timeToEquilibrium(curve([1, 0, 0.5], 0.75), 0)], ["yes", {
    seconds: 3,
    reached: "no",
  }]);
});

Deno.test("in the committed figure 4, Metropolis reaches the level and RRR equilibrium at every M", () => {
  const { summary, claims, tables } = readResults(join(ROOT, "results/quantum"));
  for (const replicas of [8, 16, 32, 64]) {
    const [slow, fast] = ["metropolis", "rrr"].map((sampler) =>
      summary.find((row) => row.replicas === replicas && row.sampler === sampler)
    );
    assert.deepEqual([slow.levelReached, fast.levelReached], ["yes", "yes"]);
    assert.equal(fast.equilibrium, "reached");
    const end = tables.where({ replicas, sampler: "metropolis" }).estimate("energy");
    assert.ok(end.mean + 4 * end.error < slow.level);
    const stated = Number(claims[0].measured.match(`M = ${replicas}: ([\\d.]+)`)[1]);
    assertClose(stated / (slow.secondsToLevel / fast.secondsToLevel), 1, 0.01);
  }
});

Deno.test("the letters of figure 1 run down, as the paper's do", () => {
  const { svg } = readResults(join(ROOT, "results/sparse")).figure("figure-1");
  const panels = [
    ...svg.matchAll(
      /translate\((\d+),[\d.]+\)"><text[^>]*>(\w)<\/text><text[^>]*>(\S+) couplings, β = (\d)/g,
    ),
  ];
  assert.deepEqual(
    panels.map(([, x, letter, kind, beta]) =>
      `${letter} ${kind} ${beta} ${x < 100 ? "left" : "right"}`
    ),
    [
      "a ±1 2 left",
      "b ±1 3 left",
      "c ±1 4 left",
      "d Gaussian 2 right",
      "e Gaussian 3 right",
      "f Gaussian 4 right",
    ],
  );
});

Deno.test("the committed acceptances match those of the C baseline", () => {
  const { summary } = readResults(join(ROOT, "results/quantum"));
  for (const [replicas, expected] of [[8, 0.76], [16, 0.88], [32, 0.94], [64, 0.97]]) {
    const acceptanceOf = (sampler) =>
      summary.find((row) => row.replicas === replicas && row.sampler === sampler).acceptance;
    assertClose(acceptanceOf("rrr"), expected, 0.02);
    assert.ok(acceptanceOf("metropolis") < 0.05);
  }
});
