// Scans against enumeration, their errors and their verdict; threads, stops and bad input.
import { join } from "node:path";
import { stream } from "../../lib/base/random.ts";
import { mean } from "../../lib/stats/autocorrelation.ts";
import { estimate } from "../../lib/stats/estimate.ts";
import {
  lattice,
  perceptron,
  polynomial,
  pSpin,
  quantum,
  randomSat,
  regularGraph,
  sample,
  scan,
  sherringtonKirkpatrick,
} from "../../mod.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import { testInFolder } from "../support/command.ts";
import { glass, raised, RUN } from "../support/offsets.ts";
import { once, timeless } from "../support/runs.ts";
import { estimatesIn, expectedOf } from "../support/scan_cases.ts";
import { couplings, cube, seeded, square, withFields } from "../support/scan_models.ts";

const SINGLES = {
  "SIMD replicas, on a lattice": lattice({ ...square, couplings }),
  "SIMD replicas, on a ring with ties": polynomial(
    [0, 1, 2, 3, 4].map((i) => [[i, (i + 1) % 5], 1]),
  ),
  "SIMD replicas, with fields, an offset and a free spin": withFields(
    regularGraph({ size: 8, degree: 3 }),
    Math.sin,
    { size: 9, offset: 1e6 },
  ),
  "SIMD replicas, on a dense QUBO": withFields(
    sherringtonKirkpatrick({ size: 7, couplings }),
    Math.cos,
    {
      vartype: "binary",
    },
  ),
  "SIMD replicas, on one spin": polynomial([[[0], 0.5]]),
  "clusters": lattice({ ...square, couplings: "ferromagnetic" }),
  "clusters, on a ring of 4": lattice({ length: 4, dimension: 1, couplings: "ferromagnetic" }),
  "clusters, in a field": withFields(
    lattice({ ...square, couplings: "ferromagnetic" }),
    () => 0.02,
  ),
  "an ordinary kernel, beyond single precision": polynomial([[[0, 1], 1e8], [[1, 2], 1], [
    [0, 2],
    0.5,
  ], [[2], 0.3]]),
  "an ordinary kernel, on 3-spin terms": pSpin({ size: 9, order: 3, degree: 3, couplings }),
  "the readable sampler, on long clauses": randomSat({ size: 7, clauses: 30, order: 6 }),
  "an ordinary kernel, on a perceptron": perceptron({ size: 8, patterns: 5 }),
  "the readable sampler, on a model of one's own": { ...perceptron({ size: 7, patterns: 4 }) },
};

for (const [name, model] of Object.entries(SINGLES)) {
  Deno.test(`a scan is exact: ${name}`, async () => {
    const betas = [1, 0, 0.4, 2.5], sweeps = name.includes("readable") ? 2000 : 6000;
    const result = await scan(model, { betas, freeEnergy: true, sweeps, burnIn: 400, ...once });
    assert.equal(result.sampler === "cluster", name.startsWith("clusters"));
    assert.deepEqual([result.points.map(({ beta }) => beta), result.advice], [betas, []]);
    for (const point of result.points) {
      const expected = expectedOf([model], point.beta), estimates = estimatesIn(point);
      assert.equal(estimates.length, model.data?.lattice ? 10 : 9);
      for (const [key, value] of estimates) {
        // A frozen lattice shows no wave, so its correlation length is only known to be long.
        if (key === "correlationLength" && expected[key] > 50) {
          assert.ok(value.mean > 20 && Number.isNaN(value.error));
        } else assertAgrees(value, expected[key], `${key} at ${point.beta}`);
      }
    }
  });
}

