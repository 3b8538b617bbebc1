import { regularGraph, solve } from "../../mod.ts";
import { assertAgrees } from "../support/assert.ts";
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
