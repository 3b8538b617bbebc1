import {
  exact,
  perceptron,
  polynomial,
  potts,
  quantum,
  regularGraph,
  robust,
  sample,
} from "../../mod.ts";
import { allStates } from "../support/arbitraries.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import { exactModel, exactOverlap } from "../support/exact_cases.ts";
import { timeless } from "../support/runs.ts";
import { ALL_SAMPLERS, cubic, QUANTITIES } from "../support/sample_cases.ts";

Deno.test("every quantity agrees with its exact value, on every sampler", async () => {
  const expected = { ...exact(cubic, { beta: 1 }), overlap: exactOverlap(cubic, 1) };
  for (const sampler of ALL_SAMPLERS) {
    const result = await sample(cubic, { beta: 1, sampler, sweeps: 20_000, seed: 1 });
    for (const key of QUANTITIES) {
      assertAgrees(result[key], expected[key], `${key} by ${sampler}`);
    }
    assert.deepEqual([result.converged, result.attempts, result.sweeps], [
      true,
      4 * 20_000 * 10,
      20_000,
    ]);
  }
});

Deno.test("no variables and offset 7: energy 7, on every sampler", async () => {
  for (const sampler of ALL_SAMPLERS) {
    const { energy, converged } = await sample(polynomial([], { offset: 7 }), {
      beta: 1,
      sampler,
      sweeps: 100,
    });
    assert.deepEqual([energy.mean, energy.error, converged], [7, 0, true], sampler);
  }
});

Deno.test("three variables with no coefficients have energy 0", async () => {
  for (const sampler of ALL_SAMPLERS) {
    assert.equal(
      (await sample(polynomial([[[0, 1], 0], [[2], 0]]), { beta: 1, sampler, sweeps: 100 })).energy
        .mean,
      0,
    );
  }
});

Deno.test("four free spins visit all 16 states equally often, on every sampler", async () => {
  for (const sampler of ALL_SAMPLERS) {
    const observables = Object.fromEntries(
      allStates(4).map((
        state,
        k,
      ) => [k, (spins) => Number(spins.every((spin, i) => spin === state[i]))]),
    );
    const result = await sample(polynomial([], { size: 4 }), {
      beta: 1,
      sampler,
      sweeps: 8000,
      chains: 1,
      seed: 1,
      observables,
    });
    for (const estimate of Object.values(result.observables)) {
      assertAgrees(estimate, 1 / 16, sampler);
    }
  }
});

Deno.test("one spin in two fields has ⟨σ⟩ = −tanh(√2)/√2", async () => {
  const spin = quantum(polynomial([[[0], 1]]), { transverseField: 1, replicas: 128 });
  const { magnetization, transverseMagnetization } = await sample(spin, { beta: 1, seed: 1 });
  assertAgrees(magnetization, -Math.tanh(Math.SQRT2) / Math.SQRT2);
  assertAgrees(transverseMagnetization, Math.tanh(Math.SQRT2) / Math.SQRT2);
});

Deno.test("Potts models and models of one's own are sampled too", async () => {
  const triangle = potts({ size: 3, states: 4, couplings: [[0, 1, -1], [1, 2, -1], [0, 2, 0.5]] });
  for (const system of [triangle, { ...perceptron({ size: 9, patterns: 6 }) }]) {
    for (const sampler of ["auto", "tempering"]) {
      assertAgrees(
        (await sample(system, { beta: 1, sweeps: 3000, seed: 1, sampler })).energy,
        exact(system, { beta: 1 }).energy,
      );
    }
  }
});

Deno.test("the result depends on the seed, and not on the threads", async () => {
  const model = regularGraph({ size: 500, degree: 3 });
  const options = { beta: 1, sweeps: 4000, sampler: "rrr" };
  const [one, two, other] = [
    await sample(model, { ...options, seed: 0, jobs: 1 }),
    await sample(model, { ...options, seed: 0, jobs: 2 }),
    await sample(model, { ...options, seed: 1 }),
  ];
  assert.deepEqual(timeless(two), timeless(one));
  assert.notEqual(other.energy.mean, one.energy.mean);
  assert.equal(
    new Set(
      one.trace.filter(({ sweep }) => sweep === 4000).map(({ energy, magnetization }) =>
        `${energy} ${magnetization}`
      ),
    ).size,
    4,
  );
});

