import fc from "fast-check";
import { stream, streamKey } from "../lib/base/random.ts";
import { Annealer, ANNEALERS } from "../lib/kernels/annealer.ts";
import { randomSpins } from "../lib/models/state.ts";
import { conflictsOf, OneHotAnnealer } from "../lib/solve/one_hot.ts";
import { partitionCrossover } from "../lib/solve/crossover.ts";
import { plansFor } from "../lib/solve/plans.ts";
import { nextEntry, PortfolioEntry } from "../lib/solve/portfolio.ts";
import { estimate } from "../lib/stats/estimate.ts";
import { tour } from "../experiments/bench/problems.ts";
import { exact, lattice, polynomial, randomSat, sherringtonKirkpatrick, solve } from "../mod.ts";
import { allStates, models, PROPERTY } from "./support/arbitraries.ts";
import { assert, assertAgrees, assertClose } from "./support/assert.ts";
import { exactModel } from "./support/exact_cases.ts";

const plus = (model, extra) => polynomial([...model.terms(), ...extra]);
const cubic = exactModel("cubic-binary.coo"), gaussian = exactModel("cubic-gaussian.coo");
const field = plus(cubic, [[[0], 2]]), uneven = plus(cubic, [[[0, 2], 3], [[1], 1]]);
const heavy = polynomial([...cubic.terms()].map(([sites, w], k) => [sites, 5000 * w + k]));

function meanEnergies(annealer, model, { beta, key, reads, sweeps }) {
  annealer.restart(streamKey(key));
  const sums = new Array(reads).fill(0);
  for (let sweep = -100; sweep < sweeps; sweep++) {
    annealer.sweep(beta);
    for (let read = 0; read < reads && sweep >= 0; read++) {
      sums[read] += model.energy(annealer.state(read)) / sweeps;
    }
  }
  return sums;
}

Deno.test("SIMD replicas of every type sample the Boltzmann distribution, each by itself", () => {
  for (const [model, beta] of [[field, 0.6], [uneven, 0.4], [heavy, 1e-4], [gaussian, 1]]) {
    const simd = new Annealer(model, "simd");
    const means = [0, 1, 2, 3].flatMap((key) =>
      meanEnergies(simd, model, { beta, key, reads: 16, sweeps: 3000 })
    );
    assertAgrees(estimate(means), exact(model, { beta }).energy, `β = ${beta}`);
    assert.ok(new Set(means).size > 60);
  }
});

Deno.test("multi-spin coding and the dense annealer sample the Boltzmann distribution", () => {
  // Weights of 11 and 90 take a site's count into every plane.
  const hubs = plus(cubic, [[[0, 2], 11], [[1], -9], [[4, 7], 90], [[4], 90]]);
  const cases = {
    multiSpin: [[cubic, 0.6], [field, 0.6], [uneven, 0.4], [hubs, 0.1], [hubs, 0.4]],
    dense: [[field, 0.6], [heavy, 1e-4], [gaussian, 1]],
  };
  for (const [kernel, list] of Object.entries(cases)) {
    for (const [model, beta] of list) {
      const annealer = new Annealer(model, kernel), options = { beta, reads: 1, sweeps: 1500 };
      const means = Array.from(
        { length: 32 },
        (_, key) => meanEnergies(annealer, model, { ...options, key })[0],
      );
      assertAgrees(estimate(means), exact(model, { beta }).energy, `${kernel} at β = ${beta}`);
    }
  }
});

Deno.test("every kernel descends from a state exactly as single flips in order do", () => {
  const term = (size) =>
    fc.tuple(
      fc.uniqueArray(fc.nat(size - 1), { minLength: 1, maxLength: 2 }),
      fc.integer({ min: -4, max: 4 }),
    );
  const small = fc.array(term(12), { minLength: 1, maxLength: 60 }).map((terms) =>
    polynomial([...terms, [[12], 1]])
  );
  const check = (model, seed, kernels) => {
    const start = randomSpins(model, stream(seed)), expected = start.slice();
    for (let sweep = 0; sweep < 3; sweep++) {
      expected.forEach((spin, site) =>
        model.flipCost(expected, site) < 0 && (expected[site] = -spin)
      );
    }
    for (const kernel of kernels) {
      const annealer = new Annealer(model, kernel);
      annealer.restart(streamKey(seed), start);
      for (let sweep = 0; sweep < 3; sweep++) annealer.sweep(Infinity);
      assert.deepEqual(annealer.state(seed % ANNEALERS[kernel].reads), expected, kernel);
    }
  };
  fc.assert(
    fc.property(small, fc.nat(), (model, seed) => check(model, seed, Object.keys(ANNEALERS))),
    PROPERTY,
  );
  // Fields of up to 127 × 599 are beyond 16 bits.
  const pairs = [...sherringtonKirkpatrick({ size: 600 }).terms()];
  check(polynomial([...pairs.map(([sites]) => [sites, -127]), [[0], 1]]), 1, ["dense"]);
});

