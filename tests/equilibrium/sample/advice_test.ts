import { LOCAL_SAMPLERS } from "../../../lib/samplers/engine.ts";
import { exact, polynomial, regularGraph, sample } from "../../../mod.ts";
import { assert, assertAgrees } from "../../support/assert.ts";
import { exactModel } from "../../support/exact_cases.ts";
import { cubic, ring } from "../../support/sample_cases.ts";

Deno.test("a stuck chain says so, whatever the seed or the number of chains; tempering frees it", async () => {
  const hub = exactModel("hub-integer.coo");
  for (let seed = 0; seed < 24; seed++) {
    const { converged, advice } = await sample(hub, {
      beta: 1,
      sweeps: 2000,
      seed,
      chains: 1 + seed % 4,
      sampler: LOCAL_SAMPLERS[seed % 5],
    });
    assert.equal(converged, false, `seed ${seed}`);
    assert.match(advice.join(), /tempering/);
  }
  const freed = await sample(hub, { beta: 1, sampler: "tempering", seed: 1 });
  assert.ok(freed.converged, freed.advice.join());
  assertAgrees(freed.magnetization, -0.0123693115835);
});

Deno.test("a short chain and a frozen one say so", async () => {
  assert.match((await sample(cubic, { beta: 1, sweeps: 10, seed: 1 })).advice[0], /too few/);
  assert.match(
    (await sample(cubic, { beta: 1, sweeps: 100, seed: 1 })).advice.join(),
    /too short|disagree/,
  );
  assert.match((await sample(polynomial([[[0], 1]]), { beta: 1000, seed: 1 })).advice[0], /frozen/);
});

Deno.test("a symmetric glass that is stuck still raises the alarm", async () => {
  const large = regularGraph({ size: 200, degree: 3, couplings: "gaussian" });
  const twoMagnets = polynomial(
    [0, 4].flatMap((first) =>
      [...ring(4).terms()].map(([sites]) => [sites.map((site) => site + first), -1])
    ).concat([[[8, 0], 0.1]]),
  );
  for (let seed = 0; seed < 8; seed++) {
    const options = { sampler: "bkl", sweeps: 2000, chains: 1 + seed % 4, seed, jobs: 1 };
    assert.ok(!(await sample(large, { beta: 3, ...options })).converged);
    assert.ok(!(await sample(twoMagnets, { beta: 4, ...options })).converged);
  }
});

Deno.test("moves of free spins, or of nearly free ones, are no evidence of mixing", async () => {
  for (const field of [0, 0.01]) {
    const model = polynomial([[[0, 1], -2], [[0], 0.5], [[2], 3], [[3], field], [[4], field]]);
    const expected = exact(model, { beta: 8 }).energy;
    for (let seed = 1; seed <= 100; seed++) {
      const { converged, energy } = await sample(model, {
        beta: 8,
        sampler: "bkl",
        sweeps: 300,
        burnIn: 50,
        seed,
        jobs: 1,
      });
      if (converged) assertAgrees(energy, expected, `seed ${seed}`);
    }
  }
});