Deno.test("zero sweeps from a given state report that state", async () => {
  const initial = allStates(10)[77], result = await sample(cubic, { beta: 1, sweeps: 0, initial });
  assertClose(result.energy.mean, cubic.energy(initial), 1e-12);
  assert.deepEqual([result.attempts, result.sweeps, result.converged], [0, 0, false]);
});

Deno.test("the callback sees every sample: 2,345 when 2,345 are asked for", async () => {
  let count = 0, sum = 0;
  const onSample = ({ spins, energy, sweep }) => {
    assertClose(energy, cubic.energy(spins), 1e-9);
    assert.equal(sweep, ++count);
    sum += energy;
  };
  const result = await sample(cubic, { beta: 1, sweeps: 2345, chains: 1, onSample });
  assert.deepEqual([count, result.sweeps], [2345, 2345]);
  assertClose(result.energy.mean, sum / count, 1e-9);
});

Deno.test("a time limit or a signal ends 10⁹ sweeps, with the samples so far", async () => {
  const limited = await sample(cubic, { beta: 1, sweeps: 1e9, time: 0.1, chains: 2 });
  assert.ok(limited.stopped && limited.sweeps > 0 && limited.sweeps < 1e9);
  const aborted = await sample(cubic, { beta: 1, sweeps: 1e9, signal: AbortSignal.timeout(300) });
  assert.ok(aborted.stopped && aborted.sweeps > 0);
  await assert.rejects(sample(cubic, { beta: 1, signal: AbortSignal.abort() }), {
    name: "AbortError",
  });
});

Deno.test("neither a huge offset nor an observable that sorts its argument changes the answer", async () => {
  const shifted = polynomial(cubic.terms(), { offset: 1e13 });
  const observables = { median: (spins) => spins.sort()[5] };
  assertClose(exact(shifted, { beta: 1 }).energy - 1e13, -6.55713431206, 0.002);
  const { energy } = await sample(shifted, { beta: 1, seed: 1, observables });
  assert.ok(energy.error < 0.1);
  assertAgrees({ mean: energy.mean - 1e13, error: energy.error }, -6.55713431206);
});

Deno.test("bad options are refused by name", async () => {
  await assertRefuses(() => sample(cubic, { beta: 1, sweep: 10 }), /"sweep" is unknown/);
  await assertRefuses(() => sample(cubic, {}), /beta is missing/);
  await assertRefuses(() => sample(cubic, { beta: 1, initial: { 0: 1 } }), /"1" is missing/);
  await assertRefuses(() => sample(cubic, { beta: 1, sampler: "gibbs" }), /one of auto/);
  await assertRefuses(
    () => sample(cubic, { beta: 1, checkpoint: "/no/such/folder/file" }),
    /Cannot write/,
  );
  await assertRefuses(
    () => sample(cubic, { beta: 1, observables: { odd: () => NaN } }),
    /"odd" gave NaN/,
  );
});

Deno.test("a temperature stands for its inverse", async () => {
  const run = async (options) => ({
    ...await sample(cubic, { sweeps: 50, seed: 1, ...options }),
    seconds: 0,
  });
  assert.deepEqual(await run({ temperature: 2 }), await run({ beta: 0.5 }));
  assert.deepEqual(exact(cubic, { temperature: 2 }), exact(cubic, { beta: 0.5 }));
  await assertRefuses(() => run({ temperature: 2, beta: 0.5 }), /either beta or temperature/);
  await assertRefuses(() => exact(cubic, { temperature: 0 }), /temperature must be .* above 0/);
});

Deno.test("a result says what it is a result of", async () => {
  const model = exactModel("triangle-fields.coo");
  const cases = [
    [model, {}, "β = 2"],
    [quantum(model, { transverseField: 1 }), { transverseField: 1 }, "β = 2, Γ = 1"],
    [
      quantum(model, { transverseField: 1, replicas: 4 }),
      { transverseField: 1, replicas: 4 },
      "β = 2, Γ = 1, M = 4",
    ],
    [robust(model, { gamma: 0, replicas: 1 }), { gamma: 0, replicas: 1 }, "β = 2, γ = 0, M = 1"],
  ];
  for (const [system, more, text] of cases) {
    for (
      const result of [await sample(system, { beta: 2, sweeps: 1 }), exact(system, { beta: 2 })]
    ) {
      assert.deepEqual(result.conditions, { beta: 2, ...more });
      assert.ok(String(result).split("\n")[0].includes(text));
    }
  }
});