Deno.test("partition crossover is as low as both states, and takes the better half of each", () => {
  fc.assert(
    fc.property(models({ tame: true }), fc.nat(), fc.nat(), (model, ...draws) => {
      const [spins, other] = draws.map((draw) => allStates(model.size)[draw % 2 ** model.size]);
      const lower = Math.min(model.energy(spins), model.energy(other));
      partitionCrossover(model, spins, other);
      assert.ok(model.energy(spins) <= lower + 1e-9);
    }),
    PROPERTY,
  );
  const chain = polynomial([0, 1, 2, 3, 4, 5, 6, 7].map((i) => [[i, i + 1], -1]));
  for (const sign of [1, -1]) {
    const spins = Int8Array.of(1, -1, -1, 1, 1, 1, 1, 1, 1);
    partitionCrossover(
      chain,
      spins,
      Int8Array.of(1, 1, 1, 1, 1, 1, -1, -1, 1).map((spin) => sign * spin),
    );
    assert.equal(chain.energy(spins), -8);
  }
});

/** Cities on a line: the shortest tour goes to the far end and back. */
const onALine = (cities) =>
  tour(Array.from({ length: cities }, (_, k) => [3 * (7 * k % cities), 0]));

Deno.test("one-hot moves keep a tour valid, at any size, and annealing by them finds the shortest", async () => {
  for (const cities of [8, 46]) {
    const model = onALine(cities), oneHot = new OneHotAnnealer(model), seen = new Set();
    oneHot.restart(streamKey(cities));
    for (let sweep = 0; sweep < 5; sweep++) {
      oneHot.sweep(0.1);
      const on = [...oneHot.state().keys()].filter((site) => oneHot.state()[site] > 0);
      const distinct = (of) => new Set(on.map(of)).size;
      assert.deepEqual(
        [
          on.length,
          distinct((site) => site % cities),
          distinct((site) => Math.floor(site / cities)),
        ],
        [cities, cities, cities],
      );
      seen.add(on.join());
    }
    assert.equal(seen.size, 5);
  }
  const found = await solve(onALine(16), { time: 100, target: 90, seed: 1, jobs: 1 });
  assertClose(found.objective, 90, 0);
});

Deno.test("plans that lead get most of the time, and every other dense read reheats the best", () => {
  const schedule = { betaRange: [1, 9] }, spins = Int8Array.of(1);
  const portfolio = [new PortfolioEntry({ schedule, reheat: 3 }), new PortfolioEntry({ schedule })],
    starts = [];
  for (let piece = 0; piece < 50; piece++) {
    const entry = nextEntry(portfolio), score = portfolio.indexOf(entry);
    if (score === 0) starts.push(entry.reheating()?.schedule.betaRange[0]);
    entry.record({ sweeps: 32, seconds: 1, best: { score, spins } });
  }
  assert.deepEqual(portfolio.map(({ secondsSpent }) => secondsSpent), [40, 10]);
  assert.deepEqual(starts.slice(0, 4), [undefined, 3, undefined, 3]);
  assert.deepEqual([100, 2].map((seconds) => portfolio[0].sweepsWithin(seconds)), [128, 64]);
});

Deno.test("with only a time, the methods follow from the model's structure", () => {
  const chosen = (model, request) =>
    plansFor(model, { method: "auto", given: {}, timeToFill: 3, ...request })
      .map(({ method, annealer }) => annealer ?? method).join(" ");
  const square = (couplings) => lattice({ length: 30, dimension: 2, couplings });
  const formula = randomSat({ size: 700, clauses: 2000 });
  assert.equal(chosen(square("binary")), "multiSpin");
  assert.equal(chosen(square("binary"), { timeToFill: undefined }), "simd");
  assert.equal(chosen(square("binary"), { solutions: 2 }), "simd");
  assert.equal(chosen(square("gaussian")), "simd");
  assert.equal(chosen(sherringtonKirkpatrick({ size: 512 })), "dense");
  assert.equal(chosen(onALine(8)), "simd oneHot");
  assert.equal(chosen(formula), "walk sa");
  assert.equal(chosen(formula, { given: { betaRange: [1, 2] } }), "sa");
  assert.equal(conflictsOf(field), undefined);
});
