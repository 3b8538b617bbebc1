import { exact, polynomial, quantum, robust, sample } from "../../../mod.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../../support/assert.ts";
import { exactOverlap } from "../../support/exact_cases.ts";
import { glass, raised, RUN } from "../../support/offsets.ts";
import { once } from "../../support/runs.ts";
import { magnet, ring } from "../../support/sample_cases.ts";

Deno.test("a magnet that has chosen a sign gives the ensemble's values, and no alarm", async () => {
  const model = magnet(4), expected = exact(model, { beta: 1 });
  assertClose(expected.energy, -31.9545, 1e-4);
  assertClose(expected.absoluteMagnetization, 0.99927, 1e-5);
  assertClose(expected.absoluteSusceptibility, 0.0016, 1e-4);
  const observables = { first: (spins) => spins[0] };
  for (const [sampler, chains] of [["auto", 4], ["metropolis", 4], ["bkl", 1], ["rrr", 2]]) {
    const result = await sample(model, { beta: 1, sampler, chains, observables, ...once });
    assert.deepEqual([result.advice, result.warnings, result.observables.first.mean], [[], [], 0]);
    for (
      const key of [
        "energy",
        "magnetization",
        "susceptibility",
        "absoluteMagnetization",
        "absoluteSusceptibility",
      ]
    ) {
      assertAgrees(result[key], expected[key], `${key} by ${sampler}`);
    }
  }
  const cut = polynomial([[[0, 1], 0.6], [[1, 2], 0.2], [[0], -0.3], [[1], -0.1 - 0.3], [
    [2],
    -0.1,
  ]], { vartype: "binary" });
  for (
    const system of [
      cut,
      quantum(ring(4), { transverseField: 0.5 }),
      robust(ring(4), { gamma: 1, replicas: 3 }),
    ]
  ) {
    assert.equal((await sample(system, { beta: 2, sweeps: 100, ...once })).magnetization.mean, 0);
  }
});

Deno.test("a run from a given state keeps its sign, and says so", async () => {
  const result = await sample(magnet(4), { beta: 1, initial: new Int8Array(16).fill(-1), ...once });
  assertAgrees(result.magnetization, -0.99927);
  assert.match(result.warnings.join(), /keeps its sign/);
});

Deno.test("the overlap's error falls like any other, also with one chain", async () => {
  assertClose(exactOverlap(ring(4), 0.5), 0.4355, 1e-4);
  for (const chains of [1, 2]) {
    const errors = [];
    for (const sweeps of [2000, 200_000]) {
      const { overlap } = await sample(ring(4), { beta: 0.5, sweeps, chains, ...once });
      assertAgrees(overlap, exactOverlap(ring(4), 0.5));
      errors.push(overlap.error);
    }
    assertClose(errors[0] / errors[1], 10, 3);
  }
});

Deno.test("the error floor for unseen states does not swell the errors of a large, hot model", async () => {
  const size = 4096, samples = 200, model = polynomial([[[0], 1e-3]], { size });
  const options = { beta: 1, sampler: "heat-bath", sweeps: samples, chains: 2, burnIn: 1, ...once };
  const { magnetization, overlap } = await sample(model, options);
  assertClose(magnetization.error * Math.sqrt(2 * samples * size), 1, 0.4);
  assertClose(overlap.error * size / Math.sqrt(2 / 100), 1, 0.6);
});

Deno.test("an observable with a large constant has the error of the built-in energy", async () => {
  const model = raised(1e9),
    observables = { e: (spins) => model.energy(spins), fixed: () => 1e9 + 0.1 };
  const result = await sample(model, { ...RUN, beta: 1, observables });
  const { energy, observables: { e, fixed } } = result;
  assertClose(e.mean, energy.mean, 1e-5);
  // Only the built-in energy has an error floor.
  assertClose(e.error / energy.error, 1, 0.02);
  assertClose(e.tau, energy.tau, 1e-3);
  assert.deepEqual([fixed.mean, fixed.error, result.warnings], [1e9 + 0.1, 0, []]);
  await assertRefuses(() => sample(glass, { beta: 1, observables: { e: () => 1e200 } }), /beyond/);
});

Deno.test("an offset that swallows the energies gets a warning", async () => {
  assert.match((await sample(raised(1e20), { ...RUN, beta: 1 })).warnings[0], /offset is so large/);
});
