import { streamKey } from "../../lib/base/random.ts";
import { ExtremalKernel } from "../../lib/kernels/extremal.ts";
import { polynomial, pSpin, regularGraph, solve } from "../../mod.ts";
import { assert, assertAgrees } from "../support/assert.ts";
import { stepsOf, watched } from "../support/watched.ts";

Deno.test("extremal search flips the cheapest spin with probability 1 / Σ k^−τ", async () => {
  const base = regularGraph({ size: 6, degree: 3, couplings: "gaussian" }), count = 6000;
  const { model, paths } = watched(base);
  await solve(model, { method: "extremal", tau: 2, sweeps: count / 6, reads: 1, seed: 1 });
  const steps = stepsOf(base, paths.find(({ flips }) => flips.length === count));
  const mean = steps.filter(({ site, costs }) => costs[site] === Math.min(...costs)).length / count;
  const chance = 1 / (1 + 1 / 4 + 1 / 9 + 1 / 16 + 1 / 25 + 1 / 36);
  assertAgrees({ mean, error: Math.sqrt(chance * (1 - chance) / count) }, chance);
});

Deno.test("the kernel draws each class of equal cost with the total weight of its ranks", () => {
  // Spin i gains 2(i + 1) by flipping, except that the last two tie. Any flip is a new best.
  const fields = [1, 2, 3, 4, 4], tau = 1.5, count = 6000, flipped = fields.map(() => 0);
  const kernel = new ExtremalKernel(polynomial(fields.map((field, i) => [[i], field])), tau);
  for (let read = 0; read < count; read++) {
    kernel.restart(streamKey(read), new Int8Array(5).fill(1));
    kernel.advance(1);
    flipped[kernel.best.indexOf(-1)]++;
  }
  const weights = [1, 2, 3, 4, 5].map((rank) => rank ** -tau), tied = (weights[0] + weights[1]) / 2;
  const total = weights.reduce((a, b) => a + b);
  [weights[4], weights[3], weights[2], tied, tied].forEach((weight, site) => {
    const chance = weight / total, error = Math.sqrt(chance * (1 - chance) / count);
    assertAgrees({ mean: flipped[site] / count, error }, chance);
  });
});

Deno.test("the kernel keeps its ranking and its best state through many flips", () => {
  const graph = regularGraph({ size: 300, degree: 4 });
  const inField = polynomial([...graph.terms(), [[0], 3], [[7, 9], 2]], { offset: 5 });
  for (const model of [graph, inField, pSpin({ size: 300, order: 3, degree: 3 })]) {
    // At this τ it flips only a cheapest spin, so it descends for as long as any flip is downhill.
    const greedy = new ExtremalKernel(model, 100), start = new Int8Array(300).fill(1);
    greedy.restart(streamKey(1), start);
    for (let spins = start, flips = 0;; spins = greedy.best.slice(), flips++) {
      const cheapest = Math.min(...spins.map((_, site) => model.flipCost(spins, site)));
      if (cheapest >= 0) {
        assert.ok(flips > 20);
        break;
      }
      assert.equal(greedy.advance(1), model.energy(spins) + cheapest);
    }
    const kernel = new ExtremalKernel(model, 1.3);
    kernel.restart(streamKey(1), start);
    for (const flips of [1, 10, 100, 1000, 30_000]) {
      assert.equal(kernel.advance(flips), model.energy(kernel.best));
    }
  }
});
