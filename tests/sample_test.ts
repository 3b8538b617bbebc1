import { join } from "node:path";
import { stream } from "../lib/base/random.ts";
import { LOCAL_SAMPLERS } from "../lib/samplers/engine.ts";
import { addSample, emptyBinned } from "../lib/stats/binned.ts";
import { Pooled } from "../lib/stats/estimate.ts";
import { exact, perceptron, polynomial, potts, quantum, regularGraph, sample } from "../mod.ts";
import { allStates } from "./support/arbitraries.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "./support/assert.ts";
import { testInFolder } from "./support/command.ts";
import { exactModel, exactOverlap, fixture } from "./support/exact_cases.ts";

const ALL = [...LOCAL_SAMPLERS, "cluster", "tempering", "auto"];
const cubic = exactModel("cubic-gaussian.coo");
const timeless = ({ seconds: _, ...rest }) => rest;

Deno.test("every quantity agrees with its exact value, on every sampler", async () => {
  const expected = { ...exact(cubic, { beta: 1 }), overlap: exactOverlap(cubic, 1) };
  for (const sampler of ALL) {
    const result = await sample(cubic, { beta: 1, sampler, sweeps: 20_000, seed: 1 });
    for (
      const key of [
        "energy",
        "magnetization",
        "specificHeat",
        "susceptibility",
        "binder",
        "overlap",
      ]
    ) {
      assertAgrees(result[key], expected[key], `${key} by ${sampler}`);
    }
    assert.deepEqual([result.converged, result.attempts, result.sweeps], [
      true,
      4 * 20_000 * 10,
      20_000,
    ]);
  }
});

Deno.test("τ is that of an autoregressive series, also once it is binned", () => {
  const random = stream("ar"), memory = 0.9;
  const series = [0, 1, 2, 3].map(() => {
    const binned = emptyBinned();
    for (let k = 0, x = 0; k < 200_000; k++) {
      addSample(binned, [x = memory * x + random.normal(), x * x]);
    }
    return binned;
  });
  const { tau, rHat } = new Pooled(series, (row) => row).average(0, 1);
  assertClose(tau, (1 + memory) / (1 - memory) / 2, 1);
  assertClose(rHat, 1, 0.001);
});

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

Deno.test("no variables and offset 7: energy 7, on every sampler", async () => {
  for (const sampler of ALL) {
    const { energy, converged } = await sample(polynomial([], { offset: 7 }), {
      beta: 1,
      sampler,
      sweeps: 100,
    });
    assert.deepEqual([energy.mean, energy.error, converged], [7, 0, true], sampler);
  }
});

Deno.test("three variables with no coefficients have energy 0", async () => {
  for (const sampler of ALL) {
    assert.equal(
      (await sample(polynomial([[[0, 1], 0], [[2], 0]]), { beta: 1, sampler, sweeps: 100 })).energy
        .mean,
      0,
    );
  }
});

Deno.test("four free spins visit all 16 states equally often, on every sampler", async () => {
  for (const sampler of ALL) {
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
  for (const system of [triangle, perceptron({ size: 9, patterns: 6 })]) {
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

testInFolder(
  "100 sweeps, save, load, 100 more: the same as 200, on every sampler",
  async (folder) => {
    for (const sampler of ALL) {
      const options = { beta: 1, sampler, seed: 3 }, checkpoint = join(folder, sampler);
      await sample(cubic, { ...options, sweeps: 100, checkpoint });
      const continued = await sample(cubic, { beta: 1, sweeps: 100, checkpoint });
      assert.deepEqual(
        timeless(continued),
        timeless(await sample(cubic, { ...options, sweeps: 200 })),
        sampler,
      );
    }
  },
);

testInFolder(
  "repeating an interrupted run finishes it, as if it had never stopped",
  async (folder) => {
    const options = { beta: 1, seed: 3, sweeps: 5000 };
    const checkpoint = join(folder, "run.json");
    const controller = new AbortController();
    const onSample = ({ chain, sweep }) => chain === 1 && sweep === 1234 && controller.abort();
    assert.ok(
      (await sample(cubic, { ...options, checkpoint, onSample, signal: controller.signal }))
        .stopped,
    );
    assert.deepEqual(
      timeless(await sample(cubic, { ...options, checkpoint })),
      timeless(await sample(cubic, options)),
    );
  },
);

testInFolder(
  "a version 1 checkpoint continues, and one that does not fit is refused untouched",
  async (folder) => {
    for (const sampler of ["rrr", "tempering"]) {
      const checkpoint = join(folder, sampler);
      const stored = Deno.readTextFileSync(fixture(`v1/checkpoint-${sampler}.json`));
      Deno.writeTextFileSync(checkpoint, stored);
      await assertRefuses(
        () => sample(exactModel("cubic-binary.coo"), { beta: 1, checkpoint }),
        /another model/,
      );
      await assertRefuses(() => sample(cubic, { beta: 2, checkpoint }), /beta 1, not 2/);
      assert.equal(Deno.readTextFileSync(checkpoint), stored);
      const result = await sample(cubic, { beta: 1, sweeps: 3000, checkpoint });
      assert.deepEqual([result.sweeps, result.sampler, result.chains], [3020, sampler, 2]);
      assertAgrees(result.energy, -6.55713431206);
    }
  },
);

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
