import fc from "fast-check";
import { bestPacking, knapsack, pick } from "../../experiments/bench/problems.ts";
import { stream, streamKey } from "../../lib/base/random.ts";
import { KOptKernel } from "../../lib/kernels/k_opt.ts";
import { randomSpins } from "../../lib/models/state.ts";
import { regularGraph, solve } from "../../mod.ts";
import { models, PROPERTY } from "../support/arbitraries.ts";
import { assert, assertClose } from "../support/assert.ts";
import { onALine } from "../support/solve_cases.ts";

const VALUES = Array.from({ length: 40 }, (_, i) => 37 * i % 101);

Deno.test("default options pick the best 10 of 40, whatever the penalty", async () => {
  for (const penalty of [1000, 1e9]) {
    for (const seed of [1, 2, 3]) {
      const { objective, method } = await solve(pick(VALUES, 10, penalty), { seed, jobs: 1 });
      assert.deepEqual([objective, method], [-885, "k-opt"]);
    }
  }
});

Deno.test("beside k-opt, annealing makes the same reads, on any number of threads", async () => {
  const model = pick(VALUES, 10, 1000);
  const [one, two] = [
    await solve(model, { seed: 1, jobs: 1 }),
    await solve(model, { seed: 1, jobs: 2 }),
  ];
  assert.deepEqual({ ...one, seconds: 0 }, { ...two, seconds: 0 });
  const alone = await solve(model, { seed: 1, method: "sa" });
  assert.deepEqual(one.objectives, [...alone.objectives, -885, -885, -885, -885]);
});

Deno.test("k-opt fills a knapsack with slack bits, and finds the shortest tour", async () => {
  const random = stream("knapsack"), weights = VALUES.map(() => 10 + random.below(90));
  const items = { weights, values: weights.map((w) => w + random.below(30)), capacity: 800 };
  for (const [model, target] of [[knapsack(items, 200), -bestPacking(items)], [onALine(16), 90]]) {
    const options = { method: "k-opt", sweeps: 10_000, target, seed: 1, jobs: 1 };
    assert.equal((await solve(model, options)).objective, target);
  }
  const timed = await solve(onALine(16), { time: 100, target: 90, seed: 1, jobs: 1 });
  assert.equal(timed.objective, 90);
});

Deno.test("the kernel's gain is that of its best state, on a matrix and on neighbour lists", () => {
  const check = (model) => {
    const kernel = new KOptKernel(model);
    for (const read of [1, 2]) {
      const start = randomSpins(model, stream(read));
      kernel.restart(streamKey(read), start);
      for (const flips of [1, 10, 3000]) {
        assert.ok(kernel.advance({ flips, work: 2 ** 30, acceptance: 0.3 }) >= flips);
        assertClose(model.energy(start) - kernel.gain, model.energy(kernel.best), 1e-7);
      }
    }
  };
  fc.assert(
    fc.property(models({ order: 2, tame: true }).filter(({ size }) => size > 0), check),
    PROPERTY,
  );
  // The first chains of a large model run into the limit on their length.
  [regularGraph({ size: 2000, degree: 6, couplings: "gaussian" }), onALine(20)].forEach(check);
});
