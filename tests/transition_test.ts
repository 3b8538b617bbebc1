// Magnets, the verdict on them, and tempering.
import {
  createChain,
  exact,
  lattice,
  polynomial,
  quantum,
  regularGraph,
  robust,
  sample,
  sherringtonKirkpatrick,
} from "../mod.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "./support/assert.ts";
import { exactModel, exactOverlap } from "./support/exact_cases.ts";

const CRITICAL = Math.log(1 + Math.SQRT2) / 2;
const magnet = (length, dimension = 2) =>
  lattice({ length, dimension, couplings: "ferromagnetic" });
const ring = (length) => magnet(length, 1);
const once = { seed: 1, jobs: 1 };

Deno.test("at the transition, auto gives Kaufman's energy and specific heat", async () => {
  const kaufman = [[8, -1.4915891, 1.1455592], [16, -1.4530649, 1.4987050], [
    32,
    -1.4336585,
    1.8467676,
  ], [64, -1.4239384, 2.1922114]];
  for (const [length, energy, heat] of kaufman) {
    const result = await sample(magnet(length), {
      beta: CRITICAL,
      sweeps: 3000,
      burnIn: 100,
      ...once,
    });
    assert.deepEqual([result.sampler, result.advice], ["cluster", []]);
    assertAgrees(result.energy, energy * length ** 2);
    assertAgrees(result.specificHeat, heat);
  }
});

Deno.test("auto takes clusters where they pay, and nowhere else", async () => {
  const choice = async (model, beta, more) =>
    (await sample(model, { beta, sweeps: 0, chains: 1, ...more })).sampler === "cluster";
  const square = magnet(16), terms = [...square.terms()];
  const inField = (field) =>
    polynomial([...terms, ...square.labels.map((site) => [[site], field])]);
  const opposed = polynomial(terms.map(([sites]) => [sites, 1]));
  for (const model of [square, opposed, inField(0.001), magnet(6, 3)]) {
    assert.ok(await choice(model, 0.45));
  }
  const glasses = [lattice({ length: 16, dimension: 2 }), sherringtonKirkpatrick({ size: 32 })];
  for (const model of [...glasses, inField(1)]) assert.ok(!await choice(model, 0.45));
  assert.ok(!await choice(square, 0.1));
  assert.ok(!await choice(square, 0.45, { initial: new Int8Array(256).fill(1) }));
  assert.notEqual(createChain(square, { beta: 0.45 }).sampler, "cluster");
  await assertRefuses(
    () => sample(polynomial([[[0, 1, 2], 1]]), { beta: 1, sampler: "cluster" }),
    /fields and pairs/,
  );
});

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

Deno.test("tempering mixes on a pair and on small rings, and reports how", async () => {
  for (const model of [polynomial([[[0, 1], -1]]), ring(4), ring(5), polynomial([[[0], 1]])]) {
    const expected = exact(model, { beta: 3 });
    // From a given state, nothing but mixing can bring m to its value.
    for (const initial of [undefined, new Int8Array(model.size).fill(1)]) {
      const result = await sample(model, { beta: 3, sampler: "tempering", initial, ...once });
      const { ladder, swapRates, roundTrips } = result;
      assert.deepEqual(result.advice, []);
      assertAgrees(result.energy, expected.energy);
      assertAgrees(result.magnetization, expected.magnetization);
      assert.deepEqual([ladder[0], ladder.at(-1), swapRates.length], [0, 3, ladder.length - 1]);
      assert.ok(swapRates.every((rate) => rate > 0.2 && rate <= 1) && roundTrips > 100);
      assert.match(String(result), /Ladder: β = 0, .*\n.*Round trips: \d+/);
    }
  }
});

Deno.test("the swap rate of one spin is the exact one", async () => {
  const { ladder, swapRates } = await sample(polynomial([[[0], 1]]), {
    beta: 1,
    sampler: "tempering",
    ...once,
  });
  assert.deepEqual(ladder, [0, 1]);
  // A swap can fail only if the hot spin is up and the cold one down.
  const expected = 1 - 0.5 / (1 + Math.exp(-2)) * (1 - Math.exp(-2)), tries = 4 * 10_000 / 8 / 2;
  assertAgrees(
    { mean: swapRates[0], error: Math.sqrt(expected * (1 - expected) / tries) },
    expected,
  );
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

Deno.test("the floor for unseen states does not swell the errors of a large, hot model", async () => {
  const size = 4096, samples = 200, model = polynomial([[[0], 1e-3]], { size });
  const options = { beta: 1, sampler: "heat-bath", sweeps: samples, chains: 2, burnIn: 1, ...once };
  const { magnetization, overlap } = await sample(model, options);
  assertClose(magnetization.error * Math.sqrt(2 * samples * size), 1, 0.4);
  assertClose(overlap.error * size / Math.sqrt(2 / 100), 1, 0.6);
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
