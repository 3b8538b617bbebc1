import { heedDeadline, wallClock, withDeadline } from "../../lib/base/deadline.ts";
import { prepareFallback } from "../../lib/solve/fallback.ts";
import { Problem } from "../../lib/solve/objective.ts";
import { METHODS } from "../../lib/solve/types.ts";
import { perceptron, polynomial, regularGraph, sherringtonKirkpatrick, solve } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { isLocalMinimum, onALine } from "../support/solve_cases.ts";

Deno.test("a time too short for setting up gives a valid state, says so, and spoils nothing", async () => {
  const model = sherringtonKirkpatrick({ size: 520 }),
    fresh = sherringtonKirkpatrick({ size: 520 });
  for (const method of METHODS.filter((method) => method !== "walk")) {
    const { objective, spins, warnings, stopped, sweeps } = await solve(model, {
      method,
      time: 1e-9,
    });
    assert.deepEqual([objective, stopped], [model.energy(spins), true]);
    assert.equal(/Not one sweep fits/.test(warnings[0]), sweeps === 0, method);
    assert.ok(sweeps <= (method === "tempering" ? 0 : 1), method);
  }
  const options = { sweeps: 5, reads: 1, seed: 1 };
  assert.deepEqual((await solve(model, options)).spins, (await solve(fresh, options)).spins);
  const loop = () => Array.from({ length: 1e5 }, (_, turn) => heedDeadline(turn)).length;
  assert.deepEqual([withDeadline(0, loop), withDeadline(Infinity, loop), loop()], [
    undefined,
    1e5,
    1e5,
  ]);
});

Deno.test("before any search, the fallback is a local minimum no worse than the start", async () => {
  const dense = sherringtonKirkpatrick({ size: 520, couplings: "gaussian" });
  for (const model of [dense, onALine(16), perceptron({ size: 51, patterns: 40 })]) {
    const problem = new Problem(model, false),
      { spins } = await solve(model, { sweeps: 20, reads: 1, seed: 1 });
    const nearlyGood = problem.scored(spins.with(0, -spins[0]));
    for (const initial of [undefined, nearlyGood]) {
      const options = { started: wallClock(), time: 1000, initial, states: 1, seed: 1 };
      const { fallback } = prepareFallback(problem, options);
      assert.ok(isLocalMinimum(model, fallback.spins));
      assert.equal(fallback.score, model.energy(fallback.spins));
      assert.ok(!initial || fallback.score <= initial.score);
    }
  }
});

Deno.test("a state that crossover has built is a local minimum too", async () => {
  const model = regularGraph({ size: 3000, degree: 3, couplings: "gaussian" });
  for (let seed = 1; seed <= 4; seed++) {
    const controller = new AbortController();
    let reports = 3;
    const { spins } = await solve(model, {
      ...{ time: 1000, seed, jobs: 1, signal: controller.signal },
      onProgress: () => --reports === 0 && controller.abort(),
    });
    assert.ok(isLocalMinimum(model, spins));
  }
});

Deno.test("a long product of bits is not multiplied out beyond the time, or without need", async () => {
  // In spins, the product of 24 bits has 2²⁴ terms.
  const sites = Array.from({ length: 24 }, (_, site) => site);
  const model = polynomial([[sites, -1]], { vartype: "binary", size: 40 });
  const options = { started: wallClock(), time: 0.01, states: 1, seed: 1 };
  assert.ok(prepareFallback(new Problem(model, false), options).cutoff < Infinity);
  const { objective, proven } = await solve(polynomial([[sites, -1]], { vartype: "binary" }));
  assert.deepEqual([objective, proven], [-1, true]);
});
