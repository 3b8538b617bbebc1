// Scans against enumeration, their errors and their verdict.
import fc from "fast-check";
import { crossingOf, zeroOf } from "../experiments/paper/transitions_report.ts";
import { stream } from "../lib/base/random.ts";
import { batchesOf } from "../lib/equilibrium/scan/batches.ts";
import { OverlapBins } from "../lib/equilibrium/scan/histogram.ts";
import { PRODUCT } from "../lib/equilibrium/tempering/replicas.ts";
import { MultiSpinReplicas } from "../lib/equilibrium/tempering/vector_replicas.ts";
import { mean, variance } from "../lib/stats/autocorrelation.ts";
import { estimate } from "../lib/stats/estimate.ts";
import { jackknife } from "../lib/stats/jackknife.ts";
import { Tables } from "../lib/study/tables.ts";
import {
  lattice,
  perceptron,
  polynomial,
  pSpin,
  randomSat,
  regularGraph,
  sample,
  scan,
  sherringtonKirkpatrick,
} from "../mod.ts";
import { assert, assertAgrees, assertClose } from "./support/assert.ts";
import { estimatesIn, expectedOf } from "./support/scan_cases.ts";

const once = { seed: 1, jobs: 1 };
const seeded = (make, options) => (seed) => make({ ...options, seed });
const square = { length: 3, dimension: 2 }, couplings = "gaussian";
const withFields = (model, field, more) =>
  polynomial([...model.terms(), ...model.labels.map((site) => [[site], field(site)])], more);

const SINGLES = {
  "lanes, on a lattice": lattice({ ...square, couplings }),
  "lanes, on a ring with ties": polynomial([0, 1, 2, 3, 4].map((i) => [[i, (i + 1) % 5], 1])),
  "lanes, with fields, an offset and a free spin": withFields(
    regularGraph({ size: 8, degree: 3 }),
    Math.sin,
    { size: 9, offset: 1e6 },
  ),
  "lanes, on a dense QUBO": withFields(sherringtonKirkpatrick({ size: 7, couplings }), Math.cos, {
    vartype: "binary",
  }),
  "lanes, on one spin": polynomial([[[0], 0.5]]),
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
  "the readable sampler, on a perceptron": perceptron({ size: 7, patterns: 4 }),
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

const batchOf = (make, settings) =>
  [...batchesOf(make, {
    settings: { sampler: "metropolis", ladder: [1], ...settings },
    saves: false,
  })].filter(Boolean);

Deno.test("only ±J instances of one graph share a vector", () => {
  const widths = (make, instances) =>
    batchOf(make, { size: make(0).size, instances }).map(({ offsets }) => offsets.length);
  assert.deepEqual(widths(seeded(lattice, square), 266), [128, 128, 10]);
  assert.deepEqual(widths(seeded(lattice, square), 130), [128, 1, 1]);
  assert.deepEqual(widths(seeded(sherringtonKirkpatrick, { size: 5 }), 9), [9]);
  const others = [
    seeded(lattice, { ...square, couplings }),
    seeded(regularGraph, { size: 20, degree: 3 }),
    (seed) => withFields(lattice({ ...square, seed }), () => 1),
  ];
  for (const make of others) assert.deepEqual(widths(make, 9), new Array(9).fill(1));
});

Deno.test("every bit is a right chain of its own instance, whatever the degrees", () => {
  const wheel = (seed) => {
    const random = stream(seed), rim = [1, 2, 3, 4, 5, 6, 7, 8];
    const pairs = rim.flatMap((i) => i < 6 ? [[0, i], [i, i + 1]] : [[0, i]]);
    return polynomial(pairs.map((pair) => [pair, 0.5 * random.sign()]), { size: 10 });
  };
  for (
    const make of [wheel, seeded(lattice, square), seeded(sherringtonKirkpatrick, { size: 8 })]
  ) {
    const { size } = make(0), settings = { size, instances: 128, ladder: [0.6] };
    const replicas = new MultiSpinReplicas(batchOf(make, settings)[0].graph, settings),
      random = stream(1);
    replicas.start(random);
    replicas.reseed(random);
    const [energies, overlaps] = [0, 1].map(() =>
      Array.from({ length: 128 }, () => new Array(40).fill(0))
    );
    for (let round = -20; round < 4000; round++) {
      const found = replicas.sweep(0),
        differing = replicas.countDown(0, PRODUCT, 0),
        block = Math.floor(round / 100);
      for (let k = 0; round >= 0 && k < 128; k++) {
        energies[k][block] += (found[k] + found[128 + k]) / 200;
        overlaps[k][block] += (1 - 2 * differing[k] / size) ** 2 / 100;
      }
    }
    for (let k = 0; k < 128; k += 3) {
      const expected = expectedOf([make(k)], 0.6);
      assertAgrees(estimate(energies[k]), expected.energy, `energy of ${k}`);
      assertAgrees(estimate(overlaps[k]), expected.overlap, `overlap of ${k}`);
    }
  }
});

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

Deno.test("a glass gets the rungs that it needs, and its cold end is flagged in a short run", async () => {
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

Deno.test("the jackknife of a mean is its standard error, and of a ratio the usual one", () => {
  const random = stream(1),
    rows = Array.from({ length: 4000 }, () => [5 + random.normal(), 10 + random.normal()]);
  assertClose(
    jackknife(rows, ([x]) => x).error,
    Math.sqrt(variance(rows.map(([x]) => x)) / 4000),
    1e-9,
  );
  assertClose(
    jackknife(rows, ([x, y]) => x / y).error * Math.sqrt(4000),
    Math.hypot(0.1, 0.05),
    0.005,
  );
});

Deno.test("every overlap has a bin, and the bins lie evenly within ±1", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3000 }), (size) => {
      const bins = new OverlapBins(size), weights = new Array(bins.count).fill(0);
      for (let differing = 0; differing <= size; differing++) weights[bins.of(differing)]++;
      assert.deepEqual([weights.length, weights], [bins.count, weights.toReversed()]);
      const [first, second] = bins.densities(weights), all = bins.densities(weights);
      assert.ok(first.overlap >= -1 && bins.count >= Math.min(size + 1, 20));
      assertClose(
        all.reduce((sum, { density }) => sum + density, 0) * (second.overlap - first.overlap),
        1,
        1e-9,
      );
    }),
    { seed: 1 },
  );
});

Deno.test("a crossing is found where made-up curves have it, with the error that they give it", () => {
  const xs = [1, 2, 3, 4, 5];
  assertClose(zeroOf(xs, xs.map((x) => x ** 3 - 20)), Math.cbrt(20), 1e-9);
  assert.equal(zeroOf(xs, xs), NaN);
  const random = stream(1),
    traces = [4, 8].flatMap((length) =>
      Array.from({ length: 400 }, () => {
        const noise = 0.1 * random.normal();
        const points = [1, 1.1, 1.2, 1.3].map((temperature) => ({
          temperature,
          lengthRatio: length * (1.17 - temperature) + noise,
        }));
        return { labels: { model: "glass", length }, points };
      })
    );
  const crossing = crossingOf(new Tables(traces), "glass", [4, 8]);
  assertAgrees(crossing, 1.17);
  assertClose(crossing.error, 0.1 * Math.SQRT2 / 4 / 20, 3e-4);
});