Deno.test("instance k has the seed S + k, and ratios are formed from the averaged moments", async () => {
  for (const [options, instances] of [[square, 24], [{ ...square, couplings }, 6]]) {
    const make = seeded(lattice, options),
      models = Array.from({ length: instances }, (_, k) => make(5 + k));
    const result = await scan(make, {
      temperatures: [2, 0.8],
      instances,
      freeEnergy: true,
      sweeps: 20_000,
      burnIn: 2000,
      seed: 5,
      jobs: 1,
    });
    assert.deepEqual([result.instances, result.chains, result.advice], [instances, 2, []]);
    for (const point of result.points) {
      const expected = expectedOf(models, point.beta);
      // These very instances are summed, so the means must be closer than the scatter of instances.
      for (const [key, { mean, error }] of estimatesIn(point)) {
        assertClose(mean, expected[key], 2 * error, key);
      }
      const scatter = estimate(models.map((model) => expectedOf([model], point.beta).energy)).error;
      assertClose(point.energy.error / scatter, 1, 0.1);
    }
  }
});

Deno.test("chains of one instance are independent, also where nothing resists a flip", async () => {
  const ring = seeded(lattice, { length: 16, dimension: 1 }), size = 16;
  for (const instances of [128, 1]) {
    const make = instances > 1 ? ring : lattice({ length: 4, dimension: 2, couplings });
    const { points: [point] } = await scan(make, {
      betas: [0],
      instances,
      sweeps: 20_000,
      burnIn: 100,
      ...once,
    });
    assertAgrees(point.overlap, 1 / size);
    assertAgrees(point.overlapBinder, 1 / size);
    assert.ok(point.overlap.error < 0.03 / size);
    let ways = 1;
    point.overlapHistogram.forEach(({ overlap, density }, up) => {
      assertClose(overlap, 2 * up / size - 1, 1e-12);
      assertClose(density * 2 / size, ways / 2 ** size, 0.02);
      ways *= (size - up) / (up + 1);
    });
  }
});

Deno.test("errors over instances are honest, also where the instances share their noise", async () => {
  // Up to a gauge these instances are all alike, so their scatter shows none of the shared noise.
  const pattern = [...lattice({ ...square, seed: 3 }).terms()];
  const gauged = (seed) => {
    const random = stream(seed), signs = Array.from({ length: 9 }, () => random.sign());
    return polynomial(pattern.map(([[i, j], weight]) => [[i, j], weight * signs[i] * signs[j]]));
  };
  const expected = expectedOf([gauged(0)], 0.4),
    scores = { energy: [], overlap: [], specificHeat: [] };
  for (let run = 0; run < 40; run++) {
    const { points: [point] } = await scan(gauged, {
      betas: [0.4],
      instances: 64,
      sweeps: 512,
      seed: 64 * run,
      jobs: 1,
    });
    for (const key in scores) {
      scores[key].push((point[key].mean - expected[key]) / point[key].error);
    }
  }
  // The spread of 40 scores is known to 11%.
  for (const key in scores) {
    assertClose(Math.sqrt(mean(scores[key].map((z) => z * z))), 1, 0.4, key);
  }
});

Deno.test("thermal variances of short runs are not biased, however many instances are averaged", async () => {
  const model = lattice({ ...square, couplings }), expected = expectedOf([model], 0.3);
  const options = { betas: [0.3], instances: 2500, sweeps: 8, burnIn: 20, ...once };
  const { points: [point] } = await scan(() => model, options);
  for (const key of ["specificHeat", "absoluteSusceptibility"]) {
    assertAgrees(point[key], expected[key], key);
    // Squaring the mean of four samples would lose a quarter.
    assert.ok(point[key].error < 0.035 * expected[key]);
  }
});

Deno.test("a ferromagnet gives Kaufman's values, with the free energy", async () => {
  const model = lattice({ length: 16, dimension: 2, couplings: "ferromagnetic" });
  const betas = [Math.log(1 + Math.SQRT2) / 2];
  const { points: [point], ladder } = await scan(model, {
    betas,
    freeEnergy: true,
    sweeps: 2000,
    burnIn: 200,
    ...once,
  });
  assert.ok(ladder[0] === 0 && ladder.length > 5 && point.converged);
  assertAgrees(point.energy, -1.4530649 * 256);
  assertAgrees(point.specificHeat, 1.4987050);
  assertAgrees(point.logZ, 0.9321963 * 256);
  assert.ok(point.logZ.error < 0.2);
});

