import fc from "fast-check";
import { stream, streamKey } from "../../lib/base/random.ts";
import { Annealer, ANNEALERS } from "../../lib/kernels/annealer.ts";
import { simdArrays } from "../../lib/kernels/annealer_layouts.ts";
import { randomSpins } from "../../lib/models/state.ts";
import { estimate } from "../../lib/stats/estimate.ts";
import { exact, polynomial, regularGraph, sherringtonKirkpatrick } from "../../mod.ts";
import { PROPERTY } from "../support/arbitraries.ts";
import { assert, assertAgrees } from "../support/assert.ts";
import { cubic, cubicInField, gaussian, plus, uneven } from "../support/solve_cases.ts";

Deno.test("SIMD replicas with float fields sample the Boltzmann distribution", () => {
  // Couplings with only a few decimals would get integer fields.
  const model = regularGraph({ size: 10, degree: 3, couplings: "gaussian" }), beta = 0.6;
  assert.ok(simdArrays(model).weights instanceof Float32Array);
  const annealer = new Annealer(model, "simd"), sweeps = 1000, means = new Array(16).fill(0);
  annealer.restart(streamKey(1));
  for (let sweep = -100; sweep < sweeps; sweep++) {
    annealer.sweep(beta);
    if (sweep >= 0) means.forEach((_, k) => means[k] += model.energy(annealer.state(k)) / sweeps);
  }
  assertAgrees(estimate(means), exact(model, { beta }).energy);
});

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
  for (const [model, beta] of [[cubicInField, 0.6], [uneven, 0.4], [heavy, 1e-4], [gaussian, 1]]) {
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
    multiSpin: [[cubic, 0.6], [cubicInField, 0.6], [uneven, 0.4], [hubs, 0.1], [hubs, 0.4]],
    dense: [[cubicInField, 0.6], [heavy, 1e-4], [gaussian, 1]],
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