Deno.test("a glass gets the temperatures that it needs, and its cold end is flagged in a short run", async () => {
  const glass = seeded(lattice, { length: 6, dimension: 3 }), betas = [2, 0.2];
  const short = await scan(glass, { betas, instances: 64, sweeps: 100, ...once });
  assert.deepEqual(short.points.map(({ converged }) => converged), [false, true]);
  assert.match(
    short.advice.join(" "),
    /β = 2 the last logarithmic bins.*β = 2 too few round trips.*Run 1000 sweeps/,
  );
  assert.match(String(short), /\n {2}2 .*!\n {2}0\.2 [^!]*\n.*NOT CONVERGED/);
  const cold = await scan(glass(0), { betas: [1.2], sweeps: 400, ...once });
  assert.ok(cold.ladder[0] < 0.7 && Math.min(...cold.swapRates) > 0.1);
});

Deno.test("a Binder ratio has no error bar where m is frozen at 0", async () => {
  const pair = polynomial([[[0, 1], 1]]);
  const { points: [warm, cold] } = await scan(pair, { betas: [1, 12], sweeps: 1000, ...once });
  const { binder } = await sample(pair, { beta: 12, sweeps: 1000, ...once });
  assert.deepEqual([cold.binder.error, binder.error], [NaN, NaN]);
  assertAgrees(warm.binder, expectedOf([pair], 1).binder);
});

const betas = [0.3, 0.9];
const CONTINUED_CASES = [
  [cube("binary"), { instances: 130 }],
  [cube("gaussian"), { instances: 3, chains: 4, freeEnergy: true }],
  [cube("ferromagnetic")(0), {}],
  [pSpin({ size: 12, order: 3, degree: 3 }), {}],
];

Deno.test("a scan is the same on any number of threads", async () => {
  const options = { betas, instances: 300, sweeps: 1500, seed: 1 };
  const [one, three] = [
    await scan(cube("binary"), { ...options, jobs: 1 }),
    await scan(cube("binary"), { ...options, jobs: 3 }),
  ];
  assert.deepEqual(timeless(three), timeless(one));
});

testInFolder(
  "a scan that is continued, or stopped and repeated, equals one made in one go",
  async (folder) => {
    for (const [index, [model, own]] of CONTINUED_CASES.entries()) {
      const checkpoint = join(folder, `${index}.json`),
        options = { betas, burnIn: 30, jobs: 1, ...own };
      const whole = await scan(model, { ...options, sweeps: 202, seed: 1 });
      await scan(model, { ...options, sweeps: 101, seed: 1, checkpoint });
      const stop = new AbortController(), more = { betas, sweeps: 101, jobs: 1, checkpoint };
      const stopped = await scan(model, {
        ...more,
        signal: stop.signal,
        onProgress: () => stop.abort(),
      });
      assert.deepEqual([stopped.stopped, stopped.instances], [true, whole.instances]);
      assert.deepEqual(timeless(await scan(model, more)), timeless(whole));
    }
  },
);

testInFolder(
  "a checkpoint takes a longer burn-in, and refuses what contradicts it",
  async (folder) => {
    const checkpoint = join(folder, "scan.json"), model = cube("gaussian");
    const options = { betas, instances: 2, sweeps: 100, seed: 1, jobs: 1 };
    await scan(model, { ...options, checkpoint });
    const other = (seed) => model(seed === 2 ? 9 : seed);
    const refusals = [
      [cube("binary"), {}, /another model/],
      [other, {}, /another model/],
      [model, { betas: [0.3] }, /run with betas/],
      [model, { instances: 3 }, /run with instances 2/],
      [model, { burnIn: 150 }, /at least the 200 sweeps/],
    ];
    for (const [source, change, pattern] of refusals) {
      await assertRefuses(() => scan(source, { ...options, checkpoint, ...change }), pattern);
    }
    const longer = await scan(model, { ...options, burnIn: 400, checkpoint });
    assert.deepEqual(longer.points, (await scan(model, { ...options, burnIn: 400 })).points);
    assert.deepEqual([longer.burnIn, longer.sweeps], [400, 100]);
  },
);

Deno.test("a scan that is stopped in its burn-in says so, and one on the clock reaches every instance", async () => {
  const stop = new AbortController();
  const early = await scan(cube("binary"), {
    betas,
    instances: 200,
    sweeps: 1e9,
    jobs: 1,
    signal: stop.signal,
    onProgress: () => stop.abort(),
  });
  assert.deepEqual([early.stopped, early.converged, early.instances], [true, false, 128]);
  assert.match(early.advice[0], /stopped in its burn-in/);
  assert.ok(early.points[1].energy.mean < early.points[0].energy.mean);
  for (const time of [1e-6, 0.2]) {
    const timed = await scan(cube("gaussian"), { betas, instances: 20, time, jobs: 1 });
    assert.deepEqual([timed.stopped, timed.instances, timed.sweeps > 0], [false, 20, true]);
  }
});

Deno.test("bad temperatures, models and sizes are refused", async () => {
  const model = cube("binary")(0);
  const cases = [
    [model, {}, /either betas or temperatures/],
    [model, { betas, temperatures: betas }, /either betas or temperatures/],
    [model, { betas: [] }, /1 to 512 betas/],
    [model, { betas: [1, -1] }, /at least 0: one is -1/],
    [model, { betas: [NaN] }, /finite numbers/],
    [model, { betas: ["1"] }, /finite numbers/],
    [model, { temperatures: [1, 0] }, /above 0: one is 0/],
    [model, { temperatures: [Infinity] }, /above 0/],
    [model, { betas: [1, 2, 1] }, /1 is there twice/],
    [model, { betas, beta: 1 }, /"beta" is unknown/],
    [model, { betas, instances: 2 }, /need a generator/],
    [cube("binary"), { betas, instances: 1e9 }, /at most 4194304/],
    [
      cube("binary"),
      { betas, instances: 1e6, checkpoint: "never-written.json" },
      /checkpoint would take/,
    ],
    [
      polynomial([], { size: 2 ** 24 }),
      { betas: Array.from({ length: 100 }, (_, k) => k) },
      /spins × temperatures/,
    ],
    [polynomial([]), { betas }, /no variables/],
    [quantum(model, { transverseField: 1 }), { betas }, /classical spins/],
    [(seed) => polynomial([[[seed], 1]]), { betas, instances: 2, seed: 0 }, /one size/],
  ];
  for (const [source, options, pattern] of cases) {
    await assertRefuses(() => scan(source, options), pattern);
  }
});

Deno.test("instances that are all one model get a warning", async () => {
  const warningsOf = async (make) =>
    (await scan(make, { betas: [0.5], instances: 64, sweeps: 8, seed: 1, jobs: 1 })).warnings;
  const shape = { length: 4, dimension: 2 };
  assert.match((await warningsOf(() => lattice(shape)))[0], /All 64 instances are one model/);
  assert.deepEqual(await warningsOf((seed) => lattice({ ...shape, seed })), []);
});

Deno.test("an offset changes neither the errors of a scan nor its verdict", async () => {
  for (const sweeps of [64, 2000]) {
    const options = { ...RUN, betas: [0.2, 1], freeEnergy: true, sweeps };
    const unshifted = await scan(glass, options), shifted = await scan(raised(1e13), options);
    assert.deepEqual([shifted.advice, shifted.converged], [unshifted.advice, sweeps > 64]);
    for (const [name, shift] of [["energy", 1e13], ["logZ", -1e13]]) {
      const { mean, error } = unshifted.points[1][name];
      // At 1e13 a double resolves 0.002, which also moves the temperatures that the pilot adds.
      assertClose(shifted.points[1][name].mean - shift, mean, 0.004, name);
      assertClose(shifted.points[1][name].error / error, 1, 1e-3, name);
    }
  }
});
